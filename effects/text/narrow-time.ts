import type { Size, TextCharacter } from '../../src/index.js';
import { type Grid, type Sign, digitRowsIn, segmentLine } from './segment-digits.js';

/**
 * Two numbers and a colon take 17 columns in any font, and most displays have 16. So here the first digit can be
 * only two wide, which is enough for 1 to 5, and height makes up for width.
 */
export const NARROW_TIME_WIDTH = 16;
export const LOWEST_NARROW_TIME = 5;
/** Enlarged digits that are lower than this look squat. */
const LOWEST_ZOOMED = 7;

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
  readonly window?: Grid['window'];
}

export function fitsNarrowTime({ width, height }: Size): boolean {
  return width >= NARROW_TIME_WIDTH && height >= LOWEST_NARROW_TIME;
}

/** A reading such as 9:41 in the middle of `size`, as large as fits. */
export function largestNarrowTime(reading: TimeReading, size: Size): TextCharacter[] {
  const zoom = Math.max(1, Math.floor(Math.min(size.width / NARROW_TIME_WIDTH, size.height / LOWEST_ZOOMED)));
  const firstWidth = size.width >= (NARROW_TIME_WIDTH + 1) * zoom ? 3 : 2;
  const columns = NARROW_TIME_WIDTH - 2 + firstWidth;
  const blank = reading.major < 10 ? firstWidth + 1 : 0;
  const left = Math.ceil((size.width - (columns + blank) * zoom) / 2);
  return narrowTime(reading, { left, rows: size.height, zoom, firstWidth });
}

export function narrowTime(
  { major, minor, showsColon }: TimeReading,
  { left, rows, zoom = 1, firstWidth = 2, window }: Placing,
): TextCharacter[] {
  const height = digitRowsIn(Math.floor(rows / zoom));
  // Columns count from the second digit, which is the first that always shows.
  const signs: Sign[] = [
    [Math.floor(major / 10), [-firstWidth - 1, 0, firstWidth, height]],
    [major % 10, [0, 0, 3, height]],
    [showsColon ? ':' : ' ', [4, 0, 1, height]],
    [Math.floor(minor / 10), [6, 0, 3, height]],
    [minor % 10, [10, 0, 3, height]],
  ];
  const grid = { left: left + (firstWidth + 1) * zoom, top: (rows - height * zoom) >> 1, zoom, window };
  return segmentLine(signs.slice(major < 10 ? 1 : 0), grid);
}
