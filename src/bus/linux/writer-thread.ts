import { once } from 'node:events';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { type Batch, Mailbox } from './mailbox.js';
import { AWAITED, COUNTERS, DONE, MAILBOXES, MAILBOX_BYTES, POSTED, WRITER_SOURCE } from './writer-source.js';

export interface Outcome {
  /** When the batch began; `undefined` if it was cancelled, or failed before that. */
  readonly beganAt: number | undefined;
  /** The ms that each write took, for those that went out. */
  readonly times: readonly number[];
  readonly failure?: { readonly errno?: number; readonly message: string };
}

/** A batch that has been handed to the thread. */
export interface Posted {
  /** It is reused once the batch has an outcome. */
  readonly mailbox: Mailbox;
  /** Set by `poll`, once the thread is done with the batch. */
  outcome?: Outcome;
  /** Called when `outcome` is set. */
  onOutcome?: (outcome: Outcome) => void;
}

/**
 * Sends writes from a thread of its own, back to back and each batch at its time. Awaiting each write leaves the wire
 * idle in between, and sending synchronously would hold the event loop. i2c-bus loads in only one thread, which the
 * user's program may need, so this thread borrows its descriptors and never loads it.
 *
 * Batches cross in a ring of shared mailboxes, since a message each way costs more CPU than the writes do.
 * Messages carry only failures, and the mailboxes of batches that the ring has no room for.
 */
export class WriterThread {
  alive = true;
  private readonly counters = new Int32Array(new SharedArrayBuffer(COUNTERS * Int32Array.BYTES_PER_ELEMENT));
  private readonly memory = new SharedArrayBuffer(MAILBOXES * MAILBOX_BYTES);
  private readonly ring: (Mailbox | undefined)[] = [];
  private readonly channel = new MessageChannel();
  private readonly worker: Worker;
  /** The batches without an outcome, oldest first. */
  private readonly open: Posted[] = [];
  /** The serial number of the oldest of those. */
  private oldest = 0;
  private waiters = 0;
  private isListening = false;

  static async start(): Promise<WriterThread> {
    const thread = new WriterThread();
    await once(thread.worker, 'online');
    thread.worker.unref();
    return thread;
  }

  private constructor() {
    const { counters, memory } = this;
    const port = this.channel.port2;
    const clockOrigin = process.hrtime.bigint() - BigInt(Math.round(performance.now() * 1e6));
    const workerData = { counters, memory, port, clockOrigin };
    this.worker = new Worker(WRITER_SOURCE, { eval: true, execArgv: [], workerData, transferList: [port] });
    this.worker.on('error', ({ message }) => this.abandon(message));
  }

  /** A batch must have at least one write. Its outcome is known after a `poll`, or at once if it fails. */
  post(batch: Batch): Posted {
    const { counters, open } = this;
    const serial = (this.oldest + open.length) | 0;
    const size = Mailbox.sizeFor(batch.writes);
    const fitsRing = size <= MAILBOX_BYTES && open.length < MAILBOXES;
    const mailbox = fitsRing ? this.mailboxOf(serial) : new Mailbox(new SharedArrayBuffer(size));
    mailbox.fill(serial, batch);
    if (!fitsRing) this.channel.port1.postMessage(mailbox);
    const posted = { mailbox };
    open.push(posted);
    this.listen();
    Atomics.add(counters, POSTED, 1);
    Atomics.notify(counters, POSTED);
    return posted;
  }

  /** Waits until the thread is done with a batch. */
  async outcomeOf(posted: Posted): Promise<Outcome> {
    this.changeWaiters(1);
    // After the flag is set, so that a batch which ends in between is either polled or notified.
    this.poll();
    const outcome = posted.outcome ?? (await new Promise<Outcome>((resolve) => (posted.onOutcome = resolve)));
    this.changeWaiters(-1);
    return outcome;
  }

  /** Gives their outcomes to the batches that the thread is done with. */
  poll(): void {
    if (!this.alive) return;
    const finished = (Atomics.load(this.counters, DONE) - this.oldest) | 0;
    if (finished === 0) return;
    this.oldest = (this.oldest + finished) | 0;
    this.settle(
      this.open.splice(0, finished),
      () => receiveMessageOnPort(this.channel.port1)?.message as Outcome['failure'],
    );
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
    this.abandon('The bus was closed');
    this.channel.port1.close();
  }

  private mailboxOf(serial: number): Mailbox {
    const index = serial & (MAILBOXES - 1);
    this.ring[index] ??= new Mailbox(this.memory, index * MAILBOX_BYTES, MAILBOX_BYTES);
    return this.ring[index];
  }

  private changeWaiters(change: number): void {
    this.waiters += change;
    Atomics.store(this.counters, AWAITED, Number(this.waiters > 0));
    // A wait on shared memory does not keep the process alive.
    if (this.waiters > 0) this.worker.ref();
    else if (this.alive) this.worker.unref();
  }

  /** Polls whenever the thread notifies, for as long as any batch is open. */
  private listen(): void {
    if (this.isListening || this.open.length === 0) return;
    this.isListening = true;
    void Promise.resolve(Atomics.waitAsync(this.counters, DONE, this.oldest).value).then(() => {
      this.isListening = false;
      this.poll();
      this.listen();
    });
  }

  /** All outcomes are read before any listener runs, because a listener may post a batch into the same mailboxes. */
  private settle(batches: readonly Posted[], nextFailure: () => Outcome['failure']): void {
    for (const posted of batches) {
      const { beganAt, times, isAllSent, isCancelled } = posted.mailbox;
      posted.outcome = { beganAt, times, failure: isAllSent || isCancelled ? undefined : nextFailure() };
    }
    for (const { outcome, onOutcome } of batches) if (outcome) onOutcome?.(outcome);
  }

  /** Call when the thread has ended. It fails the unfinished batches, and stops waiting for the thread. */
  private abandon(message: string): void {
    this.alive = false;
    this.settle(this.open.splice(0), () => ({ message }));
    Atomics.notify(this.counters, DONE);
  }
}
