import { type Rect, type TextCharacter, clamp } from '../../src/index.js';
import { movedRect } from './characters.js';

/** Lights a rectangle. */
type Pen = (...rect: Rect) => void;

const TALLEST = 10;
/** The segments of each digit, lettered as on a seven-segment display: clockwise from the top, then the bar. */
const SEGMENTS = ['abcdef', 'bc', 'abdeg', 'abcdg', 'bcfg', 'acdfg', 'acdefg', 'abc', 'abcdefg', 'abcdfg'];

/** How tall digits are in so many rows. From 9 rows up they leave a margin. */
export function digitRowsIn(room: number): number {
  return room >= 9 ? Math.min(TALLEST, room - 2) : room;
}

/** Where digits go: the LED of their pixel 0, 0, how many LEDs make a pixel, and the columns that show, if not all. */
export interface Grid {
  readonly left: number;
  readonly top: number;
  readonly zoom: number;
  readonly window?: readonly [from: number, to: number];
}

/** A digit or a colon, and its rectangle in pixels. A colon that is off is a space. */
export type Sign = readonly [sign: number | ':' | ' ', rect: Rect];

export function segmentLine(signs: readonly Sign[], grid: Grid): TextCharacter[] {
  const { left, top, zoom, window: [from, to] = [-Infinity, Infinity] } = grid;
  const onLeds = (x: number, y: number, width: number, height: number): Rect => {
    const [start, end] = [clamp(left + x * zoom, from, to), clamp(left + (x + width) * zoom, from, to)];
    return [start, top + y * zoom, end - start, height * zoom];
  };
  return signs.map(([sign, rect], index) => ({
    text: sign === ' ' ? ':' : String(sign),
    index,
    box: onLeds(rect[0], rect[1], rect[2] + 1, rect[3]),
    ink: onLeds(...rect),
    draw(frame, x, y, color) {
      const pen: Pen = (...part) => frame.fill(color, movedRect(onLeds(...part), x, y));
      if (sign === ':') drawColon(pen, rect);
      else if (sign !== ' ') drawDigit(pen, sign, rect);
    },
  }));
}

/** Any digit can be three columns wide. Two are enough for 1 to 5, and one for 1. */
function drawDigit(pen: Pen, value: number, [x, top, width, height]: Rect): void {
  const middle = (height - 1) >> 1;
  const lit = (column: number, row: number, across = 1, down = 1): void =>
    pen(column, top + row, across, down);
  if (value === 1) {
    lit(width > 1 ? x + 1 : x, 0, 1, height);
    if (width > 1) lit(x, 1);
    if (width > 2) lit(x, height - 1, width);
    return;
  }
  // In two columns, the sides of a 4 would touch, so it steps across as it does in handwriting.
  const segments = value === 4 && width === 2 ? 'cfg' : SEGMENTS[value];
  const right = x + width - 1;
  for (const segment of segments) {
    if ('agd'.includes(segment)) lit(x, { a: 0, g: middle }[segment] ?? height - 1, width);
    else if ('fb'.includes(segment)) lit(segment === 'f' ? x : right, 0, 1, middle + 1);
    else lit(segment === 'e' ? x : right, middle, 1, height - middle);
  }
}

function drawColon(pen: Pen, [x, top, , height]: Rect): void {
  const inset = Math.floor(height / 3.2);
  for (const y of [inset, height - 1 - inset]) pen(x, top + y, 1, 1);
}
