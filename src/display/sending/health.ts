import { clamp } from '../../base/numbers.js';

const FIRST_RETRY = 20;
const SLOWEST_RETRY = 500;

/** Whether a tile is out, and when to try it again. */
export class Health {
  recoveries = 0;
  private outage: { retryAt: number; delay: number } | undefined;

  get isFaulty(): boolean {
    return this.outage !== undefined;
  }

  get retryAt(): number | undefined {
    return this.outage?.retryAt;
  }

  /** Takes how a job went, and says whether that begins or ends an outage. */
  note(hasFailed: boolean, now: number): boolean {
    const { outage } = this;
    // Most faults are one spoilt transfer, so the first retry comes at once.
    const delay = outage ? clamp(outage.delay * 2, FIRST_RETRY, SLOWEST_RETRY) : 0;
    this.outage = hasFailed ? { retryAt: now + delay, delay } : undefined;
    if (outage && !hasFailed) this.recoveries++;
    return hasFailed !== (outage !== undefined);
  }
}
