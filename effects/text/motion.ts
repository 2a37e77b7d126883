import { type Point, type Size, type TextBlock, clamp } from '../../src/index.js';

export interface MotionOptions {
  readonly direction: 'left' | 'right' | 'up' | 'down' | undefined;
  readonly scroll: 'auto' | 'always' | 'never';
  readonly align: 'left' | 'center' | 'right';
  readonly valign: 'top' | 'middle' | 'bottom';
  readonly speed: number;
  readonly gap: number | undefined;
  readonly loop: boolean;
  readonly pause: number | undefined;
}

/** How a block moves on a stage, in whole steps. Times count from the start of its first pass. */
export interface Motion {
  readonly moves: boolean;
  /** Whether it ever leaves the rows that it stands in. */
  readonly isVertical: boolean;
  /** From the start of one pass to the start of the next, or to the end if it does not loop. */
  readonly passTime: number;
  /** The steps taken by then, with the fraction of the next where it can glide. */
  stepsAt(time: number): number;
  /** When it next takes a whole step, or ends a rest. */
  nextStep(time: number): number;
  /** Whether it is between two steps, and not resting. */
  glidesAt(time: number): boolean;
  /** Calls `place` for each copy in view. `length` is how many characters show, if not all. */
  eachCopy(steps: number, place: (x: number, y: number, length?: number) => void): void;
}

const SHARE_BEFORE = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };

/** Where a block stands if it does not move. */
export function homeOf(block: TextBlock, stage: Size, { align, valign }: MotionOptions): Point {
  const spareRows = stage.height - block.height;
  const x = Math.floor((stage.width - block.width) * SHARE_BEFORE[align]);
  const [inkFrom, inkTo] = block.inkColumns;
  return [
    inkTo - inkFrom <= stage.width ? clamp(x, -inkFrom, stage.width - inkTo) : x,
    spareRows < 0 ? -block.overflowAbove : Math.floor(spareRows * SHARE_BEFORE[valign]),
  ];
}

/** Where a block is before its first step. */
export function startOf(motion: Motion): Point {
  let start: Point = [0, 0];
  motion.eachCopy(0, (x, y) => {
    start = [x, y];
  });
  return start;
}

export function isVertical(direction: MotionOptions['direction']): boolean {
  return direction === 'up' || direction === 'down';
}
