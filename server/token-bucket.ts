import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import { of, throttle, timer } from '../src/base/rxjs.js';

/** Allows a burst, and then a steady rate. Times are in ms. */
export class TokenBucket {
  private left: number;
  private countedAt = performance.now();

  constructor(
    private readonly burst: number,
    private readonly interval: number,
  ) {
    this.left = burst;
  }

  /** How long until another is allowed. */
  get wait(): number {
    const now = performance.now();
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

/** Lets values through while a bucket has tokens. Of those that have to wait for one, only the last is kept. */
export function limitedBy<T>(bucket: TokenBucket): MonoTypeOperatorFunction<T> {
  const untilNextToken = (): Observable<unknown> => {
    bucket.take();
    const { wait } = bucket;
    return wait > 0 ? timer(Math.ceil(wait) + 1) : of(0);
  };
  return throttle(untilNextToken, { leading: true, trailing: true });
}
