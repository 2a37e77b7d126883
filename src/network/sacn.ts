import type { PacketFault } from './packet-fault.js';

// Streaming ACN, or ANSI E1.31. Its numbers are big-endian, and it has three layers, each with its length.

const PREAMBLE = Buffer.from('\0\x10\0\0ASC-E1.17\0\0\0', 'latin1');
const LENGTH_FLAGS = 0x7000;

/** The byte offsets of the fields of a data packet. */
// prettier-ignore
const AT = {
  rootLayer: 16, rootVector: 18, source: 22,
  framingLayer: 38, framingVector: 40, name: 44, priority: 108, syncAddress: 109, sequence: 111, options: 112, universe: 113,
  dmpLayer: 115, dmpVector: 117, slots: 123, startCode: 125, data: 126,
};
const SYNC_AT = { sequence: 44, address: 45, end: 49 };

const VECTORS = { rootData: 4, rootExtended: 8, data: 2, sync: 1 };
/** The DMP layer's vector, address type, first address and increment. */
const DMP_HEAD = Buffer.of(0x02, 0xa1, 0x00, 0x00, 0x00, 0x01);

const PREVIEW = 0x80;
const TERMINATED = 0x40;
const FORCE_SYNC = 0x20;

export const SACN_SLOTS = 512;
const HIGHEST_PRIORITY = 200;

export interface SacnData {
  readonly type: 'data';
  /** The sender's 16 bytes of ID, in hexadecimal. */
  readonly source: string;
  readonly universe: number;
  readonly priority: number;
  readonly sequence: number;
  /** The universe whose sync packet shows this data; 0 shows it at once. */
  readonly syncAddress: number;
  /** The Force_Synchronization bit: whether the data is still shown after the sync packets have stopped. */
  readonly outlivesSync: boolean;
  readonly isTerminated: boolean;
  readonly data: Uint8Array;
}

export interface SacnSync {
  readonly type: 'sync';
  readonly source: string;
  readonly sequence: number;
  readonly address: number;
}

/** `other` is a valid packet with nothing to show: a preview, a list of universes, or data with another start code. */
export function decodeSacn(packet: Buffer): SacnData | SacnSync | { readonly type: 'other' } | PacketFault {
  if (!PREAMBLE.subarray(0, packet.length).equals(packet.subarray(0, PREAMBLE.length))) return 'foreign';
  if (packet.length < SYNC_AT.end) return 'short';
  const source = packet.toString('hex', AT.source, AT.framingLayer);
  const [root, framing] = [packet.readUInt32BE(AT.rootVector), packet.readUInt32BE(AT.framingVector)];
  if (root === VECTORS.rootExtended) {
    if (framing !== VECTORS.sync) return { type: 'other' };
    if (packet.length > SYNC_AT.end) return 'long';
    return {
      type: 'sync',
      source,
      sequence: packet[SYNC_AT.sequence],
      address: packet.readUInt16BE(SYNC_AT.address),
    };
  }
  if (root !== VECTORS.rootData || framing !== VECTORS.data) return 'foreign';
  if (packet.length < AT.data) return 'short';
  const end = AT.startCode + packet.readUInt16BE(AT.slots);
  if (end > packet.length) return 'short';
  // Some senders pad every packet to a whole universe.
  if (packet.length > AT.data + SACN_SLOTS || (end < packet.length && packet.length < AT.data + SACN_SLOTS))
    return 'long';
  const [options, priority] = [packet[AT.options], packet[AT.priority]];
  if (packet[AT.dmpVector] !== DMP_HEAD[0] || priority > HIGHEST_PRIORITY) return 'foreign';
  if (options & PREVIEW || (packet[AT.startCode] !== 0 && !(options & TERMINATED))) return { type: 'other' };
  return {
    type: 'data',
    source,
    universe: packet.readUInt16BE(AT.universe),
    priority,
    sequence: packet[AT.sequence],
    syncAddress: packet.readUInt16BE(AT.syncAddress),
    outlivesSync: (options & FORCE_SYNC) !== 0,
    isTerminated: (options & TERMINATED) !== 0,
    data: packet.subarray(AT.data, end),
  };
}

function begin(length: number, source: string, rootVector: number, framingVector: number): Buffer {
  const packet = Buffer.alloc(length);
  packet.set(PREAMBLE);
  for (const layer of [AT.rootLayer, AT.framingLayer])
    packet.writeUInt16BE(LENGTH_FLAGS | (length - layer), layer);
  packet.writeUInt32BE(rootVector, AT.rootVector);
  packet.write(source, AT.source, 'hex');
  packet.writeUInt32BE(framingVector, AT.framingVector);
  return packet;
}

export function encodeSacnData(content: Omit<SacnData, 'type'>): Buffer {
  const { data, source, outlivesSync, isTerminated } = content;
  const packet = begin(AT.data + data.length, source, VECTORS.rootData, VECTORS.data);
  packet.write('ledloom', AT.name);
  packet[AT.priority] = content.priority;
  packet.writeUInt16BE(content.syncAddress, AT.syncAddress);
  packet[AT.sequence] = content.sequence;
  packet[AT.options] = (isTerminated ? TERMINATED : 0) | (outlivesSync ? FORCE_SYNC : 0);
  packet.writeUInt16BE(content.universe, AT.universe);
  packet.writeUInt16BE(LENGTH_FLAGS | (packet.length - AT.dmpLayer), AT.dmpLayer);
  packet.set(DMP_HEAD, AT.dmpVector);
  packet.writeUInt16BE(1 + data.length, AT.slots);
  packet.set(data, AT.data);
  return packet;
}

export function encodeSacnSync({ source, sequence, address }: Omit<SacnSync, 'type'>): Buffer {
  const packet = begin(SYNC_AT.end, source, VECTORS.rootExtended, VECTORS.sync);
  packet[SYNC_AT.sequence] = sequence;
  packet.writeUInt16BE(address, SYNC_AT.address);
  return packet;
}

export function multicastGroupOf(universe: number): string {
  return `239.255.${universe >> 8}.${universe & 0xff}`;
}
