import { Framebuffer, type Rect, type TextCharacter, clamp } from '../../src/index.js';
import type { Roll } from './animation-options.js';
import { type Lines, stamp, visiblePart } from './characters.js';
import type { History } from './history.js';
import { pairCharacters } from './pair-characters.js';

/** One place in a line: its character in each version, where it has one. */
type Wheel = (TextCharacter | undefined)[];

/** What a wheel shows in one version, and the box of its window then. */
interface Stop {
  readonly character: TextCharacter | undefined;
  readonly box: Rect;
}

/** Whether a wheel is at an end of its line. */
interface Ends {
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

interface Turning {
  /** How far the change to each version has come. */
  readonly progress: readonly number[];
  readonly roll: Roll;
  readonly isSmooth: boolean;
}

/** The gap between two characters on a wheel is a row for every so many of their own. */
const ROWS_TO_A_GAP = 8;

/**
 * The characters as they look while their recent changes play out. Each change adds its own eased step to where
 * the wheels are (additive animation), so one that comes in mid-roll does not make them jump.
 */
export function rolling(history: History<Lines>, roll: Roll, isSmooth = false): TextCharacter[] {
  const versions = history.map(({ value }) => value);
  const progress = history.map(({ age }) =>
    age >= roll.duration ? 1 : roll.easing(clamp(age / roll.duration)),
  );
  const rows = Math.max(...versions.map(({ length }) => length));
  return Array.from({ length: rows }, (_, row) => {
    const wheels = wheelsOf(versions.map((lines) => lines[row] ?? []));
    const boxes = versions.map((lines, version) => boxesOf(wheels, version, lines, row));
    return wheels.map((wheel, place) => {
      const stops = wheel.map((character, version) => ({ character, box: boxes[version][place] }));
      return turned(
        stops,
        { isFirst: place === 0, isLast: place === wheels.length - 1 },
        { progress, roll, isSmooth },
      );
    });
  }).flat();
}

function wheelsOf(versions: Lines): Wheel[] {
  const textsOf = (line: Lines[number]): string[] => line.map(({ text }) => text);
  let wheels = versions[0].map((character): Wheel => [character]);
  versions.slice(1).forEach((line, before) => {
    const next: Wheel[] = [];
    let passed = 0;
    const passBlanks = (): void => {
      while (passed < wheels.length && !wheels[passed][before]) next.push([...wheels[passed++], undefined]);
    };
    for (const [old, now] of pairCharacters(textsOf(versions[before]), textsOf(line))) {
      passBlanks();
      const earlier = old === undefined ? new Array<undefined>(before + 1).fill(undefined) : wheels[passed++];
      next.push([...earlier, now === undefined ? undefined : line[now]]);
    }
    passBlanks();
    wheels = next;
  });
  return wheels;
}

/** A wheel with no character is shut beside its neighbour, so that opening it pushes the others aside. */
function boxesOf(wheels: readonly Wheel[], version: number, lines: Lines, row: number): Rect[] {
  const first = lines.at(row)?.at(0)?.box;
  if (!first) {
    const above = lines.slice(0, row).flat().at(-1)?.box;
    return wheels.map((wheel) => {
      const [left, top, width, height] = newestOf(wheel).box;
      return above ? [left, above[1] + above[3], width, 0] : [left, top, width, height];
    });
  }
  let shut: Rect = [first[0], first[1], 0, first[3]];
  return wheels.map((wheel) => {
    const box = wheel[version]?.box;
    if (box) shut = [box[0] + box[2], box[1], 0, box[3]];
    return box ?? shut;
  });
}

function newestOf(wheel: Wheel): TextCharacter {
  return wheel.findLast((character) => character) as TextCharacter;
}

/** The same letter in another font or size is another character. */
function lookOf({ character, box }: Stop): string {
  const ink = character?.ink;
  return ink ? [character.text, box[3], ink[1] - box[1], ink[2], ink[3]].join() : '';
}

/** A wheel as one character, which draws what shows in its window. */
function turned(stops: readonly Stop[], ends: Ends, { progress, roll, isSmooth }: Turning): TextCharacter {
  // A window that overshot would run into its neighbours.
  const bounded = progress.map((share) => clamp(share));
  const edge = (of: (box: Rect) => number): number =>
    added(
      stops.map(({ box }) => of(box)),
      bounded,
    );
  const [left, right] = [edge(([x]) => x), edge(([x, , width]) => x + width)];
  const [top, bottom] = [edge(([, y]) => y), edge(([, y, , height]) => y + height)].map(Math.round);
  const box: Rect = [Math.round(left), top, Math.round(right) - Math.round(left), bottom - top];

  const places = placesOnWheel(stops, roll);
  const turn = added(places, progress);
  // At an end of the line, a character keeps to its one neighbour, and has room on its other side.
  const shareBefore = (1 + Number(ends.isFirst) - Number(ends.isLast)) / 2;
  const shown = stops.flatMap(({ character, box: [x, y, width] }, at) => {
    if (!character || places[at + 1] === places[at]) return [];
    const down = places[at] - turn;
    const across = Math.round(left + (right - left - width) * shareBefore - x);
    return { character, across, down: top - y + (isSmooth ? down : Math.round(down)) };
  });

  const window = windowOf(box, stops, ends);
  return {
    ...newestOf(stops.map(({ character }) => character)),
    box,
    ink: window,
    draw(frame, x, y, color, painting) {
      const part = visiblePart(window, frame, x, y);
      const picture = new Framebuffer(part[2], part[3]);
      const paint = { color, colorOf: painting?.colorOf };
      for (const { character, across, down } of shown) {
        stamp(picture, character, [across - part[0], down - part[1]], paint);
      }
      frame.draw(picture, x + part[0], y + part[1]);
    },
  };
}

/** The first value, and a share of each step to the next. */
function added(values: readonly number[], shares: readonly number[]): number {
  return values.reduce((sum, value, at) => sum + (value - values[at - 1]) * shares[at]);
}

/** Ink may overhang its box, so a side is cut only where a neighbour closes in or makes room, and then with a gap. */
function windowOf([x, y, width, height]: Rect, stops: readonly Stop[], { isFirst, isLast }: Ends): Rect {
  const isSteady = stops.every(({ box }) => box[2] === stops[0].box[2]);
  const margin = Math.max(...stops.map(({ box }) => Math.max(box[2], box[3])));
  const gaps = stops.flatMap(({ character, box }) =>
    character?.ink ? box[0] + box[2] - character.ink[0] - character.ink[2] : [],
  );
  const before = isSteady || isFirst ? margin : 0;
  const after = isSteady || isLast ? margin : -Math.min(...gaps, margin);
  return [x - before, y, Math.max(0, before + width + after), Math.max(0, height)];
}

/** The row of each stop on the strip that runs past the window. A character that stays keeps its row. */
function placesOnWheel(stops: readonly Stop[], { direction }: Roll): number[] {
  const pitchOf = ({ box }: Stop): number => box[3] + Math.max(1, Math.round(box[3] / ROWS_TO_A_GAP));
  const places = [0];
  for (let at = 1; at < stops.length; at++) {
    const step = direction === 'up' ? pitchOf(stops[at - 1]) : -pitchOf(stops[at]);
    places.push(places[at - 1] + (lookOf(stops[at]) === lookOf(stops[at - 1]) ? 0 : step));
  }
  return places;
}
