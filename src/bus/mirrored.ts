import { after, attempt } from '../base/pending.js';
import { type Bus, TransferError } from './bus.js';

/** A real bus whose writes are repeated on an emulated one, so that a preview can show what the chips were sent. */
export function mirrored(real: Bus, mirror: Bus): Bus {
  return {
    adapter: real.adapter,
    gauge: real.gauge,
    write: (target, writes) =>
      attempt(
        () => after(real.write(target, writes), () => mirror.write(target, writes)),
        (error) =>
          after(
            mirror.write(target, writes.slice(0, error instanceof TransferError ? error.sent : 0)),
            () => {
              throw error;
            },
          ),
      ),
    read: (target, register) => real.read(target, register),
    close: () => real.close(),
  };
}
