import { type Effect, Framebuffer } from 'ledloom';
import { comet, fire, noise, plasma } from 'ledloom/effects';
import { staged } from '../test/support/stage.js';
import { checkAtMost, median, printTable, times } from './report.js';

const [WIDTH, HEIGHT] = [64, 48];
export const ROUNDS = 41;
/** Short rounds, so that most of them fall between the busy moments of the machine. */
const FRAMES = 100;

/** The most that a frame of each may cost, in yardsticks: about twice what it does, to allow for other machines. */
const BUDGETS: readonly (readonly [Effect, number])[] = [
  [plasma(), 1.3],
  [fire(), 1.5],
  [noise(), 2],
  [comet(), 1.2],
];

/** A field of three sines a pixel. It calls nothing of the engine, so that only the machine moves it. */
const yardstick: Effect = {
  load: () => ({
    draw({ data }, time) {
      const t = time / 1000;
      for (let y = 0, at = 0; y < HEIGHT; y++) {
        for (let x = 0; x < WIDTH; x++, at += 4) {
          const waves = Math.sin(x / 8 + t) + Math.sin(y / 8 - t) + Math.sin((x + y) / 8 + t);
          data[at] = data[at + 1] = data[at + 2] = 0.5 + waves / 6;
          data[at + 3] = 1;
        }
      }
    },
  }),
};

/** Gives µs a frame, for the frames of one round. */
export async function timerOf(effect: Effect): Promise<(round: number) => number> {
  const { node, frame: checkedFrame } = await staged(effect, WIDTH, HEIGHT, true);
  const frame = new Framebuffer(WIDTH, HEIGHT);
  return (round) => {
    const began = performance.now();
    for (let index = 0; index < FRAMES; index++) {
      frame.clear();
      node.draw(frame, ((round * FRAMES + index) * 1000) / 60);
    }
    const took = performance.now() - began;
    // An effect that fails is quick, so this throws what it reported.
    checkedFrame();
    return (took * 1000) / FRAMES;
  };
}

export async function effects(): Promise<void> {
  const timers = await Promise.all([yardstick, ...BUDGETS.map(([effect]) => effect)].map(timerOf));
  const rounds = Array.from({ length: ROUNDS }, (_, round) => timers.map((timer) => timer(round)));
  const results = BUDGETS.map(([{ name = '' }, budget], index) => ({
    name,
    budget,
    time: median(rounds.map((round) => round[index + 1])),
    // Compared within each round, since the machine's pace changes between rounds.
    cost: median(rounds.map((round) => round[index + 1] / round[0])),
  }));
  printTable(
    [`effect, ${WIDTH}x${HEIGHT}`, 'a frame', 'against three sines a pixel'],
    results.map(({ name, time, cost }) => [name, `${time.toFixed(1)} µs`, times(cost)]),
  );
  for (const { name, budget, cost } of results) {
    checkAtMost(`${name} against the yardstick`, cost, { goal: budget, ceiling: budget });
  }
}
