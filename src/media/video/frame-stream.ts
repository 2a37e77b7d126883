import { messageOf } from '../../base/errors.js';
import type { Decoder } from './decoder.js';
import { FrameCache, type Position } from './frame-cache.js';
import { damaged } from './complaints.js';

// Lengths of video, in seconds:
const READ_AHEAD = 1;
const CACHED = 5;
/** A longer step from one drawing to the next is a jump. */
const LONGEST_STEP = 1;
/** To get this much further than a seek would take, the decoder reads on. */
const REACH = 3;
/** The same while the picture is late already. */
const MOST_LAG = 0.5;
/** Backwards, this much is decoded for each seek. */
const BACKWARD_RUN = 2;

// Real times, in ms:
/** A decoder that has not been needed for this long is stopped. */
const IDLE_TIME = 2000;
/** A decoder that fails is replaced at once. If that one gets no further, the next is tried after this long. */
const REST = 10_000;

interface Run {
  readonly decoder: Decoder;
  readonly first: number;
  next: number;
}

/** What a stream is made of, and whom it tells. */
export interface StreamSetup {
  readonly rate: number;
  readonly frameCount: number;
  /** How many seconds of video play in a real one. */
  readonly speed: number;
  decodeFrom(index: number): Decoder;
  /** Hears that a frame was missing. The promise settles when it is worth asking again. */
  onWait(arrival: Promise<void>): void;
  onWarning(problem: string): void;
}

/**
 * The frames of a video by number, from one decoder at a time, which is kept a little ahead of the last frame
 * asked for. Asking never waits: a frame that is missing is sent for, and the nearest stands in.
 */
export class FrameStream {
  /** Why decoding has been given up for now. */
  fault: Error | undefined;
  private readonly cache: FrameCache;
  private position: Position = { index: 0, direction: 1 };
  /** The number of frames that there really are, as far as is known. */
  private end: number;
  private standIn: { index: number; frame: Buffer } | undefined;
  private run: Run | undefined;
  /** How many frames played while the last decoder started. */
  private seekCost = 0;
  /** Whether the video has played on past a frame that was missing. */
  private isLate = false;
  /** Frames before this are not sent for, since their time would be over before they came. */
  private skipUntil = 0;
  private failedAt: number | undefined;
  private waiting: { promise: Promise<void>; resolve: () => void } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private hasMovedThisTurn = false;
  private isFilling = false;
  private isDamaged = false;
  private isClosed = false;

  constructor(private readonly setup: StreamSetup) {
    this.end = setup.frameCount;
    this.cache = new FrameCache(this.framesIn(CACHED), this.framesIn(READ_AHEAD));
  }

  /** Decodes the first frame, and fails if there is none. The rest of the opening follows by itself. */
  async open(): Promise<void> {
    const run = this.startAt(0);
    await this.readFrame(run);
    if (!this.standIn) throw new Error(damaged(run.decoder.complaint ?? 'it has no picture there'));
    void this.fill();
  }

  frameAt(index: number): Buffer {
    const { frame: standIn } = this.standIn as { frame: Buffer };
    if (index >= this.end) return this.cache.get(this.end - 1) ?? standIn;
    const frame = this.cache.get(index);
    // The first frame is always there, and a transition into the next pass shows it beside another.
    const hasMoved = index > 0 && this.moveTo(index);
    if (frame) {
      if (hasMoved || index === 0) this.standIn = { index, frame };
      return frame;
    }
    if (!this.fault && !this.isClosed) this.wait(hasMoved);
    return standIn;
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.stopRun();
    this.endWait();
  }

  private framesIn(seconds: number): number {
    return Math.max(2, Math.ceil(seconds * this.setup.rate));
  }

  private moveTo(index: number): boolean {
    const step = index - this.position.index;
    const isJump = Math.abs(step) > this.framesIn(LONGEST_STEP * Math.max(1, this.setup.speed));
    // After each real frame, the breath hand-off may draw the future. A true jump will be asked for again.
    if (isJump && this.hasMovedThisTurn) return false;
    if (step !== 0) {
      this.isLate = !isJump && step > 0 && !this.cache.get(this.position.index);
      if (isJump || step < 0) this.skipUntil = 0;
      this.position = { index, direction: isJump || step > 0 ? 1 : -1 };
    }
    if (!this.hasMovedThisTurn) {
      this.hasMovedThisTurn = true;
      queueMicrotask(() => {
        this.hasMovedThisTurn = false;
        void this.fill();
      });
    }
    return true;
  }

