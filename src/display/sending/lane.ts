import { clamp, lerp, sum } from '../../base/numbers.js';
import type { Pending } from '../../base/pending.js';

/** Once the other lanes are done, a frame waits for a lane this many ms longer than its jobs should take. */
const GRACE = 80;
/** The model's clock may be a guess, so a bus may be this many times slower than the model and still be waited for. */
const SLOWEST_PACE = 5;
/** Adapters give up on a transfer after a second, so one that is this many ms late is not coming back. */
const STUCK_AFTER = 2000;

/** One wire, or one output: it does a thing at a time, and knows when it will be free. Times are in ms. */
export class Lane {
  /** Whether its last batch ran late, so that frames go on without it. */
  lags = false;
  /** The ratio of measured time to the cost model's time. */
  pace = 1;
  /** When an emulated bus would have sent all that it was given. */
  freeAt = -Infinity;
  /** The model's time for each batch under way. */
  private readonly batches: number[] = [];
  private firstBegan = 0;
  private last: Promise<void> | undefined;

  constructor(private readonly now: () => number) {}

  get isIdle(): boolean {
    return this.batches.length === 0;
  }

  /** Settles when nothing is under way. */
  get idle(): Pending {
    return this.batches.length > 0 ? this.last : undefined;
  }

  /** An emulated bus answers at once, so it is told how long a real one would be busy. */
  holdUntil(time: number): void {
    this.freeAt = Math.max(this.freeAt, time);
  }

  /** How long the other lanes wait for a batch. */
  allowanceFor(busTime: number): number {
    return busTime * Math.min(this.pace, SLOWEST_PACE) + GRACE;
  }

  /** How long until a batch counts as stuck. */
  patienceFor(busTime: number): number {
    const waited = this.batches.length > 0 ? this.now() - this.firstBegan : 0;
    return Math.max(
      0,
      (sum(this.batches) + busTime) * Math.max(2 * this.pace, SLOWEST_PACE) + STUCK_AFTER - waited,
    );
  }

  /**
   * Queues a batch that has just been started. `batch` tells whether all its jobs succeeded. The result never
   * rejects.
   */
  carry(batch: Promise<boolean>, busTime: number, showsPace = true): Promise<void> {
    if (this.batches.push(busTime) === 1) this.firstBegan = this.now();
    const before = this.last;
    const carried = async (): Promise<void> => {
      const wentOut = await batch.catch(() => false);
      await before;
      this.finishOldest(wentOut && showsPace);
    };
    this.last = carried();
    return this.last;
  }

  /** Learns from the ms that something took, for which the cost model gave `busTime`. */
  notePace(took: number, busTime: number): void {
    if (busTime > 0) this.pace = lerp(this.pace, clamp(took / busTime, 0, 2 * this.pace + 1), 0.2);
  }

  private finishOldest(showsPace: boolean): void {
    const now = this.now();
    const took = now - this.firstBegan;
    const busTime = this.batches.shift() ?? 0;
    this.lags = took > this.allowanceFor(busTime);
    if (showsPace) this.notePace(took, busTime);
    this.firstBegan = now;
  }
}
