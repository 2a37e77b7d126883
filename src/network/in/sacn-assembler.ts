import { SACN_SLOTS, type SacnData, decodeSacn } from '../sacn.js';
import { type UniverseSpan, universesOf, wholePixelsIn } from '../stream-url.js';
import { type Assembler, type ChannelLayout, type PacketResult, copyOverlap } from './assembler.js';

/** A source, or its sync, that has been silent for this many ms is gone. */
const SOURCE_TIMEOUT = 2500;
const MOST_SOURCES = 8;
/**
 * A packet that is fewer than this many sequence numbers behind is out of order. Further behind, its source has
 * restarted.
 */
const STALE_SEQUENCES = 20;

interface Source {
  priority: number;
  sequence: number;
  heardAt: number;
}

interface Universe extends UniverseSpan {
  /** The sources in order of arrival, so that the first of two with equal priority keeps the universe. */
  readonly sources: Map<string, Source>;
}

export class SacnAssembler implements Assembler {
  readonly bytes: Uint8Array;
  readonly channels: number;
  readonly universes: ReadonlyMap<number, Universe>;
  reach = 0;
  /** The sync address that the data names, and when a sync packet last came to it. */
  private sync: { readonly address: number; heardAt?: number } | undefined;

  constructor({
    url,
    pixels,
    channels = 3,
    offset,
    channelsPerUniverse = wholePixelsIn(SACN_SLOTS, channels),
  }: ChannelLayout) {
    this.channels = channels;
    this.bytes = new Uint8Array(pixels * channels);
    const spans = universesOf(url, offset, this.bytes.length, channelsPerUniverse);
    this.universes = new Map(spans.map((span) => [span.universe, { ...span, sources: new Map() }]));
  }

  get syncAddress(): number | undefined {
    return this.sync?.address;
  }

  take(received: Buffer, now: number): PacketResult {
    const packet = decodeSacn(received);
    if (typeof packet === 'string') return packet;
    if (packet.type === 'data') return this.takeData(packet, now);
    if (packet.type !== 'sync' || packet.address !== this.sync?.address) return 'ignored';
    this.sync.heardAt = now;
    return 'show';
  }

  reset(): void {
    this.bytes.fill(0);
    this.reach = 0;
    this.sync = undefined;
    for (const { sources } of this.universes.values()) sources.clear();
  }

  private takeData(packet: SacnData, now: number): PacketResult {
    const universe = this.universes.get(packet.universe);
    if (!universe) return 'out of range';
    const { sources, start, length } = universe;
    for (const [id, { heardAt }] of sources) if (now - heardAt > SOURCE_TIMEOUT) sources.delete(id);
    const known = sources.get(packet.source);
    const isStale = known !== undefined && ((known.sequence - packet.sequence) & 0xff) < STALE_SEQUENCES;
    if (isStale || (!known && (packet.isTerminated || sources.size >= MOST_SOURCES))) return 'ignored';
    if (packet.isTerminated) return this.removeSource(packet.source, universe);

    const source = Object.assign(known ?? {}, {
      priority: packet.priority,
      sequence: packet.sequence,
      heardAt: now,
    });
    sources.set(packet.source, source);
    if (
      [...sources.values()].reduce((best, each) => (each.priority > best.priority ? each : best)) !== source
    )
      return 'ignored';
    copyOverlap(this.bytes, packet.data.subarray(0, length), start);
    this.reach = Math.max(this.reach, start + Math.min(length, packet.data.length));
    return this.waitsForSync(packet, now) ? 'kept' : 'show';
  }

  private removeSource(source: string, { sources, start, length }: Universe): PacketResult {
    sources.delete(source);
    // Another source takes over with its next packet.
    if (sources.size > 0) return 'ignored';
    if ([...this.universes.values()].every((each) => each.sources.size === 0)) return 'ended';
    this.bytes.fill(0, Math.max(0, start), start + length);
    return 'show';
  }

  /**
   * Data waits for a sync only after a sync packet has been seen (E1.31, 6.2.4.1). LedFx names a sync address, but
   * never sends to it.
   */
  private waitsForSync({ syncAddress: address, outlivesSync }: SacnData, now: number): boolean {
    if (address === 0) return false;
    if (this.sync?.address !== address) this.sync = { address };
    const { heardAt } = this.sync;
    return heardAt !== undefined && (now - heardAt <= SOURCE_TIMEOUT || !outlivesSync);
  }
}
