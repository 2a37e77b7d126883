import { hex } from '../base/words.js';
import { type Bus, type Target, TransferError, failedAfter } from '../bus/bus.js';
import { type CostModel, transferTime } from '../bus/cost.js';
import { type EmulatedChip, ProtocolError } from './emulated-chip.js';

function noAnswer({ name, address }: Target): TransferError {
  return new TransferError('no-answer', `No answer from the emulated ${name} at ${hex(address)}.`);
}

/** A bus that answers at once. Given a clock, it tells each chip when a write would have come off the wire. */
export function emulatedBus(
  chips: ReadonlyMap<number, EmulatedChip>,
  cost: CostModel,
  now?: () => number,
): Bus {
  let freeAt = -Infinity;
  return {
    adapter: {},
    write(target, writes) {
      const chip = chips.get(target.address);
      writes.forEach((bytes, sent) => {
        if (bytes.length > cost.maxWrite)
          throw new ProtocolError(`A write of ${bytes.length} bytes is over the limit.`);
        if (now) freeAt = Math.max(freeAt, now()) + transferTime(bytes.length, cost) / 1000;
        if (!chip?.deliver(bytes, freeAt)) throw failedAfter(sent, noAnswer(target));
      });
    },
    read(target, register) {
      const chip = chips.get(target.address);
      if (!chip?.connected) throw noAnswer(target);
      return chip.read(register);
    },
    close: () => undefined,
  };
}