  private wait(isSentFor: boolean): void {
    if (!isSentFor) return this.setup.onWait(Promise.resolve());
    if (this.waiting) return;
    let resolve!: () => void;
    this.waiting = { promise: new Promise((settle) => (resolve = settle)), resolve };
    this.setup.onWait(this.waiting.promise);
  }

  private endWait(): void {
    this.waiting?.resolve();
    this.waiting = undefined;
  }

  /** Reads until nothing near is missing. It looks up only between frames, so many jumps make one seek. */
  private async fill(): Promise<void> {
    if (this.isFilling || this.fault || this.isClosed) return;
    this.isFilling = true;
    clearTimeout(this.timer);
    for (let missing; (missing = this.firstMissing()) !== undefined;) {
      try {
        await this.readFrame(this.runFor(missing));
      } catch (error) {
        this.recover(error, missing);
      }
      if (this.cache.get(this.position.index) || this.position.index >= this.end) this.endWait();
    }
    this.isFilling = false;
    this.rest();
  }

  private firstMissing(): number | undefined {
    if (this.fault || this.isClosed) return undefined;
    const { index, direction } = this.position;
    for (let ahead = 0; ahead < this.framesIn(READ_AHEAD); ahead++) {
      const each = Math.max(index, this.skipUntil) + ahead * direction;
      if (each < 0 || each >= this.end) break;
      if (!this.cache.get(each)) return each;
    }
    return undefined;
  }

  /** Leaves the decoder to read on to a frame if that is the quickest way, and else starts one nearer. */
  private runFor(missing: number): Run {
    const { run, isLate, seekCost } = this;
    const gap = run ? missing - run.next : -1;
    if (run && gap >= 0 && gap <= seekCost + this.framesIn(isLate ? MOST_LAG : REACH)) return run;
    if (this.position.direction < 0)
      return this.startAt(Math.max(0, missing + 1 - this.framesIn(BACKWARD_RUN)));
    if (!isLate || gap < 0) return this.startAt(missing);
    this.setup.onWarning('decoding cannot keep up, so frames are dropped. Use a smaller video.');
    this.skipUntil = Math.min(missing + seekCost, this.end - 1);
    return this.startAt(this.skipUntil);
  }

  private startAt(first: number): Run {
    this.stopRun();
    return (this.run = { decoder: this.setup.decodeFrom(first), first, next: first });
  }

  private stopRun(): void {
    this.run?.decoder.stop();
    this.run = undefined;
  }

  private async readFrame(run: Run): Promise<void> {
    const { setup } = this;
    const began = performance.now();
    const frame = await run.decoder.read();
    const index = run.next++;
    const { complaint } = run.decoder;
    if (index === run.first)
      this.seekCost = Math.ceil(((performance.now() - began) / 1000) * setup.rate * setup.speed);
    if (frame) this.keep(index, frame);
    else {
      this.end = index;
      this.stopRun();
    }
    if (complaint && this.standIn && !this.isDamaged) {
      this.isDamaged = true;
      setup.onWarning(damaged(complaint));
    }
  }

  private keep(index: number, frame: Buffer): void {
    const { position, standIn, failedAt } = this;
    this.cache.add(index, frame, position);
    if (!standIn || Math.abs(index - position.index) < Math.abs(standIn.index - position.index))
      this.standIn = { index, frame };
    if (failedAt !== undefined && index > failedAt + this.framesIn(READ_AHEAD)) this.failedAt = undefined;
  }

  private recover(error: unknown, index: number): void {
    this.stopRun();
    if (this.isClosed) return;
    if (this.failedAt === undefined) this.setup.onWarning(`${messageOf(error)} Trying again.`);
    else this.fault = new Error(messageOf(error), { cause: error });
    this.failedAt = index;
  }

  private rest(): void {
    if (this.isClosed) return;
    if (this.fault) this.endWait();
    const letGo = (): void => {
      this.stopRun();
      this.fault = undefined;
      // Paused among skipped frames, the video gets its own after all.
      this.skipUntil = 0;
      this.isLate = false;
      this.endWait();
    };
    this.timer = setTimeout(letGo, this.fault ? REST : IDLE_TIME).unref();
  }
}
