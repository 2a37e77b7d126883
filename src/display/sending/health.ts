import type { HardwareError } from '../../base/errors.js';
import { clamp } from '../../base/numbers.js';

const FIRST_RETRY = 20;
const SLOWEST_RETRY = 500;

/** Whether a tile is out, and when to try it again. */
export class Health {
  recoveries = 0;
  private outage: { retryAt: number; delay: number; hasStranger: boolean } | undefined;

  get isFaulty(): boolean {
    return this.outage !== undefined;
  }

  get retryAt(): number | undefined {
    return this.outage?.retryAt;
  }

  /**
   * Takes how a job went, and says whether that is news: the start or the end of an outage, or the first sign
   * within one that another device has taken the tile's place.
   */
  note(error: HardwareError | undefined, now: number): boolean {
    const { outage } = this;
    if (!error) {
      this.outage = undefined;
      if (outage) this.recoveries++;
      return outage !== undefined;
    }
    // Most faults are one spoilt transfer, so the first retry comes at once.
    const delay = outage ? clamp(outage.delay * 2, FIRST_RETRY, SLOWEST_RETRY) : 0;
    const isStranger = error.code === 'wrong-device';
    this.outage = { retryAt: now + delay, delay, hasStranger: isStranger || outage?.hasStranger === true };
    return !outage || (isStranger && !outage.hasStranger);
  }
}
