import { clamp } from '../../base/numbers.js';
import type { CostModel } from '../cost.js';

/** The range of the bridge's I2C clock, in Hz. */
const SLOWEST_CLOCK = 47_000;
export const FASTEST_CLOCK = 400_000;

/** A command and its response take about one USB frame, in µs. */
const ROUND_TRIP = 1000;

/** A write takes two round trips besides its time on the wire: one starts it, and one asks how it ended. */
export const MCP2221_COST: CostModel = { speed: FASTEST_CLOCK, gap: 2 * ROUND_TRIP, maxWrite: Infinity };

/** The allowed clock that is nearest to `speed`. */
export function allowedClock(speed: number): number {
  return clamp(speed, SLOWEST_CLOCK, FASTEST_CLOCK);
}

/** The clock is 12 MHz / (divider + 3). Rounding up keeps it from being faster than asked. */
export function dividerFor(speed: number): number {
  return Math.ceil(12e6 / allowedClock(speed)) - 3;
}
