import { hex } from '../base/words.js';
import { type Bus, type Target, TransferError, failedAfter } from '../bus/bus.js';
import { type EmulatedChip, ProtocolError } from './emulated-chip.js';

function noAnswer({ name, address }: Target): TransferError {
  return new TransferError('no-answer', `No answer from the emulated ${name} at ${hex(address)}.`);
}

/** A bus that takes no time. */
export function emulatedBus(chips: ReadonlyMap<number, EmulatedChip>, maxWrite: number): Bus {
  return {
    adapter: {},
    write(target, writes) {
      const chip = chips.get(target.address);
      writes.forEach((bytes, sent) => {
        if (bytes.length > maxWrite)
          throw new ProtocolError(`A write of ${bytes.length} bytes is over the limit.`);
        if (!chip?.deliver(bytes)) throw failedAfter(sent, noAnswer(target));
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
