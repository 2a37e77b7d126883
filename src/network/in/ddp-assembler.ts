import { DDP_ID, decodeDdp, encodeDdpReply } from '../ddp.js';
import { type Assembler, type ChannelLayout, type PacketResult, copyOverlap } from './assembler.js';

/**
 * Assembles pictures from DDP packets. Sequence numbers are ignored, because senders count them in three different
 * ways.
 */
export class DdpAssembler implements Assembler {
  readonly bytes: Uint8Array;
  channels: number;
  reach = 0;
  /** Some senders never set the push flag, so data waits for a push only after the first push has been seen. */
  private hasSeenPush = false;

  constructor(
    private readonly layout: ChannelLayout,
    private readonly version: string,
  ) {
    this.channels = layout.channels ?? 3;
    this.bytes = new Uint8Array(layout.pixels * (layout.channels ?? 4));
  }

  take(received: Buffer): PacketResult {
    const packet = decodeDdp(received);
    if (typeof packet === 'string') return packet;
    if (packet.type === 'query') return this.answer(packet.id);
    const { pixels, offset, channels = packet.channels ?? 3 } = this.layout;
    const isOurs = copyOverlap(
      this.bytes.subarray(0, pixels * channels),
      packet.data,
      packet.offset - offset,
    );
    if (isOurs) {
      this.channels = channels;
      this.reach = Math.max(this.reach, packet.offset - offset + packet.data.length);
    }
    this.hasSeenPush ||= packet.push;
    // The packet with the push flag may carry the pixels of another controller, and still shows ours.
    if (packet.push && this.reach > 0) return 'show';
    if (isOurs) return this.hasSeenPush ? 'kept' : 'show';
    return packet.data.length > 0 ? 'out of range' : 'ignored';
  }

  reset(): void {
    this.bytes.fill(0);
    this.reach = 0;
    this.hasSeenPush = false;
  }

  /** Answers a query in the form that xLights expects when it looks for controllers. */
  private answer(id: number): PacketResult {
    if (id === DDP_ID.status)
      return { reply: encodeDdpReply(id, { status: { man: 'ledloom', mod: 'ledloom', ver: this.version } }) };
    // xLights counts a port's pixels `ts` + 1 times.
    const ports = [{ port: '1', ts: '0', l: String(this.layout.pixels), ss: '0' }];
    return id === DDP_ID.config ? { reply: encodeDdpReply(id, { config: { ports } }) } : 'ignored';
  }
}
