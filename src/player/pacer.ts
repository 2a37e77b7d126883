/** A sender at our own rate may have a slightly faster clock, and must not be held back for that. */
const PROMPT_INTERVAL = 0.98;
/** Timers count whole milliseconds, so a frame this late has not been missed, and the next ones catch up. */
const TIMER_SLACK = 2;

/** A frame that the picture did not foresee: within the frame rate, or up to a frame early. */
export type FrameRequest = 'paced' | 'prompt';

/** Keeps frames to the frame rate, on a steady beat. Times are the scheduler's, in ms. */
export class Pacer {
  /** The frame that has been asked for, if any. The first always has. */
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

  /** Notes a frame that was due at `due` and is drawn at `now`, and tells how many beats that has dropped. */
  beat(due: number, now: number, isPaced: boolean): number {
    const { request, interval, isFirst } = this;
    const missed = isFirst || now - due <= TIMER_SLACK ? 0 : Math.floor((now - due) / interval);
    // A prompt frame puts the next ones back, so that it costs no more than its share of the frame rate.
    if (request === 'prompt') this.lastBeat = Math.max(now, this.lastBeat + PROMPT_INTERVAL * interval);
    else if (isPaced || request) this.lastBeat = missed > 0 || isFirst ? now : due;
    this.request = undefined;
    return isPaced ? missed : 0;
  }
}
