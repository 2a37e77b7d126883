import type { Size } from '../../graphics/geometry.js';
import type { VideoFacts } from './inspect.js';
import { Program, STARTING_PATIENCE } from './program.js';
import { frameBytesOf } from './recipe.js';

/** How long ffmpeg may take from one frame to the next, in ms. */
const PATIENCE = 5000;

/** Frames in their order, from some frame on. */
export interface Decoder {
  /** The first sign of damage that it has met. */
  readonly complaint: string | undefined;
  /** The next frame, or `undefined` when there are no more. */
  read(): Promise<Buffer | undefined>;
  stop(): void;
}

/** One run of ffmpeg. */
export class FfmpegDecoder implements Decoder {
  private readonly program: Program;
  private readonly frameBytes: number;
  private readonly hasSought: boolean;
  private hasBegun = false;
  private unread: Buffer = Buffer.alloc(0);

  /** `args` make it write frames of `size`. */
  constructor(args: readonly string[], facts: VideoFacts, size: Size) {
    this.program = new Program('ffmpeg', args);
    this.frameBytes = frameBytesOf(facts, size);
    this.hasSought = args.includes('-ss');
  }

  get complaint(): string | undefined {
    return this.program.complaint;
  }

  async read(): Promise<Buffer | undefined> {
    // A slice of the output would keep all of its piece alive.
    const frame = Buffer.allocUnsafeSlow(this.frameBytes);
    for (let filled = 0; filled < frame.length;) {
      const piece =
        this.unread.length > 0
          ? this.unread
          : await this.program.read(this.hasBegun ? PATIENCE : STARTING_PATIENCE);
      if (!piece) return undefined;
      const copied = piece.copy(frame, filled);
      this.unread = piece.subarray(copied);
      filled += copied;
    }
    // Where a seek lands, sound frames may refer to some that it skipped.
    if (this.hasSought && !this.hasBegun) this.program.forgetComplaint();
    this.hasBegun = true;
    return frame;
  }

  stop(): void {
    this.program.stop();
  }
}
