import type { Color, Framebuffer, Size } from '../../src/index.js';
import { LOWEST_NARROW_TIME, type TimeReading } from './narrow-time.js';
import { type Pen, digitRowsIn, drawColon, drawDigit } from './segment-digits.js';

/** The columns between the hours and the minutes. With only one, the hours stand higher to tell them apart. */
export const GAPS = { colon: 3, space: 2, step: 1 };
const STEP_ROWS = 2;
const MINUTES_WIDTH = 7;

type DrawTime = (frame: Framebuffer, reading: TimeReading, color: Color) => void;

/** Draws the times of one hour on a line of under 16 columns, if they fit: no leading zero, and the tens narrow. */
export function compactTime(hour: number, gap: number, { width, height }: Size): DrawTime | undefined {
  const step = gap === GAPS.step ? STEP_ROWS : 0;
  const rows = Math.min(digitRowsIn(height), height - step);
  const tens = Math.floor(hour / 10);
  const unitsAt = [0, 2, 3][tens];
  const minutesAt = unitsAt + 3 + gap;
  const spare = width - minutesAt - MINUTES_WIDTH;
  if (spare < 0 || rows < LOWEST_NARROW_TIME) return undefined;
  const top = (height - rows - step) >> 1;
  return (frame, { minor, showsColon }, color) => {
    const pen: Pen = (x, y, across, down) => frame.fill(color, [(spare >> 1) + x, top + y, across, down]);
    if (tens > 0) drawDigit(pen, tens, [0, 0, unitsAt - 1, rows]);
    drawDigit(pen, hour % 10, [unitsAt, 0, 3, rows]);
    if (showsColon && gap === GAPS.colon) drawColon(pen, [minutesAt - 2, 0, 1, rows]);
    drawDigit(pen, Math.floor(minor / 10), [minutesAt, step, 3, rows]);
    drawDigit(pen, minor % 10, [minutesAt + 4, step, 3, rows]);
  };
}
