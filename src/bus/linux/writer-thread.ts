import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

export interface Batch {
  readonly descriptor: number;
  /** Tells this opening of the descriptor from later ones. After a failure, its further batches fail unsent. */
  readonly opening: number;
  readonly writes: readonly Uint8Array[];
}

export interface Outcome {
  /** The ms that each write took, for those that went out. */
  readonly times: readonly number[];
  readonly failure?: { readonly errno?: number; readonly message: string };
}

// Inline, so that it needs no file of its own wherever the package is bundled. The write is the very call
// that i2c-bus's i2cWriteSync makes.
const SOURCE = `
  const { writeSync } = process.getBuiltinModule('node:fs');
  const { parentPort } = process.getBuiltinModule('node:worker_threads');
  const failures = new Map();
  parentPort.on('message', ({ descriptor, opening, bytes, lengths }) => {
    const earlier = failures.get(descriptor);
    if (earlier?.opening === opening) return parentPort.postMessage({ times: [], failure: earlier });
    const times = [];
    try {
      let offset = 0;
      let began = performance.now();
      for (const length of lengths) {
        const written = writeSync(descriptor, bytes, offset, length, 0);
        if (written !== length) throw new Error(written + ' of ' + length + ' bytes went out');
        const ended = performance.now();
        times.push(ended - began);
        began = ended;
        offset += length;
      }
      parentPort.postMessage(times);
    } catch ({ errno, message }) {
      failures.set(descriptor, { opening, errno, message });
      parentPort.postMessage({ times, failure: { errno, message } });
    }
  });
`;

/**
 * Sends a frame's writes back to back from a thread of its own. Awaiting each one leaves the wire idle in
 * between, and sending them synchronously would hold the event loop. i2c-bus loads in only one thread, which
 * the user's program may need, so this thread borrows its descriptors and never loads it.
 */
export class WriterThread {
  private readonly worker = new Worker(SOURCE, { eval: true, execArgv: [] });
  private readonly waiting: ((outcome: Outcome) => void)[] = [];
  alive = true;

  static async start(): Promise<WriterThread> {
    const thread = new WriterThread();
    await once(thread.worker, 'online');
    thread.worker.unref();
    return thread;
  }

  private constructor() {
    this.worker.on('message', (reply: number[] | Outcome) => {
      this.waiting.shift()?.(Array.isArray(reply) ? { times: reply } : reply);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on('error', ({ message }) => {
      this.alive = false;
      for (const settle of this.waiting.splice(0)) settle({ times: [], failure: { message } });
    });
  }

  send({ descriptor, opening, writes }: Batch): Promise<Outcome> {
    // One array crosses to the thread much faster than many small ones.
    const lengths = writes.map((write) => write.length);
    const bytes = new Uint8Array(lengths.reduce((total, length) => total + length, 0));
    let offset = 0;
    for (const write of writes) {
      bytes.set(write, offset);
      offset += write.length;
    }
    this.worker.postMessage({ descriptor, opening, bytes, lengths });
    this.worker.ref();
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
