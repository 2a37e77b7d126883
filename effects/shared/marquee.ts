import type { Point, Size } from '../../src/index.js';

export interface MarqueeOptions {
  readonly direction: 'left' | 'right' | 'up' | 'down' | undefined;
  readonly scroll: 'auto' | 'always' | 'never';
  readonly align: 'left' | 'center' | 'right';
  readonly valign: 'top' | 'middle' | 'bottom';
  readonly gap: number | undefined;
  readonly loop: boolean;
}

const SHARE_BEFORE = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };

/** Where a block stands on a stage, or how it travels across. Distances are in pixels. */
export class Marquee {
  readonly moves: boolean;
  readonly isVertical: boolean;
  /** From the start of one pass to the start of the next, or to the end if it does not loop. */
  readonly lap: number;
  /** Where it stands if it does not move. */
  readonly home: Point;
  private readonly length: number;
  private readonly room: number;
  private readonly isForwards: boolean;

  constructor(
    block: Size,
    stage: Size,
    private readonly options: MarqueeOptions,
  ) {
    const { direction, scroll, gap, loop } = options;
    this.isVertical = direction === 'up' || direction === 'down';
    this.isForwards = direction === 'right' || direction === 'down';
    [this.length, this.room] = this.isVertical ? [block.height, stage.height] : [block.width, stage.width];
    this.moves = block.width > 0 && (scroll === 'always' || (scroll === 'auto' && this.length > this.room));
    this.lap = this.length + (loop ? (gap ?? this.room) : this.room);
    this.home = [
      Math.floor((stage.width - block.width) * SHARE_BEFORE[options.align]),
      Math.floor((stage.height - block.height) * SHARE_BEFORE[options.valign]),
    ];
  }

  /** Calls `place` for each copy in view after travelling a whole `distance`. At 0, the first pixel is in. */
  eachCopy(distance: number, place: (x: number, y: number) => void): void {
    const { home, length, room, lap } = this;
    if (!this.moves) return place(home[0], home[1]);
    const newest = this.options.loop ? Math.floor(distance / lap) : 0;
    for (
      let copy = newest, entered = distance - newest * lap + 1;
      copy >= 0 && entered < room + length;
      copy--, entered += lap
    ) {
      const along = this.isForwards ? entered - length : room - entered;
      if (this.isVertical) place(home[0], along);
      else place(along, home[1]);
    }
  }
}
