import type { PacketFault } from '../packet-fault.js';
import type { StreamUrl } from '../stream-url.js';

/**
 * The result of taking a packet. `kept` data waits for a push or a sync; `ended` means that the last sender has left.
 */
export type PacketResult = PacketFault | 'ignored' | 'kept' | 'show' | 'ended' | { readonly reply: Buffer };

/** Puts pictures together from packets, without any I/O. All its memory is taken at the start. */
export interface Assembler {
  /** The picture so far. What a sender leaves out stays as it was. */
  readonly bytes: Uint8Array;
  /** The number of bytes per pixel. */
  readonly channels: number;
  /** The end of the received data in `bytes`: one past the highest index written. */
  readonly reach: number;
  /** For sACN, the universe to which the sender's sync packets go. */
  readonly syncAddress?: number;
  /** `now` is in ms. */
  take(packet: Buffer, now: number): PacketResult;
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
