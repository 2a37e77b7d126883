import type { Color, Framebuffer, Size } from '../../src/index.js';
import { type Pen, digitRowsIn, drawColon, drawDigit } from './segment-digits.js';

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
  const height = digitRowsIn(Math.floor(rows / zoom));
  const top = (rows - height * zoom) >> 1;
  // Columns count from the second digit, which is the first that always shows.
  const lit: Pen = (x, y, width, length) =>
    frame.fill(color, [left + (firstWidth + 1 + x) * zoom, top + y * zoom, width * zoom, length * zoom]);
  if (major >= 10) drawDigit(lit, Math.floor(major / 10), [-firstWidth - 1, 0, firstWidth, height]);
  drawDigit(lit, major % 10, [0, 0, 3, height]);
  drawDigit(lit, Math.floor(minor / 10), [6, 0, 3, height]);
  drawDigit(lit, minor % 10, [10, 0, 3, height]);
  if (showsColon) drawColon(lit, [4, 0, 1, height]);
}
