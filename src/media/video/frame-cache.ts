/** A frame that has been passed is worth as much as one this many times further ahead. */
const BEHIND_WEIGHT = 4;

/** Where a video is, as a frame's number, and which way it is going. */
export interface Position {
  readonly index: number;
  readonly direction: 1 | -1;
}

/** A fixed number of frames: the opening ones for good, so that a start or a loop waits for no seek, and the nearest. */
export class FrameCache {
  private readonly frames = new Map<number, Buffer>();

  constructor(
    private readonly capacity: number,
    private readonly openingLength: number,
  ) {}

  get(index: number): Buffer | undefined {
    return this.frames.get(index);
  }

  add(index: number, frame: Buffer, position: Position): void {
    this.frames.set(index, frame);
    if (this.frames.size > this.capacity) this.frames.delete(this.furthestFrom(position));
  }

  private furthestFrom(position: Position): number {
    let furthest = { index: -1, distance: -1 };
    for (const index of this.frames.keys()) {
      const ahead = (index - position.index) * position.direction;
      const distance = ahead < 0 ? -ahead * BEHIND_WEIGHT : ahead;
      if (index >= this.openingLength && distance > furthest.distance) furthest = { index, distance };
    }
    return furthest.index;
  }
}
