import type { Color, Framebuffer } from '../../src/index.js';

/**
 * Two numbers and a colon take 17 columns in any font, and most displays have 16. So here the first digit is
 * only two wide, which is enough for 1 to 5, and height makes up for width.
 */
export const NARROW_TIME_WIDTH = 16;
export const LOWEST_NARROW_TIME = 5;
const TALLEST = 10;

/** The segments of each digit, lettered as on a seven-segment display: clockwise from the top, then the bar. */
const SEGMENTS = ['abcdef', 'bc', 'abdeg', 'abcdg', 'bcfg', 'acdfg', 'acdefg', 'abc', 'abcdefg', 'abcdfg'];

export interface TimeReading {
  /** From 0 to 59. */
  readonly major: number;
  readonly minor: number;
  readonly showsColon: boolean;
}

/** Draws a reading such as 9:41 from column `left`, as tall as suits the top `rows` of the frame. */
export function drawNarrowTime(
  frame: Framebuffer,
  { major, minor, showsColon }: TimeReading,
  color: Color,
  { left, rows }: { left: number; rows: number },
): void {
  const height = rows >= 9 ? Math.min(TALLEST, rows - 2) : rows;
  const top = (rows - height) >> 1;
  const middle = (height - 1) >> 1;
  const lit = (x: number, y: number, width = 1, length = 1): void =>
    frame.fill(color, [left + x, top + y, width, length]);
  const digit = (value: number, x: number, width = 3): void => {
    if (value === 1) return drawOne(x, width);
    // In two columns, the sides of a 4 would touch, so it steps across as it does in handwriting.
    const segments = value === 4 && width === 2 ? 'cfg' : SEGMENTS[value];
    const right = x + width - 1;
    for (const segment of segments) {
      if ('agd'.includes(segment)) lit(x, { a: 0, g: middle }[segment] ?? height - 1, width);
      else if ('fb'.includes(segment)) lit(segment === 'f' ? x : right, 0, 1, middle + 1);
      else lit(segment === 'e' ? x : right, middle, 1, height - middle);
    }
  };
  const drawOne = (x: number, width: number): void => {
    lit(x + 1, 0, 1, height);
    lit(x, 1);
    if (width > 2) lit(x, height - 1, width);
  };
  if (major >= 10) digit(Math.floor(major / 10), 0, 2);
  digit(major % 10, 3);
  digit(Math.floor(minor / 10), 9);
  digit(minor % 10, 13);
  const inset = Math.floor(height / 3.2);
  if (showsColon) for (const y of [inset, height - 1 - inset]) lit(7, y);
}
