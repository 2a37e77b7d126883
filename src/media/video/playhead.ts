import type { Position } from './frame-cache.js';

/** A longer step from one drawing to the next is a jump. In seconds of video, at normal speed. */
const LONGEST_STEP = 1;

export interface Pace {
  /** Frames a second of video. */
  readonly rate: number;
  /** How many seconds of video play in a real one. */
  readonly speed: number;
}

/** A length of video in frames, and never fewer than two. */
export function framesIn(seconds: number, { rate }: Pace): number {
  return Math.max(2, Math.ceil(seconds * rate));
}

/** Where a video is playing, as inferred from the frames that are asked for, and so which it needs next. */
export class Playhead implements Position {
  index = 0;
  direction: 1 | -1 = 1;
  /** Whether the video has played on past a frame that was missing. */
  isLate = false;
  /** Frames before this are dropped, since their time would be over before they came. */
  private droppedUntil = 0;

  constructor(private readonly pace: Pace) {}

  isJumpTo(index: number): boolean {
    const { pace } = this;
    return Math.abs(index - this.index) > framesIn(LONGEST_STEP * Math.max(1, pace.speed), pace);
  }

  /** `wasMissing` says that the frame which it leaves never came. After a jump, it plays forwards. */
  moveTo(index: number, wasMissing: boolean): void {
    if (index === this.index) return;
    const isJump = this.isJumpTo(index);
    const isForwardStep = !isJump && index > this.index;
    this.isLate = isForwardStep && wasMissing;
    if (!isForwardStep) this.droppedUntil = 0;
    this.direction = isJump || isForwardStep ? 1 : -1;
    this.index = index;
  }

  /** The numbers of the next `length` frames, in the order in which they will show, within the video. */
  *upcoming(length: number, frameCount: number): Iterable<number> {
    for (let ahead = 0; ahead < length; ahead++) {
      const index = Math.max(this.index, this.droppedUntil) + ahead * this.direction;
      if (index < 0 || index >= frameCount) return;
      yield index;
    }
  }

  dropFramesUntil(index: number): void {
    this.droppedUntil = index;
  }

  /** A video that is paused among dropped frames gets its own frame after all. */
  forgetLateness(): void {
    this.droppedUntil = 0;
    this.isLate = false;
  }
}
