import type { RemoteInfo, Socket } from 'node:dgram';
import { InputError } from '../../base/errors.js';
import { version } from '../../base/require.js';
import { count } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { PACKET_FAULTS, type PacketFault } from '../packet-fault.js';
import { multicastGroupOf } from '../sacn.js';
import { allowList } from './allow-list.js';
import type { Assembler } from './assembler.js';
import { DdpAssembler } from './ddp-assembler.js';
import { type PictureFormat, paintBytes } from './paint-bytes.js';
import { type Listening, type PortListener, listenOn } from './port.js';
import { SacnAssembler } from './sacn-assembler.js';
import type { StreamOptions, StreamStage } from './stream-options.js';

/** After this many packets without a picture to show, warn that the push or the sync is missing. */
const MOST_KEPT = 500;
/** After this many pictures, even a sender that skips unchanged data should have sent every channel. */
const PICTURES_TO_FILL = 20;
/** The least ms between two replies, so that queries with a forged sender address cannot cause a flood. */
const REPLY_INTERVAL = 5;
/** Senders choose the sync groups, and must not use up the system's few multicast memberships. */
const MOST_SYNC_GROUPS = 8;

/** The newest picture of a stream. Nothing queues: a picture that comes before the last was drawn replaces it. */
class Receiver implements PortListener {
  private readonly assembler: Assembler;
  private readonly isAllowed: (address: string) => boolean;
  private readonly format: PictureFormat;
  private readonly shown: Uint8Array;
  private readonly dropped = new Map<PacketFault, number>();
  /** The number of bytes per pixel in `shown`; `undefined` while nobody sends. */
  private channels: number | undefined;
  private kept = 0;
  private pictures = 0;
  private lastReach = 0;
  private listening: Listening | undefined;
  private readonly syncAddresses = new Set<number>();
  private silenceTimer: NodeJS.Timeout | undefined;
  private repliedAt = -Infinity;

  constructor(
    private readonly options: StreamOptions,
    private readonly stage: StreamStage,
    private readonly onChange: () => void,
  ) {
    const { listen: url, width = stage.width, height = stage.height } = options;
    const layout = { ...options, url, pixels: width * height };
    this.assembler = url.protocol === 'ddp' ? new DdpAssembler(layout, version()) : new SacnAssembler(layout);
    this.isAllowed = allowList(options.allow);
    this.format = { ...options, width, height };
    this.shown = new Uint8Array(this.assembler.bytes.length);
  }

  async open(): Promise<void> {
    const { assembler, options } = this;
    const universes =
      options.multicast && assembler instanceof SacnAssembler ? [...assembler.universes.keys()] : [];
    const listening = await listenOn(options.listen, universes.map(multicastGroupOf), this);
    this.listening = listening;
    this.stage.onStop(() => {
      listening.leave();
      clearTimeout(this.silenceTimer);
    });
  }

  draw(frame: Framebuffer): void {
    if (this.channels) paintBytes(frame, this.shown, this.channels, this.format);
  }

  take(packet: Buffer, from: RemoteInfo, socket: Socket): PacketFault | undefined {
    if (!this.isAllowed(from.address)) return 'stranger';
    const now = performance.now();
    const outcome = this.assembler.take(packet, now);
    if (this.options.multicast) this.joinSyncGroup();
    if (typeof outcome === 'object') this.reply(outcome.reply, from, socket, now);
    else if (outcome === 'ended') this.end();
    else if (outcome === 'kept' || outcome === 'show') this.keep(outcome === 'show');
    else if (outcome !== 'ignored') return outcome;
    return undefined;
  }

  /** Warns at the 1st, 100th and 10,000th packet dropped for one reason, and so on. */
  onDrop(fault: PacketFault, from: RemoteInfo): void {
    const dropped = (this.dropped.get(fault) ?? 0) + 1;
    this.dropped.set(fault, dropped);
    if (Math.log10(dropped) % 2 === 0)
      this.stage.warn(
        `${this.options.listen.href} has dropped ${count(dropped, 'packet')}, the last from ${from.address}: ${PACKET_FAULTS[fault]}`,
      );
  }

