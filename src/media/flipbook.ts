import { InputError } from '../base/errors.js';
import { lastAtOrBefore } from '../base/numbers.js';
import type { Framebuffer } from '../graphics/framebuffer.js';
import { shortage } from './memory-limits.js';

/** What the JSON of a sprite sheet gives, beside the animation of all its frames. */
export interface SpriteSheet {
  /** As the file lists them, which need not be the order in which they play. */
  readonly frames: readonly Framebuffer[];
  readonly delays: readonly number[];
  /** The names of its tags or animations. */
  readonly tags: readonly string[];
  /** The animation of one tag. It shares the sheet's pictures, so nothing is decoded or copied. */
  tagged(
    name: string,
    timing?: { readonly plays?: number | undefined; readonly frameTime?: number | undefined },
  ): Flipbook;
}

interface Extras {
  /** How many frames of one more play it ends with, as a ping-pong ends back on its first. */
  readonly extraFrames?: number;
  readonly sheet?: SpriteSheet;
}

/** The most that a board with 512 MB holds: a sheet of 2048x2048 is there three times while it is cut and coloured. */
const BOARD_PIXELS = 4_200_000;
const BOARD_FRAMES = 20_000;

/** Pictures shown one after another, each for its own time. One picture alone is a still. */
export class Flipbook {
  /** The length of all plays together; `Infinity` for a still or an endless loop. */
  readonly duration: number;
  /** The length of one play; `undefined` for a still. */
  readonly cycle: number | undefined;
  /** Set if it was loaded from the JSON of a sprite sheet. */
  readonly sheet?: SpriteSheet | undefined;
  private readonly starts = [0];
  private readonly lastIndex: number;

  constructor(
    readonly frames: readonly Framebuffer[],
    /** Milliseconds for each frame. */
    readonly delays: readonly number[],
    readonly plays = Infinity,
    { extraFrames = 0, sheet }: Extras = {},
  ) {
    delays.forEach((delay, index) => this.starts.push(this.starts[index] + delay));
    this.cycle = frames.length > 1 ? this.starts[frames.length] : undefined;
    this.duration = (this.cycle ?? Infinity) * plays + this.starts[extraFrames];
    this.lastIndex = (extraFrames || frames.length) - 1;
    this.sheet = sheet;
  }

  /** Throws an `InputError` about `what` if this process lacks the memory to cut out and hold so much. */
  static requireMemory(what: string, { frames = 0, pixels = 0 }, fix: string): void {
    const problem = shortage(
      what,
      [
        [frames, BOARD_FRAMES, 'frames'],
        [pixels, BOARD_PIXELS, 'pixels in all'],
      ],
      fix,
    );
    if (problem) throw new InputError(problem);
  }

  frameAt(time: number): Framebuffer {
    const { frames, cycle } = this;
    return frames[cycle === undefined || time >= this.duration ? this.lastIndex : this.indexAt(time, cycle)];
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
