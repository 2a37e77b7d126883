import { once } from 'node:events';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { type Batch, CELL, Mailbox } from './mailbox.js';

export interface Outcome {
  /** The ms that each write took, for those that went out. */
  readonly times: readonly number[];
  readonly failure?: { readonly errno?: number; readonly message: string };
}

/** Two frames for each of 16 chips. A power of two, so that the ring is unbroken where serial numbers wrap. */
const MAILBOXES = 32;
const MAILBOX_BYTES = 2048;

/** The shared counters of batches, which wrap as 32-bit integers. */
const POSTED = 0;
const DONE = 1;

// Inline, so that it needs no file of its own wherever the package is bundled. The write is the very call
// that i2c-bus's i2cWriteSync makes.
const SOURCE = `
  const { writeSync } = process.getBuiltinModule('node:fs');
  const { receiveMessageOnPort, workerData } = process.getBuiltinModule('node:worker_threads');
  const { counters, ring, port } = workerData;
  const failures = new Map();

  function send({ cells, bytes }) {
    const descriptor = cells[${CELL.DESCRIPTOR}];
    const opening = cells[${CELL.OPENING}];
    const end = ${CELL.WRITES} + cells[${CELL.COUNT}];
    const earlier = failures.get(descriptor);
    if (earlier?.opening === opening) return earlier;
    try {
      let offset = end * cells.BYTES_PER_ELEMENT;
      let began = performance.now();
      for (let cell = ${CELL.WRITES}; cell < end; cell++) {
        const length = cells[cell];
        const written = writeSync(descriptor, bytes, offset, length, 0);
        if (written !== length) throw new Error(written + ' of ' + length + ' bytes went out');
        const ended = performance.now();
        cells[cell] = ended - began;
        cells[${CELL.SENT}]++;
        began = ended;
        offset += length;
      }
    } catch ({ errno, message }) {
      failures.set(descriptor, { opening, errno, message });
      return failures.get(descriptor);
    }
  }

  for (let serial = 0; ; serial = (serial + 1) | 0) {
    while (Atomics.load(counters, ${POSTED}) === serial) Atomics.wait(counters, ${POSTED}, serial);
    const inRing = ring[serial & ${MAILBOXES - 1}];
    const mailbox = inRing.cells[${CELL.SERIAL}] === serial ? inRing : receiveMessageOnPort(port).message;
    const failure = send(mailbox);
    if (failure) port.postMessage({ errno: failure.errno, message: failure.message });
    Atomics.add(counters, ${DONE}, 1);
    Atomics.notify(counters, ${DONE});
  }
`;

/**
 * Sends a frame's writes back to back from a thread of its own. Awaiting each one leaves the wire idle in
 * between, and sending them synchronously would hold the event loop. i2c-bus loads in only one thread, which
 * the user's program may need, so this thread borrows its descriptors and never loads it.
 *
 * Batches cross in a ring of shared mailboxes, since a message each way costs more CPU than the writes do.
 * Messages carry only failures, and the mailboxes of batches that the ring has no room for.
 */
export class WriterThread {
  alive = true;
  private readonly counters = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  private readonly ring = Array.from({ length: MAILBOXES }, () => new Mailbox(MAILBOX_BYTES));
  private readonly channel = new MessageChannel();
  private readonly worker: Worker;
  private readonly waiting: { mailbox: Mailbox; settle: (outcome: Outcome) => void }[] = [];
  /** The serial number of the oldest batch in `waiting`. */
  private oldest = 0;

  static async start(): Promise<WriterThread> {
    const thread = new WriterThread();
    await once(thread.worker, 'online');
    thread.worker.unref();
    return thread;
  }

  private constructor() {
    const { counters, ring } = this;
    const port = this.channel.port2;
    const workerData = { counters, ring, port };
    this.worker = new Worker(SOURCE, { eval: true, execArgv: [], workerData, transferList: [port] });
    this.worker.on('error', ({ message }) => this.abandon(message));
  }

  /** A batch must have at least one write. */
  send(batch: Batch): Promise<Outcome> {
    const { counters, waiting } = this;
    const serial = (this.oldest + waiting.length) | 0;
    const size = Mailbox.sizeFor(batch.writes);
    const fitsRing = size <= MAILBOX_BYTES && waiting.length < MAILBOXES;
    const mailbox = fitsRing ? this.ring[serial & (MAILBOXES - 1)] : new Mailbox(size);
    mailbox.fill(serial, batch);
    if (!fitsRing) this.channel.port1.postMessage(mailbox);
    const outcome = new Promise<Outcome>((settle) => waiting.push({ mailbox, settle }));
    if (waiting.length === 1) {
      // A wait on shared memory does not keep the process alive.
      this.worker.ref();
      this.awaitOldest();
    }
    Atomics.add(counters, POSTED, 1);
    Atomics.notify(counters, POSTED);
    return outcome;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
    this.abandon('The bus was closed');
    this.channel.port1.close();
  }

  private awaitOldest(): void {
    const wait = Atomics.waitAsync(this.counters, DONE, this.oldest);
    if (wait.async) void wait.value.then(() => this.collect());
    else this.collect();
  }

  /** Settles the batches that the thread has finished. */
  private collect(): void {
    const { waiting } = this;
    const finished = (Atomics.load(this.counters, DONE) - this.oldest) | 0;
    this.oldest = (this.oldest + finished) | 0;
    for (const { mailbox, settle } of waiting.splice(0, finished))
      settle({ times: mailbox.times, failure: mailbox.isAllSent ? undefined : this.nextFailure() });
    if (waiting.length > 0) this.awaitOldest();
    else if (this.alive) this.worker.unref();
  }

  private nextFailure(): Outcome['failure'] {
    return receiveMessageOnPort(this.channel.port1)?.message as Outcome['failure'];
  }

  /** Call when the thread has ended. It fails the unfinished batches, and stops waiting for the thread. */
  private abandon(message: string): void {
    this.alive = false;
    for (const { mailbox, settle } of this.waiting.splice(0))
      settle({ times: mailbox.times, failure: mailbox.isAllSent ? undefined : { message } });
    Atomics.notify(this.counters, DONE);
  }
}
