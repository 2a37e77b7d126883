import type { BreathStatus } from '../handoff/handoff.js';

/** One frame, once it is on the LEDs. */
export interface FrameInfo {
  /** The scene's time, in ms. */
  readonly time: number;
  readonly transfers: number;
  /** Bytes after the addresses. */
  readonly bytes: number;
  /** Milliseconds on the busiest bus, by the cost model. */
  readonly busTime: number;
}

/** How the last second went. */
export interface Stats {
  /** Frames drawn; below the limit when the picture changes less often, or the bus cannot keep up. */
  readonly fps: number;
  readonly bytesPerFrame: number;
  /** The share of the time that the busiest bus was in use, by the cost model. */
  readonly busLoad: number;
  /** Frames that were due but left out, since the start. */
  readonly droppedFrames: number;
  /** Each breath in the picture: on the chip, or why not. */
  readonly breaths: readonly BreathStatus[];
}

const WINDOW = 1000;

/** Sums up recent frames. It has no timer, so a still costs it nothing. */
export class Meter {
  dropped = 0;
  private recent: { at: number; frame: FrameInfo }[] = [];
  private lastRequest = -Infinity;
  private requestGap = Infinity;

  add(at: number, frame: FrameInfo): void {
    this.recent.push({ at, frame });
  }

  noteRequest(at: number): void {
    // Values that come in a burst make one frame.
    if (at - this.lastRequest < 1) return;
    this.requestGap = at - this.lastRequest;
    this.lastRequest = at;
  }

  /** When live values that come steadily will next ask for a frame, which no schedule knows. */
  likelyRequest(now: number): number {
    const next = this.lastRequest + this.requestGap;
    return next + this.requestGap > now ? Math.max(next, now) : Infinity;
  }

  /** `nextAt` is when the next frame is due: the last one counts as showing until then. */
  read(nextAt: number, breaths: readonly BreathStatus[]): Stats {
    const latest = this.recent.at(-1)?.at ?? 0;
    const recent = (this.recent = this.recent.filter(({ at }) => at > latest - WINDOW));
    const span = Math.max(nextAt - (recent.at(0)?.at ?? nextAt), 1);
    let [bytes, busTime] = [0, 0];
    for (const { frame } of recent) {
      bytes += frame.bytes;
      busTime += frame.busTime;
    }
    return {
      fps: (recent.length * 1000) / span,
      bytesPerFrame: bytes / Math.max(1, recent.length),
      busLoad: Math.min(1, busTime / span),
      droppedFrames: this.dropped,
      breaths,
    };
  }
}
