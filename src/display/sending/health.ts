import type { HardwareError } from '../../base/errors.js';
import { clamp } from '../../base/numbers.js';

const FIRST_RETRY = 20;
const SLOWEST_RETRY = 500;

/** Whether a tile is in an outage, and when to try it again. */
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
   * Records a job's result. Returns true at the start or the end of an outage, and when another device is first
   * found at the tile's address.
   */
  note(error: HardwareError | undefined, now: number): boolean {
    const { outage } = this;
    if (!error) {
      this.outage = undefined;
      if (outage) this.recoveries++;
      return outage !== undefined;
    }
    // Most faults are a single corrupt transfer, so the first retry comes at once.
    const delay = outage ? clamp(outage.delay * 2, FIRST_RETRY, SLOWEST_RETRY) : 0;
    const isStranger = error.code === 'wrong-device';
    this.outage = { retryAt: now + delay, delay, hasStranger: isStranger || outage?.hasStranger === true };
    return !outage || (isStranger && !outage.hasStranger);
  }
}
