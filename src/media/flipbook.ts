import { lastAtOrBefore } from '../base/numbers.js';
import type { Framebuffer } from '../graphics/framebuffer.js';

/** Pictures shown one after another, each for its own time. One picture alone is a still. */
export class Flipbook {
  /** The length of all plays together; `Infinity` for a still or an endless loop. */
  readonly duration: number;
  /** The length of one play; `undefined` for a still. */
  readonly cycle: number | undefined;
  private readonly starts = [0];

  constructor(
    readonly frames: readonly Framebuffer[],
    /** Milliseconds for each frame. */
    readonly delays: readonly number[],
    readonly plays = Infinity,
  ) {
    delays.forEach((delay, index) => this.starts.push(this.starts[index] + delay));
    this.cycle = frames.length > 1 ? this.starts[frames.length] : undefined;
    this.duration = (this.cycle ?? Infinity) * plays;
  }

  frameAt(time: number): Framebuffer {
    const { frames, cycle } = this;
    return frames[
      cycle === undefined || time >= this.duration ? frames.length - 1 : this.indexAt(time, cycle)
    ];
  }

  nextChange(time: number): number {
    const { cycle } = this;
    if (cycle === undefined || time >= this.duration) return Infinity;
    return time - (time % cycle) + this.starts[this.indexAt(time, cycle) + 1];
  }

  private indexAt(time: number, cycle: number): number {
    return Math.max(0, lastAtOrBefore(this.starts, time % cycle));
  }
}
