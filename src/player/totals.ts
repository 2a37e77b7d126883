import type { FrameInfo } from './stats.js';

/** What a whole run sent. */
export interface Totals {
  readonly frames: number;
  /** Bytes after the addresses. */
  readonly bytes: number;
  /** Milliseconds on the busiest bus of each frame, by the cost model. */
  readonly busTime: number;
}

export const NOTHING_SENT: Totals = { frames: 0, bytes: 0, busTime: 0 };

export function addFrame({ frames, bytes, busTime }: Totals, frame: FrameInfo): Totals {
  return { frames: frames + 1, bytes: bytes + frame.bytes, busTime: busTime + frame.busTime };
}
