import type { PacketFault } from './packet-fault.js';

// The Distributed Display Protocol. Its numbers are big-endian.

const VERSION_BITS = 0xc0;
const VERSION_1 = 0x40;
const TIMECODE = 0x10;
const STORAGE = 0x08;
const REPLY = 0x04;
const QUERY = 0x02;
const PUSH = 0x01;

const HEADER_LENGTH = 10;
const TIMECODE_LENGTH = 4;
/** The data bytes per packet. This fits an Ethernet frame, and holds whole pixels of one, three or four bytes. */
export const DDP_DATA_LENGTH = 1440;

export const DDP_ID = { display: 1, control: 246, config: 250, status: 251, dmx: 254 };
/** The pixel format in bits 5 to 3 of the type byte, for each number of bytes per pixel. */
const KINDS = new Map([
  [3, 1],
  [4, 3],
  [1, 4],
]);
const EIGHT_BITS = 3;

export interface DdpData {
  readonly type: 'data';
  /** In bytes. */
  readonly offset: number;
  readonly data: Uint8Array;
  readonly push: boolean;
  /** The number of bytes per pixel, if the sender states it. Many do not. */
  readonly channels: number | undefined;
}

export type DdpPacket = DdpData | { readonly type: 'query'; readonly id: number };

/** The data is a view into the packet. */
export function decodeDdp(packet: Buffer): DdpPacket | PacketFault {
  if (packet.length < HEADER_LENGTH) return 'short';
  const [flags, , type, id] = packet;
  if ((flags & VERSION_BITS) !== VERSION_1 || flags & (REPLY | STORAGE)) return 'foreign';
  if (flags & QUERY) return { type: 'query', id };
  // LedFx lets users choose the ID, so every ID is accepted except the reserved ones.
  if (id !== DDP_ID.display && Object.values(DDP_ID).includes(id)) return 'foreign';
  const start = HEADER_LENGTH + (flags & TIMECODE ? TIMECODE_LENGTH : 0);
  const end = start + packet.readUInt16BE(8);
  if (end !== packet.length) return end > packet.length ? 'short' : 'long';
  return {
    type: 'data',
    offset: packet.readUInt32BE(4),
    data: packet.subarray(start),
    push: (flags & PUSH) !== 0,
    channels: [...KINDS].find(([, kind]) => kind === ((type >> 3) & 7))?.[0],
  };
}

function packetOf(
  head: readonly [flags: number, sequence: number, type: number, id: number],
  offset: number,
  data: Uint8Array,
): Buffer {
  const packet = Buffer.allocUnsafe(HEADER_LENGTH + data.length);
  packet.set(head);
  packet.writeUInt32BE(offset, 4);
  packet.writeUInt16BE(data.length, 8);
  packet.set(data, HEADER_LENGTH);
  return packet;
}

/** `sequence` is from 1 to 15. */
export function encodeDdp(
  { offset, data, push, channels = 3 }: Omit<DdpData, 'type'>,
  sequence: number,
): Buffer {
  const type = ((KINDS.get(channels) ?? 0) << 3) | EIGHT_BITS;
  return packetOf([VERSION_1 | (push ? PUSH : 0), sequence, type, DDP_ID.display], offset, data);
}

export function encodeDdpReply(id: number, content: object): Buffer {
  return packetOf([VERSION_1 | REPLY | PUSH, 0, 0, id], 0, Buffer.from(JSON.stringify(content)));
}
