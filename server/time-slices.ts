import { setImmediate, setTimeout } from 'node:timers/promises';
import { runWithTimeout } from './run-with-timeout.js';

// All in ms.
/** Work this short holds nothing up, and needs no rest after it. */
const BRIEF = 5;
/** Quick work still gets done in a slice that others have used up. */
const GRACE = 10;
/** A flood of requests never lets the event loop idle, and must not stop the frames. */
const LONGEST_REST = 25;
/** The idle time that ends a rest. A trial after a trial needs more, so that a frame goes between them. */
const IDLE = { usual: 0.5, betweenTrials: 5 };

/**
 * Shares the event loop between requested content and requests. Each frame, and each trial frame of new content, is a
 * slice, which all the work in it shares. After long work the loop rests until it has been idle, which shows that
 * every waiting request has been answered: Node accepts only one connection in each turn.
 */
export class TimeSlices {
  private slice = { isTrial: false, used: 0 };
  /** When the last long work ended, and the event loop's idle time until then. */
  private stall = { at: -Infinity, idle: 0 };
  private isWorking = false;

  constructor(
    private readonly length: number,
    /** The clock on which frames wait. */
    private readonly now: () => number,
  ) {}

  /** Begins the slice of a frame, or says that it has to wait. */
  tryFrame(): boolean {
    return this.tryToBegin({ isTrial: false });
  }

  /** Runs a trial frame in a slice of its own. */
  async trial(draw: () => void): Promise<void> {
    // Even brief ones would add up, when many pages come at once.
    await setImmediate();
    while (!this.tryToBegin({ isTrial: true })) await setTimeout(1);
    draw();
  }

  /** Runs work that cannot yield, and throws a `TimeoutError` if it outlasts what is left of the slice. */
  run<T>(work: () => T, timeout = Math.max(GRACE, this.length - this.slice.used)): T {
    if (this.isWorking) return work();
    const began = performance.now();
    this.isWorking = true;
    try {
      return runWithTimeout(work, timeout);
    } finally {
      this.isWorking = false;
      const took = performance.now() - began;
      this.slice.used += took;
      if (took > BRIEF) this.stall = { at: this.now(), idle: idleTime() };
    }
  }

  private tryToBegin({ isTrial }: { isTrial: boolean }): boolean {
    const { slice, stall } = this;
    const idleNeeded = isTrial && slice.isTrial ? IDLE.betweenTrials : IDLE.usual;
    const isRested = this.now() - stall.at >= LONGEST_REST || idleTime() - stall.idle >= idleNeeded;
    if (isRested) this.slice = { isTrial, used: 0 };
    return isRested;
  }
}

function idleTime(): number {
  return performance.eventLoopUtilization().idle;
}
