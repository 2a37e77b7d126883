import type { MonoTypeOperatorFunction, Observable, SchedulerLike } from 'rxjs';
import { monotonicScheduler } from '../src/base/monotonic-scheduler.js';
import { of, throttle, timer } from '../src/base/rxjs.js';

/** Allows a burst, and then a steady rate. Times are in ms. */
export class TokenBucket {
  private left: number;
  private countedAt: number;

  constructor(
    private readonly burst: number,
    private readonly interval: number,
    readonly scheduler: SchedulerLike = monotonicScheduler,
  ) {
    this.left = burst;
    this.countedAt = scheduler.now();
  }

  /** The ms until the next token is available. */
  get wait(): number {
    const now = this.scheduler.now();
    this.left = Math.min(this.burst, this.left + (now - this.countedAt) / this.interval);
    this.countedAt = now;
    return Math.max(0, 1 - this.left) * this.interval;
  }

  take(): boolean {
    if (this.wait > 0) return false;
    this.left--;
    return true;
  }
}

/**
 * Throttles an Observable with a token bucket. Of the values that arrive while the bucket is empty, only the last is
 * kept.
 */
export function limitedBy<T>(bucket: TokenBucket): MonoTypeOperatorFunction<T> {
  const untilNextToken = (): Observable<unknown> => {
    bucket.take();
    const { wait } = bucket;
    return wait > 0 ? timer(Math.ceil(wait) + 1, bucket.scheduler) : of(0);
  };
  return throttle(untilNextToken, { leading: true, trailing: true });
}

/** Limits the rate of a log, so that requests cannot fill a disk. The next line says how many lines were left out. */
export function rateLimited(log: (message: string) => void): (message: string) => void {
  const bucket = new TokenBucket(20, 10_000);
  let leftOut = 0;
  return (message) => {
    if (!bucket.take()) return void leftOut++;
    log(leftOut > 0 ? `${message} (${leftOut} more like it were left out.)` : message);
    leftOut = 0;
  };
}
