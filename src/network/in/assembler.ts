import type { PacketFault } from '../packet-fault.js';
import type { StreamUrl } from '../stream-url.js';

/** What a packet came to. `kept` has been taken in but is not to be shown yet, and `ended` is the last sender's goodbye. */
export type Uptake = PacketFault | 'ignored' | 'kept' | 'show' | 'ended' | { readonly reply: Buffer };

/** Puts pictures together from packets, without any I/O. All its memory is taken at the start. */
export interface Assembler {
  /** The picture so far. What a sender leaves out stays as it was. */
  readonly bytes: Uint8Array;
  /** The bytes of a pixel. */
  readonly channels: number;
  /** How far into `bytes` any data has come. */
  readonly reach: number;
  /** For sACN, the universe to which the sender's sync packets go. */
  readonly syncAddress?: number;
  /** `now` is in ms. */
  take(packet: Buffer, now: number): Uptake;
  /** Forgets the picture and its senders. */
  reset(): void;
}

export interface ChannelLayout {
  readonly url: StreamUrl;
  readonly pixels: number;
  readonly channels: number | undefined;
  readonly offset: number;
  readonly channelsPerUniverse: number | undefined;
}

/** Copies as much of `data`, placed at `start`, as falls within `bytes`. Says whether any did. */
export function copyOverlap(bytes: Uint8Array, data: Uint8Array, start: number): boolean {
  const [from, to] = [Math.max(0, -start), Math.min(data.length, bytes.length - start)];
  if (from < to) bytes.set(data.subarray(from, to), start + from);
  return from < to;
}
