import type { Size, TextCharacter } from '../../src/index.js';
import { LOWEST_NARROW_TIME, type TimeReading } from './narrow-time.js';
import { type Sign, digitRowsIn, segmentLine } from './segment-digits.js';

/** The columns between the hours and the minutes. With only one, the hours stand higher to tell them apart. */
export const GAPS = { colon: 3, space: 2, step: 1 };
const STEP_ROWS = 2;
const MINUTES_WIDTH = 7;

type SetTime = (reading: TimeReading) => TextCharacter[];

/** Sets the times of one hour on a line of under 16 columns, if they fit: no leading zero, and the tens narrow. */
export function compactTime(hour: number, gap: number, { width, height }: Size): SetTime | undefined {
  const step = gap === GAPS.step ? STEP_ROWS : 0;
  const rows = Math.min(digitRowsIn(height), height - step);
  const tens = Math.floor(hour / 10);
  const unitsAt = [0, 2, 3][tens];
  const minutesAt = unitsAt + 3 + gap;
  const spare = width - minutesAt - MINUTES_WIDTH;
  if (spare < 0 || rows < LOWEST_NARROW_TIME) return undefined;
  const top = (height - rows - step) >> 1;
  return ({ minor, showsColon }) => {
    const signs: Sign[] = [];
    if (tens > 0) signs.push([tens, [0, 0, unitsAt - 1, rows]]);
    signs.push([hour % 10, [unitsAt, 0, 3, rows]]);
    if (gap === GAPS.colon) signs.push([showsColon ? ':' : ' ', [minutesAt - 2, 0, 1, rows]]);
    signs.push(
      [Math.floor(minor / 10), [minutesAt, step, 3, rows]],
      [minor % 10, [minutesAt + 4, step, 3, rows]],
    );
    return segmentLine(signs, { left: spare >> 1, top, zoom: 1 });
  };
}
