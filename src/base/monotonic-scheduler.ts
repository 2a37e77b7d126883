import type { SchedulerAction, SchedulerLike } from 'rxjs';
import { Subscription } from './rxjs.js';

const LONGEST_TIMEOUT = 2 ** 31 - 1;

class TimerAction<State> extends Subscription implements SchedulerAction<State> {
  private cancel?: () => void;

  constructor(private readonly work: (this: SchedulerAction<State>, state?: State) => void) {
    super(() => this.cancel?.());
  }

  schedule(state?: State, delay = 0): Subscription {
    this.cancel?.();
    if (this.closed) return this;
    if (delay < 1) {
      // The shortest timer takes over a millisecond, which a busy bus cannot spare.
      const immediate = setImmediate(() => this.work(state));
      this.cancel = () => clearImmediate(immediate);
    } else {
      const wait = Math.min(delay, LONGEST_TIMEOUT);
      const wake = (): unknown => (delay > wait ? this.schedule(state, delay - wait) : this.work(state));
      const timeout = setTimeout(wake, Math.ceil(wait));
      this.cancel = () => clearTimeout(timeout);
    }
    return this;
  }
}

/**
 * RxJS's own schedulers read `Date.now()`, which jumps when a board without a real-time clock syncs. An
 * action delayed by `Infinity` never runs but keeps the process alive.
 */
export const monotonicScheduler: SchedulerLike = {
  now: () => performance.now(),
  schedule: <State>(work: (this: SchedulerAction<State>, state?: State) => void, delay = 0, state?: State) =>
    new TimerAction(work).schedule(state, delay),
};
