import { sum } from '../../base/numbers.js';
import { type Pending, after } from '../../base/pending.js';
import type { TimedWrite } from '../bus.js';
import type { Outcome, Posted, WriterThread } from './writer-thread.js';

/** A batch in a writer thread, as a `TimedWrite`. */
export class ThreadWrite implements TimedWrite {
  constructor(
    private readonly thread: WriterThread,
    private readonly posted: Posted,
    /** Turns the batch's outcome into the result of a write. */
    private readonly conclude: (outcome: Outcome) => Pending,
  ) {}

  get status(): TimedWrite['status'] {
    const { outcome, posted } = this;
    if (outcome?.failure) return 'failed';
    if (outcome) return outcome.beganAt === undefined ? 'cancelled' : 'sent';
    if (posted.mailbox.isCancelled) return 'cancelled';
    return posted.mailbox.beganAt === undefined ? 'waiting' : 'sending';
  }

  get beganAt(): number | undefined {
    return (this.posted.outcome ?? this.posted.mailbox).beganAt;
  }

  get duration(): number | undefined {
    const { outcome } = this.posted;
    return outcome && sum(outcome.times);
  }

  cancel(): void {
    if (!this.posted.outcome) this.posted.mailbox.cancel();
  }

  finish(): Pending {
    return after(this.outcome ?? this.thread.outcomeOf(this.posted), this.conclude);
  }

  private get outcome(): Outcome | undefined {
    if (!this.posted.outcome) this.thread.poll();
    return this.posted.outcome;
  }
}
