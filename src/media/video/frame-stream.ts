import { messageOf } from '../../base/errors.js';
import { damaged } from './complaints.js';
import { FrameCache } from './frame-cache.js';
import { FrameReader, type ReaderSetup, type Reading } from './frame-reader.js';
import { type Pace, Playhead, framesIn } from './playhead.js';

// Lengths of video, in seconds:
const READ_AHEAD = 1;
const CACHED = 5;

// Real times, in ms:
/** A decoder that has not been needed for this long is stopped. */
const IDLE_TIME = 2000;
/** A decoder that fails is replaced at once. If that one gets no further, the next is tried after this long. */
const RETRY_TIME = 10_000;

export function cachedFrames(pace: Pace): number {
  return framesIn(CACHED, pace);
}

/** What a stream is made of, and whom it tells. */
export interface StreamSetup extends ReaderSetup {
  readonly frameCount: number;
  /** Hears that a frame was missing. The promise settles when it is worth asking again. */
  onWait(arrival: Promise<void>): void;
}

/**
 * The frames of a video by number. Two sides meet in the cache:
 *
 * - `frameAt` never waits. It moves the `Playhead`, and answers from the cache, or else with a stand-in.
 * - `fill` runs in the background, and has the `FrameReader` decode what the playhead needs next.
 */
export class FrameStream {
  /** Why decoding has been given up for now. */
  fault: Error | undefined;
  private readonly cache: FrameCache;
  private readonly playhead: Playhead;
  private readonly reader: FrameReader;
  private readonly readAhead: number;
  /** The stated number of frames, until a decoder finds that the file ends sooner. */
  private frameCount: number;
  /** What shows while a frame is missing: the last one shown, or a nearer one that has come since. */
  private standIn: { index: number; frame: Buffer } = { index: 0, frame: Buffer.alloc(0) };
  /** Settles the promise that `onWait` was given. */
  private endWait: (() => void) | undefined;
  /** Where a decoder last failed, until another has got well past there. */
  private failedAt: number | undefined;
  private idleTimer: NodeJS.Timeout | undefined;
  /** Set from the first frame asked for in a tick until the end of that tick, when `fill` is called. */
  private isFillQueued = false;
  private isFilling = false;
  private hasWarnedOfDamage = false;
  private isClosed = false;

  constructor(private readonly setup: StreamSetup) {
    this.frameCount = setup.frameCount;
    this.readAhead = framesIn(READ_AHEAD, setup);
    this.cache = new FrameCache(cachedFrames(setup), this.readAhead);
    this.playhead = new Playhead(setup);
    this.reader = new FrameReader(setup, this.playhead);
  }

  /** Decodes the first frame, and fails if there is none. The rest of the opening follows by itself. */
  async open(): Promise<void> {
    const reading = await this.reader.readTowards(0, this.frameCount);
    if (!reading.frame) throw new Error(damaged(reading.complaint ?? 'it has no picture there'));
    this.standIn = { index: 0, frame: reading.frame };
    this.store(reading);
    void this.fill();
  }

  frameAt(index: number): Buffer {
    const { cache, playhead } = this;
    if (index >= this.frameCount) return cache.get(this.frameCount - 1) ?? this.standIn.frame;
    // After each real frame, the breath hand-off may draw the future. A true jump will be asked for again.
    const isLookAhead = index > 0 && this.isFillQueued && playhead.isJumpTo(index);
    // The first frame is always cached, and a transition into the next pass shows it beside another.
    if (index > 0 && !isLookAhead) {
      playhead.moveTo(index, !cache.get(playhead.index));
      this.queueFill();
    }
    const frame = cache.get(index);
    if (frame && !isLookAhead) this.standIn = { index, frame };
    if (!frame && this.canDecode) this.reportMissing(isLookAhead);
    return frame ?? this.standIn.frame;
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.idleTimer);
    this.reader.stop();
    this.endWait?.();
  }

  private get canDecode(): boolean {
    return !this.fault && !this.isClosed;
  }

  /** Nothing is decoded for a look ahead, so it is worth asking again at once. */
  private reportMissing(isLookAhead: boolean): void {
    if (isLookAhead) return this.setup.onWait(Promise.resolve());
    if (this.endWait) return;
    const arrival = new Promise<void>((resolve) => {
      this.endWait = () => {
        this.endWait = undefined;
        resolve();
      };
    });
    this.setup.onWait(arrival);
  }

  private queueFill(): void {
    if (this.isFillQueued) return;
    this.isFillQueued = true;
    queueMicrotask(() => {
      this.isFillQueued = false;
      void this.fill();
    });
  }

  /** Reads until nothing near is missing. It checks the playhead only between frames, so many jumps make one seek. */
  private async fill(): Promise<void> {
    if (this.isFilling || !this.canDecode) return;
    this.isFilling = true;
    clearTimeout(this.idleTimer);
    for (let wanted = this.nextWanted(); wanted !== undefined; wanted = this.nextWanted()) {
      try {
        this.store(await this.reader.readTowards(wanted, this.frameCount));
      } catch (error) {
        this.noteFailure(error, wanted);
      }
      const { index } = this.playhead;
      if (this.cache.get(index) || index >= this.frameCount || this.fault) this.endWait?.();
    }
    this.isFilling = false;
    if (this.isClosed) return;
    this.idleTimer = setTimeout(() => this.reset(), this.fault ? RETRY_TIME : IDLE_TIME).unref();
  }

  private nextWanted(): number | undefined {
    if (!this.canDecode) return undefined;
    for (const index of this.playhead.upcoming(this.readAhead, this.frameCount))
      if (!this.cache.get(index)) return index;
    return undefined;
  }

  private store({ index, frame, complaint }: Reading): void {
    const { playhead, standIn, failedAt } = this;
    if (complaint && !this.hasWarnedOfDamage) {
      this.hasWarnedOfDamage = true;
      this.setup.onWarning(damaged(complaint));
    }
    if (!frame) {
      this.frameCount = index;
      return;
    }
    this.cache.add(index, frame, playhead);
    if (Math.abs(index - playhead.index) < Math.abs(standIn.index - playhead.index))
      this.standIn = { index, frame };
    if (failedAt !== undefined && index > failedAt + this.readAhead) this.failedAt = undefined;
  }

  /** The first failure is a warning, and `fill` starts another decoder. A second in a row is a fault. */
  private noteFailure(error: unknown, index: number): void {
    if (this.isClosed) return;
    if (this.failedAt === undefined) this.setup.onWarning(`${messageOf(error)} Trying again.`);
    else this.fault = new Error(messageOf(error), { cause: error });
    this.failedAt = index;
  }

  /** Lets go of the decoder and of any fault, so that the next frame asked for starts afresh. */
  private reset(): void {
    this.reader.stop();
    this.fault = undefined;
    this.playhead.forgetLateness();
    this.endWait?.();
  }
}
