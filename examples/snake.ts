// Snake: ledloom play examples/snake.ts, and steer with the arrow keys, in the terminal or on the page.
import { type Effect, type Point, type SceneInputs, toColor } from 'ledloom';
import { type Tick, canvas } from 'ledloom/effects';

const HEADINGS: Readonly<Record<string, Point | undefined>> = {
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
};
const [HEAD, BODY, FOOD] = ['white', '#0a4', '#f84'].map(toColor);

interface Game {
  /** Head first. */
  snake: Point[];
  heading: Point;
  /** Keys pressed faster than the snake moves wait their turn. */
  turns: Point[];
  food: Point;
}

const isAt =
  ([x, y]: Point) =>
  (other: Point): boolean =>
    other[0] === x && other[1] === y;

function freePlace(snake: readonly Point[], { width, height, random }: Tick): Point {
  const places = Array.from({ length: width * height }, (_, index): Point => [
    index % width,
    Math.floor(index / width),
  ]);
  const free = places.filter((place) => !snake.some(isAt(place)));
  return free[Math.floor(random() * free.length)] ?? snake[0];
}

function newGame(tick: Tick): Game {
  const snake = [2, 1, 0].map((x): Point => [x, tick.height >> 1]);
  return { snake, heading: [1, 0], turns: [], food: freePlace(snake, tick) };
}

function move(game: Game, tick: Tick<string>): Game {
  const { snake, turns } = game;
  turns.push(
    ...tick.events.flatMap((key) => (HEADINGS[key] ? [HEADINGS[key]] : [])).slice(0, 2 - turns.length),
  );
  const turn = turns.shift();
  // It cannot turn back into itself.
  if (turn && !isAt(turn)([-game.heading[0], -game.heading[1]])) game.heading = turn;

  const [[x, y], [stepX, stepY]] = [snake[0], game.heading];
  const head: Point = [(x + stepX + tick.width) % tick.width, (y + stepY + tick.height) % tick.height];
  const eats = isAt(head)(game.food);
  if (!eats) snake.pop();
  if (snake.some(isAt(head))) return newGame(tick);
  snake.unshift(head);
  if (eats) game.food = freePlace(snake, tick);
  return game;
}

export default function snake({ keys$ }: SceneInputs): Effect {
  return canvas({
    interval: 160,
    input: keys$,
    init: newGame,
    update: move,
    draw(frame, game) {
      frame.paint(...game.food, FOOD);
      game.snake.forEach(([x, y], index) => frame.paint(x, y, index === 0 ? HEAD : BODY));
    },
  });
}
