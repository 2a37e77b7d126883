import type { Undo } from '../chips/checkpoint.js';
import type { AheadFrame } from './frame-pipeline.js';
import type { DrawnFrame } from './stats.js';

/** Each frame keeps a picture and a copy of the shadows, so their number is limited whatever the frame rate. */
const MOST_FRAMES = 128;
/** A frame that is this many ms late is on a slow or stuck bus, which the dispatcher then deals with. */
const OVERDUE = 80;
/** A frame that should be done is looked at again after this many ms. A shorter timer would spin. */
const POLL_INTERVAL = 2;

export interface QueueEntry extends AheadFrame {
  readonly drawn: DrawnFrame;
  /** The clock's `frameTime` for it. */
  readonly frameTime: number;
  /** The scheduler's time at which it was queued, which is after its own time if drawing is slow. */
  readonly queuedAt: number;
  /** Takes the frame loop back to how it was before this frame. */
  readonly undo: Undo;
}

/** The frames that have been drawn ahead and not yet reported, oldest first. Times are the scheduler's, in ms. */
export class FrameQueue {
  /** Set when a queued write has failed, until `cancel`. */
  hasFailure = false;
  private readonly entries: QueueEntry[] = [];
  /** Whether all frames in the queue are left over from `cancel`, and so need not be done to be taken. */
  private isDraining = false;

  /** `lookahead` is how far ahead frames may be drawn. */
  constructor(readonly lookahead: number) {}

  get first(): QueueEntry | undefined {
    return this.entries.at(0);
  }

  get isFull(): boolean {
    return this.entries.length >= MOST_FRAMES;
  }

  /** When the buses will have sent every frame. It starts from what they have really done, so errors do not add up. */
  get freeAt(): number {
    let time = -Infinity;
    for (const entry of this.entries) time = endOf(entry, time);
    return time;
  }

  add(entry: QueueEntry): void {
    this.isDraining = false;
    this.entries.push(entry);
  }

  /** When to draw more frames, if the next is for the time `nextAt`: once half of those in the queue have gone. */
  refillAt(nextAt: number, now: number): number {
    return this.isFull
      ? Math.max(this.entries[MOST_FRAMES / 2].frame.at, now + POLL_INTERVAL)
      : nextAt - this.lookahead / 2;
  }

  /** When to report the oldest frame: as soon as it is done if `isWatched`, and otherwise with a batch. */
  collectAt(now: number, isWatched: boolean): number {
    const { first } = this;
    if (!first) return Infinity;
    if (this.hasFailure) return now;
    const doneAt = endOf(first, -Infinity) + (isWatched ? 0 : this.lookahead / 2);
    return doneAt <= now && first.frame.isDone(now) ? now : Math.max(doneAt, now + POLL_INTERVAL);
  }

  /** Whether a frame has failed, or the oldest unfinished one is overdue. */
  hasProblem(now: number): boolean {
    const pending = this.entries.find(({ frame }) => !frame.isDone(now));
    const isOverdue = pending !== undefined && now > endOf(pending, -Infinity) + OVERDUE;
    return isOverdue || this.hasFailure;
  }

  /**
   * Withdraws all that has not begun. `take` then gives the frames that are left, done or not. They are `torn` if a
   * bus that lags has lost its part of them, so that another frame must follow.
   */
  cancel(now: number): 'whole' | 'torn' {
    const { entries } = this;
    while (entries.at(-1)?.frame.cancel(now)) entries.pop()?.undo();
    const withdrawn = entries.toReversed().filter(({ frame }) => frame.cancelOnLateWires());
    this.isDraining = true;
    this.hasFailure = false;
    return withdrawn.length > 0 || entries.at(-1)?.frame.isPartial ? 'torn' : 'whole';
  }

  /** Removes the oldest frame, if it is ready to be reported. */
  take(now: number): QueueEntry | undefined {
    const frame = this.first?.frame;
    // A failure has to wait for `cancel`: reporting it drops the chip's shadow, which an undo would bring back.
    const isReady = this.isDraining || (frame?.isDone(now) === true && !this.hasFailure);
    return isReady ? this.entries.shift() : undefined;
  }
}

/** When a frame will be out, if its buses are free from `freeAt` on. */
function endOf({ frame, queuedAt }: QueueEntry, freeAt: number): number {
  return (frame.beganAt ?? Math.max(frame.at, queuedAt, freeAt)) + frame.duration;
}
