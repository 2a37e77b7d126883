import type { Color, Framebuffer, Size } from '../../src/index.js';

/**
 * Two numbers and a colon take 17 columns in any font, and most displays have 16. So here the first digit can be
 * only two wide, which is enough for 1 to 5, and height makes up for width.
 */
export const NARROW_TIME_WIDTH = 16;
export const LOWEST_NARROW_TIME = 5;
const TALLEST = 10;
/** Enlarged digits that are lower than this look squat. */
const LOWEST_ZOOMED = 7;

/** The segments of each digit, lettered as on a seven-segment display: clockwise from the top, then the bar. */
const SEGMENTS = ['abcdef', 'bc', 'abdeg', 'abcdg', 'bcfg', 'acdfg', 'acdefg', 'abc', 'abcdefg', 'abcdfg'];

export interface TimeReading {
  /** From 0 to 59. */
  readonly major: number;
  readonly minor: number;
  readonly showsColon: boolean;
}

/** Where the digits go: in the top `rows` of the frame, from column `left`, `zoom` LEDs to a pixel. */
interface Placing {
  readonly left: number;
  readonly rows: number;
  readonly zoom?: number;
  readonly firstWidth?: 2 | 3;
}

export function fitsNarrowTime({ width, height }: Size): boolean {
  return width >= NARROW_TIME_WIDTH && height >= LOWEST_NARROW_TIME;
}

/** Draws a reading such as 9:41 in the middle of the top left `size` of the frame, as large as fits. */
export function fillWithTime(frame: Framebuffer, reading: TimeReading, color: Color, size: Size): void {
  const zoom = Math.max(1, Math.floor(Math.min(size.width / NARROW_TIME_WIDTH, size.height / LOWEST_ZOOMED)));
  const firstWidth = size.width >= (NARROW_TIME_WIDTH + 1) * zoom ? 3 : 2;
  const columns = NARROW_TIME_WIDTH - 2 + firstWidth;
  const blank = reading.major < 10 ? firstWidth + 1 : 0;
  const left = Math.ceil((size.width - (columns + blank) * zoom) / 2);
  drawNarrowTime(frame, reading, color, { left, rows: size.height, zoom, firstWidth });
}

export function drawNarrowTime(
  frame: Framebuffer,
  { major, minor, showsColon }: TimeReading,
  color: Color,
  { left, rows, zoom = 1, firstWidth = 2 }: Placing,
): void {
  const room = Math.floor(rows / zoom);
  const height = room >= 9 ? Math.min(TALLEST, room - 2) : room;
  const top = (rows - height * zoom) >> 1;
  const middle = (height - 1) >> 1;
  // Columns count from the second digit, which is the first that always shows.
  const lit = (x: number, y: number, width = 1, length = 1): void =>
    frame.fill(color, [left + (firstWidth + 1 + x) * zoom, top + y * zoom, width * zoom, length * zoom]);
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
  if (major >= 10) digit(Math.floor(major / 10), -firstWidth - 1, firstWidth);
  digit(major % 10, 0);
  digit(Math.floor(minor / 10), 6);
  digit(minor % 10, 10);
  const inset = Math.floor(height / 3.2);
  if (showsColon) for (const y of [inset, height - 1 - inset]) lit(4, y);
}
