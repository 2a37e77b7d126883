import { randomUUID } from 'node:crypto';
import { DDP_DATA_LENGTH, encodeDdp } from '../ddp.js';
import { SACN_SLOTS, encodeSacnData, encodeSacnSync } from '../sacn.js';
import { universesOf, wholePixelsIn } from '../stream-url.js';
import type { SendOptions } from './send-options.js';

/** Turns pictures into packets, without any I/O. */
export interface Packer {
  /** The packets of a picture. The receiver holds the picture until the latch. */
  data(bytes: Uint8Array): Buffer[];
  /** The packet that makes the receiver show the picture: DDP's push, or sACN's sync. */
  latch(): Buffer;
  /** The packets that end the stream. */
  farewell(): Buffer[];
}

export function packerFor(options: SendOptions): Packer {
  return options.send.protocol === 'ddp' ? ddpPacker(options) : sacnPacker(options);
}

function ddpPacker({ offset, color }: SendOptions): Packer {
  let sequence = 0;
  const pack = (at: number, data: Uint8Array, push: boolean): Buffer => {
    sequence = (sequence % 15) + 1;
    return encodeDdp({ offset: at, data, push, channels: color ? 3 : 1 }, sequence);
  };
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
  // sACN numbers each universe's packets separately. Every universe gets one packet per picture, so one counter serves
  // all.
  let [dataSequence, syncSequence] = [0, 0];
  const pack = (bytes: Uint8Array, isTerminated: boolean): Buffer[] => {
    dataSequence = (dataSequence + 1) & 0xff;
    return spans.map(({ universe, start, length: slots }) => {
      const data = Buffer.concat([
        new Uint8Array(Math.max(0, -start)),
        bytes.subarray(Math.max(0, start), start + slots),
      ]);
      return encodeSacnData({
        source,
        universe,
        priority,
        sequence: dataSequence,
        syncAddress: address,
        outlivesSync: true,
        isTerminated,
        data,
      });
    });
  };
  return {
    data: (bytes) => pack(bytes, false),
    latch: () => {
      syncSequence = (syncSequence + 1) & 0xff;
      return encodeSacnSync({ source, address, sequence: syncSequence });
    },
    farewell: () => [1, 2, 3].flatMap(() => pack(new Uint8Array(length), true)),
  };
}
