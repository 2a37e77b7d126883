import type { Decoder } from './decoder.js';
import { type Pace, type Playhead, framesIn } from './playhead.js';

// Lengths of video, in seconds:
/** To get this much further than a seek would take, the decoder reads on. */
const REACH = 3;
/** The same while the picture is late already. */
const MOST_LAG = 0.5;
/** Backwards, this much is decoded for each seek. */
const BACKWARD_RUN = 2;

export interface ReaderSetup extends Pace {
  decodeFrom(index: number): Decoder;
  onWarning(problem: string): void;
}

/** What one read gave. */
export interface Reading {
  readonly index: number;
  /** `undefined` if the video ends before this index. */
  readonly frame: Buffer | undefined;
  /** The first sign of damage that the decoder has met. */
  readonly complaint: string | undefined;
}

/** One decoder, with the number of the frame at which it started and of the one that it gives next. */
interface Run {
  readonly decoder: Decoder;
  readonly first: number;
  next: number;
}

/** Owns the one decoder of a video, and chooses between reading on and seeking, which starts another. */
export class FrameReader {
  private run: Run | undefined;
  /** How many frames played while the last decoder started. */
  private seekCost = 0;

  constructor(
    private readonly setup: ReaderSetup,
    private readonly playhead: Playhead,
  ) {}

  /** Reads one frame on the quickest way to `wanted`. A decoder that ends or fails is stopped. */
  async readTowards(wanted: number, frameCount: number): Promise<Reading> {
    const { rate, speed } = this.setup;
    const run = this.runNear(wanted) ?? this.startAt(this.seekTargetFor(wanted, frameCount));
    const began = performance.now();
    let frame: Buffer | undefined;
    try {
      frame = await run.decoder.read();
    } finally {
      if (!frame) this.stop();
    }
    const index = run.next++;
    if (index === run.first) this.seekCost = Math.ceil(((performance.now() - began) / 1000) * rate * speed);
    return { index, frame, complaint: run.decoder.complaint };
  }

  stop(): void {
    this.run?.decoder.stop();
    this.run = undefined;
  }

  /** The running decoder, if it gets to a frame about as soon as a seek would. */
  private runNear(wanted: number): Run | undefined {
    const { run } = this;
    const reach = this.seekCost + framesIn(this.playhead.isLate ? MOST_LAG : REACH, this.setup);
    return run && wanted >= run.next && wanted <= run.next + reach ? run : undefined;
  }

  /** Where a new decoder starts. One that has fallen behind aims at where the video will be after the seek. */
  private seekTargetFor(wanted: number, frameCount: number): number {
    const { run, playhead, setup } = this;
    if (playhead.direction < 0) return Math.max(0, wanted + 1 - framesIn(BACKWARD_RUN, setup));
    const hasFallenBehind = playhead.isLate && run !== undefined && wanted >= run.next;
    if (!hasFallenBehind) return wanted;
    const target = Math.min(wanted + this.seekCost, frameCount - 1);
    setup.onWarning('decoding cannot keep up, so frames are dropped. Use a smaller video.');
    playhead.dropFramesUntil(target);
    return target;
  }

  private startAt(first: number): Run {
    this.stop();
    this.run = { decoder: this.setup.decodeFrom(first), first, next: first };
    return this.run;
  }
}
