import { Subject } from '../base/rxjs.js';
import type { Delivery } from '../display/sending/dispatcher.js';
import type { BreathStatus } from '../handoff/handoff.js';

/** What the frame loop knows of a frame before it is sent. */
export interface DrawnFrame {
  /** The scheduler's time that it was drawn for. */
  readonly at: number;
  /** The scene's time. */
  readonly time: number;
  /** Whether it only refreshed or retried some chips, with the picture as it was. */
  readonly isChore: boolean;
  /** How many frames were dropped just before it. */
  readonly dropped: number;
  readonly breaths: readonly BreathStatus[];
}

export interface SentFrame extends DrawnFrame {
  readonly delivery: Delivery;
}

/** One frame, once it is on the LEDs. */
export interface FrameInfo {
  /** The scene's time, in ms. */
  readonly time: number;
  readonly transfers: number;
  /** Bytes after the addresses. */
  readonly bytes: number;
  /** Milliseconds on the busiest bus: measured on a real one, and else by the cost model. */
  readonly busTime: number;
}

/** How the last second went. */
export interface Stats {
  /** Frames drawn; below the limit when the picture changes less often, or the bus cannot keep up. */
  readonly fps: number;
  readonly bytesPerFrame: number;
  /** The share of the time that the busiest bus was in use: measured on a real one, and else by the cost model. */
  readonly busLoad: number;
  /** Frames that were due but left out, since the start. */
  readonly droppedFrames: number;
  /** Each breath in the picture: on the chip, or why not. */
  readonly breaths: readonly BreathStatus[];
}

/** What a whole run sent. */
export interface Totals {
  /** Refreshes of a picture that has not changed do not count. */
  readonly frames: number;
  /** Bytes after the addresses. */
  readonly bytes: number;
  /** Milliseconds on the busiest bus of each frame, as in `FrameInfo`. */
  readonly busTime: number;
}

const WINDOW = 1000;
const STATS_INTERVAL = 250;

/** Sums up frames, and publishes the stats. It has no timer, so a still costs it nothing. Times are the scheduler's. */
export class Meter {
  readonly stats$ = new Subject<Stats>();
  totals: Totals = { frames: 0, bytes: 0, busTime: 0 };
  private dropped = 0;
  private breaths: readonly BreathStatus[] = [];
  private recent: { at: number; isChore: boolean; info: FrameInfo }[] = [];
  private lastRequest = { at: -Infinity, gap: Infinity };
  private published = { at: -Infinity, breaths: '' };

  add({ at, time, isChore, dropped, breaths, delivery: { transfers, busTime } }: SentFrame): FrameInfo {
    const { totals } = this;
    const bytes = transfers.reduce((total, transfer) => total + transfer.bytes.length, 0);
    const info = { time, transfers: transfers.length, bytes, busTime };
    this.recent.push({ at, isChore, info });
    this.dropped += dropped;
    this.breaths = breaths;
    this.totals = {
      frames: totals.frames + Number(!isChore),
      bytes: totals.bytes + bytes,
      busTime: totals.busTime + busTime,
    };
    return info;
  }

  noteRequest(at: number): void {
    const gap = at - this.lastRequest.at;
    // Values that come in a burst make one frame.
    if (gap >= 1) this.lastRequest = { at, gap };
  }

  /** Call after each frame, with the time for which the next is scheduled. */
  publishIfDue(scheduledAt: number): void {
    const { breaths } = this;
    const latest = this.recent[this.recent.length - 1].at;
    const nextAt = Math.min(scheduledAt, this.likelyRequest(latest));
    const summary = breaths.length > 0 ? JSON.stringify(breaths) : '';
    if (nextAt - this.published.at < STATS_INTERVAL && summary === this.published.breaths) return;
    this.published = { at: latest, breaths: summary };
    this.recent = this.recent.filter(({ at }) => at > latest - WINDOW);
    this.stats$.next(this.statsUntil(nextAt, breaths));
  }

  /** When the next live value is expected, if values arrive steadily. The frame schedule cannot know that. */
  private likelyRequest(now: number): number {
    const { at, gap } = this.lastRequest;
    return at + 2 * gap > now ? Math.max(at + gap, now) : Infinity;
  }

  /** The last frame counts as showing until `nextAt`. */
  private statsUntil(nextAt: number, breaths: readonly BreathStatus[]): Stats {
    const { recent } = this;
    const span = Math.max(nextAt - recent[0].at, 1);
    let [frames, bytes, busTime] = [0, 0, 0];
    for (const { isChore, info } of recent) {
      frames += Number(!isChore);
      bytes += info.bytes;
      busTime += info.busTime;
    }
    return {
      fps: (frames * 1000) / span,
      bytesPerFrame: bytes / Math.max(1, frames),
      busLoad: Math.min(1, busTime / span),
      droppedFrames: this.dropped,
      breaths,
    };
  }
}
