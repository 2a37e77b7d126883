import { randomUUID } from 'node:crypto';
import { DDP_DATA_LENGTH, encodeDdp } from '../ddp.js';
import { SACN_SLOTS, encodeSacnData, encodeSacnSync } from '../sacn.js';
import { universesOf, wholePixelsIn } from '../stream-url.js';
import type { SendOptions } from './send-options.js';

/** Turns pictures into packets, without any I/O. */
export interface Packer {
  /** A picture, which is not to be shown yet. */
  data(bytes: Uint8Array): Buffer[];
  /** What has it shown. */
  latch(): Buffer;
  /** What tells the receiver that no more will come. */
  farewell(): Buffer[];
}

export function packerFor(options: SendOptions): Packer {
  return options.send.protocol === 'ddp' ? ddpPacker(options) : sacnPacker(options);
}

function ddpPacker({ offset, color }: SendOptions): Packer {
  let sequence = 0;
  const pack = (at: number, data: Uint8Array, push: boolean): Buffer =>
    encodeDdp({ offset: at, data, push, channels: color ? 3 : 1 }, (sequence = (sequence % 15) + 1));
  return {
    data: (bytes) =>
      Array.from({ length: Math.ceil(bytes.length / DDP_DATA_LENGTH) }, (_, index) => {
        const start = index * DDP_DATA_LENGTH;
        return pack(offset + start, bytes.subarray(start, start + DDP_DATA_LENGTH), false);
      }),
    latch: () => pack(0, new Uint8Array(0), true),
    farewell: () => [],
  };
}

function sacnPacker({ send, offset, color, priority, length, channelsPerUniverse }: SendOptions): Packer {
  const source = randomUUID().replaceAll('-', '');
  const spans = universesOf(
    send,
    offset,
    length,
    channelsPerUniverse ?? wholePixelsIn(SACN_SLOTS, color ? 3 : 1),
  );
  const address = spans[0].universe;
  // Each universe counts its own packets, and all get one for each picture.
  let [dataSequence, syncSequence] = [0, 0];
  const pack = (bytes: Uint8Array, isTerminated: boolean): Buffer[] => {
    const sequence = (dataSequence = (dataSequence + 1) & 0xff);
    return spans.map(({ universe, start, length: slots }) => {
      const data = Buffer.concat([
        new Uint8Array(Math.max(0, -start)),
        bytes.subarray(Math.max(0, start), start + slots),
      ]);
      return encodeSacnData({
        source,
        universe,
        priority,
        sequence,
        syncAddress: address,
        outlivesSync: true,
        isTerminated,
        data,
      });
    });
  };
  return {
    data: (bytes) => pack(bytes, false),
    latch: () => encodeSacnSync({ source, address, sequence: (syncSequence = (syncSequence + 1) & 0xff) }),
    farewell: () => [1, 2, 3].flatMap(() => pack(new Uint8Array(length), true)),
  };
}
