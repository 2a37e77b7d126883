import type { Undo } from '../chips/checkpoint.js';
import type { FrameRequest } from '../timeline/effect/scene-context.js';

/** A sender at our own rate may have a slightly faster clock, and must not be held back for that. */
const PROMPT_INTERVAL = 0.98;
/** Timers count whole milliseconds, so a frame this late has not been missed, and the next ones catch up. */
const TIMER_SLACK = 2;

/** Keeps frames to the frame rate, on a steady beat. Times are the scheduler's, in ms. */
export class Pacer {
  /** The pending request for a frame, if any. The first frame is always requested. */
  request: FrameRequest | undefined = 'paced';
  private readonly interval: number;
  private lastBeat = -Infinity;

  constructor(fps: number) {
    this.interval = 1000 / fps;
  }

  get isFirst(): boolean {
    return this.lastBeat === -Infinity;
  }

  /** The soonest that the frame rate allows the next frame. */
  get nextBeat(): number {
    return this.lastBeat + (this.request === 'prompt' ? 0 : this.interval);
  }

  /** Saves the beat. A request that comes later is not undone. */
  save(): Undo {
    const { lastBeat } = this;
    return () => (this.lastBeat = lastBeat);
  }

  /** Notes a frame that was due at `due` and is drawn at `now`, and tells how many beats that has dropped. */
  beat(due: number, now: number, isPaced: boolean): number {
    const { request, interval, isFirst } = this;
    const missed = isFirst || now - due <= TIMER_SLACK ? 0 : Math.floor((now - due) / interval);
    // A prompt frame delays the following frames, so that the average rate stays within the limit.
    if (request === 'prompt') this.lastBeat = Math.max(now, this.lastBeat + PROMPT_INTERVAL * interval);
    else if (isPaced || request) this.lastBeat = missed > 0 || isFirst ? now : due;
    this.request = undefined;
    return isPaced ? missed : 0;
  }
}