  /** Sync packets use the multicast group of their own universe, which is known only from the data packets. */
  private joinSyncGroup(): void {
    const { syncAddresses, listening } = this;
    const address = this.assembler.syncAddress;
    if (address === undefined || !listening) return;
    if (syncAddresses.has(address) || syncAddresses.size > MOST_SYNC_GROUPS) return;
    syncAddresses.add(address);
    const problem =
      syncAddresses.size > MOST_SYNC_GROUPS
        ? `Its senders have named ${MOST_SYNC_GROUPS} others already. Give them all the same one.`
        : listening.join(multicastGroupOf(address));
    if (problem !== undefined)
      this.stage.warn(
        `${this.options.listen.href} cannot join the group of sync universe ${address}, so its data shows without sync. ${problem}`,
      );
  }

  private reply(packet: Buffer, { address, port }: RemoteInfo, socket: Socket, now: number): void {
    // Allow two replies at once, because the queries for the status and the configuration come together.
    if (now < this.repliedAt - REPLY_INTERVAL || port === 0) return;
    this.repliedAt = Math.max(now, this.repliedAt + REPLY_INTERVAL);
    socket.send(packet, port, address);
  }

  private keep(isComplete: boolean): void {
    const { assembler, options } = this;
    this.silenceTimer = this.silenceTimer?.refresh() ?? setTimeout(() => this.end(), options.timeout);
    this.kept = isComplete ? 0 : this.kept + 1;
    if (this.kept === MOST_KEPT)
      this.stage.warn(
        `${options.listen.href} gets data, but not the push or the sync that shows it. Check the sender's sync setting.`,
      );
    if (!isComplete) return;
    this.countPicture();
    this.shown.set(assembler.bytes);
    this.channels = assembler.channels;
    this.onChange();
  }

  /**
   * Counts pictures, to warn later of missing channels. Without a push or a sync, every packet counts as a picture, so
   * the count restarts whenever the data reaches further.
   */
  private countPicture(): void {
    const { reach } = this.assembler;
    if (this.pictures >= PICTURES_TO_FILL) return;
    this.pictures = reach > this.lastReach ? 1 : this.pictures + 1;
    this.lastReach = reach;
    if (this.pictures === PICTURES_TO_FILL) this.warnIfUnfilled();
  }

  private warnIfUnfilled(): void {
    const { reach, channels } = this.assembler;
    const { width, height } = this.format;
    if (reach < width * height * channels)
      this.stage.warn(
        `${this.options.listen.href} gets ${count(reach, 'channel')}, too few for ${width}x${height} pixels of ${channels}. Set width, height and channels as the sender has them.`,
      );
  }

  private end(): void {
    clearTimeout(this.silenceTimer);
    this.silenceTimer = undefined;
    this.channels = undefined;
    this.assembler.reset();
    this.onChange();
  }
}

/** Listens for DDP or sACN, and gives the clip that draws the newest picture, or nothing while nobody sends. */
export async function loadStream(
  options: StreamOptions,
  stage: StreamStage,
): Promise<{ draw(frame: Framebuffer): void; nextChange(): number }> {
  const { listen, multicast } = options;
  if (multicast && (listen.protocol !== 'sacn' || listen.host !== '0.0.0.0'))
    throw new InputError(
      'Multicast reaches only sACN that listens on every interface. Write sacn://0.0.0.0, or remove multicast.',
    );
  const onChange = stage.liveInput();
  const receiver = new Receiver(options, stage, () => onChange?.());
  if (onChange) await receiver.open();
  else
    stage.warn(
      `Nothing listens at ${listen.href} in virtual time, so the stream is empty. Use play or preview to see it.`,
    );
  return { draw: (frame) => receiver.draw(frame), nextChange: () => Infinity };
}
