import { closeSync, openSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WriterThread } from '../../src/bus/linux/writer-thread.js';
import { scratch } from '../support/scratch.js';

// Only Linux appends a write that names a position.
describe.runIf(process.platform === 'linux')('the writer thread', () => {
  async function setUp() {
    const file = join(scratch(), 'wire');
    const descriptor = openSync(file, 'a');
    const readOnly = openSync(file, 'r');
    const thread = await WriterThread.start();
    onTestFinished(async () => {
      await thread.stop();
      [descriptor, readOnly].forEach((each) => closeSync(each));
    });
    const send = (batch) => thread.outcomeOf(thread.post(batch));
    return { thread, send, descriptor, readOnly, written: () => readFileSync(file) };
  }

  it('keeps the order of batches, however many wait and however large they are', async () => {
    const { send, descriptor, written } = await setUp();
    const batches = Array.from({ length: 900 }, (_, batch) =>
      Array.from({ length: batch % 7 === 3 ? 400 : 1 + (batch % 3) }, (_, write) =>
        Uint8Array.from({ length: 1 + ((batch + write) % 5) }, (_, byte) => batch + 3 * write + byte),
      ),
    );
    for (const burst of [batches.slice(0, 5), batches.slice(5, 150), batches.slice(150)]) {
      const outcomes = await Promise.all(burst.map((writes) => send({ descriptor, opening: 1, writes })));
      expect(outcomes.map(({ times, failure }) => failure ?? times.length)).toEqual(
        burst.map((writes) => writes.length),
      );
    }
    expect(written().equals(Buffer.concat(batches.flat()))).toBe(true);
  });

  it('gives each failure to its own batch, and goes on with those of other descriptors', async () => {
    const { send, descriptor, readOnly, written } = await setUp();
    const outcomes = await Promise.all(
      [readOnly, descriptor, readOnly, descriptor].map((each, index) =>
        send({ descriptor: each, opening: 1, writes: [Uint8Array.of(index)] }),
      ),
    );
    const refused = -constants.errno.EBADF;
    expect(outcomes.map(({ failure }) => failure?.errno)).toEqual([refused, undefined, refused, undefined]);
    expect([...written()]).toEqual([1, 3]);
  });

  it('settles every batch when it is stopped', async () => {
    const { thread, send, descriptor, written } = await setUp();
    const writes = Array.from({ length: 100 }, () => Uint8Array.of(1));
    const sending = Array.from({ length: 100 }, () => send({ descriptor, opening: 1, writes }));
    await thread.stop();
    const wentOut = (await Promise.all(sending)).filter(({ failure }) => !failure);
    expect(wentOut.length * writes.length).toBeLessThanOrEqual(written().length);
    expect(thread.alive).toBe(false);
  });
});
