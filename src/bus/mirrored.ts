import { type Pending, after, attempt, oneAtATime } from '../base/pending.js';
import { type Bus, type Target, TransferError } from './bus.js';

/** A real bus whose writes are repeated on an emulated one, so that a preview can show what the chips were sent. */
export function mirrored(real: Bus, mirror: Bus): Bus {
  const repeat = (target: Target, writes: readonly Uint8Array[], send: () => Pending): Pending =>
    attempt(
      () => after(send(), () => mirror.write(target, writes)),
      (error) =>
        after(mirror.write(target, writes.slice(0, error instanceof TransferError ? error.sent : 0)), () => {
          throw error;
        }),
    );
  // A later timed write may be finished at once, while an earlier one is still awaited.
  const inOrder = oneAtATime();
  const writeAt = real.writeAt?.bind(real);
  return {
    adapter: real.adapter,
    gauge: real.gauge,
    write: (target, writes) => repeat(target, writes, () => real.write(target, writes)),
    canWriteAt: real.canWriteAt?.bind(real),
    writeAt:
      writeAt &&
      ((target, writes, ...timing) => {
        const write = writeAt(target, writes, ...timing);
        const finish = write.finish.bind(write);
        return Object.assign(write, { finish: () => inOrder(() => repeat(target, writes, finish)) });
      }),
    read: (target, register) => real.read(target, register),
    close: () => real.close(),
  };
}
