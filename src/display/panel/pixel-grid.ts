import { InputError } from '../../base/errors.js';
import type { Point } from '../../graphics/geometry.js';
import { boxOf } from '../../graphics/outline.js';
import { type Choice, assign } from './assignment.js';

/** The most pixels on a side. A pixel's key is `y * SIDE + x`. */
export const SIDE = 1024;
const MOST_PIXELS = 2 ** 18;
/** Each try has a pitch this much finer. After `MOST_TRIES`, lights that crowd together move further instead. */
const FINER = 0.9;
const MOST_TRIES = 12;
/** Under 1, so that a light which is exactly on a row stays in it. */
const USUAL_REACH = 0.999;
const LONGEST_REACH = 16;
/** A light moves sideways rather than up or down, because text is read by rows. */
const VERTICAL_COST = 2;

/** How the panel's units map to pixels. */
export interface PixelGrid {
  /** The place of the centre of the first pixel. */
  readonly origin: Point;
  /** From one pixel to the next, across and down. */
  readonly pitch: Point;
}

export interface Placement extends PixelGrid {
  /** The pixel of each light. */
  readonly pixels: readonly Point[];
}

/** Gives each light its own pixel, on the coarsest grid from `spacing` down on which none moves by a whole pixel. */
export function placeOnBestGrid(centers: readonly Point[], spacing: number): Placement {
  const [left, top, width, height] = boxOf([{ corners: centers, radius: 0 }]);
  const finest = Math.max(Math.max(width, height) / (SIDE - 2), Math.sqrt((width * height) / MOST_PIXELS));
  for (let tries = 1, pitch = Math.max(spacing, finest); ; tries++, pitch *= FINER) {
    // The outermost lights lie on pixel centres, so evenly spaced rows get one row of pixels each.
    const fitted = (span: number): number => (span < pitch / 2 ? pitch : span / Math.round(span / pitch));
    const grid: PixelGrid = { origin: [left, top], pitch: [fitted(width), fitted(height)] };
    if (tries === MOST_TRIES || pitch * FINER < finest) return placeOn(grid, centers, new Set());
    const pixels = pixelsOn(grid, centers, new Set(), USUAL_REACH);
    if (pixels) return { ...grid, pixels };
  }
}

/** Gives each light its own pixel on a given grid, as near as it can be. `taken` has the keys of pixels to leave out. */
export function placeOn(grid: PixelGrid, centers: readonly Point[], taken: ReadonlySet<number>): Placement {
  for (let reach = USUAL_REACH; reach < LONGEST_REACH; reach *= 2) {
    const pixels = pixelsOn(grid, centers, taken, reach);
    if (pixels) return { ...grid, pixels };
  }
  throw new InputError(
    'Too many lights lie in one place, or under a matrix, to give each a pixel. Check their places, or set a smaller pitch.',
  );
}

function pixelsOn(
  { origin, pitch }: PixelGrid,
  centers: readonly Point[],
  taken: ReadonlySet<number>,
  reach: number,
): Point[] | undefined {
  const within = (middle: number): [first: number, last: number] => [
    Math.max(0, Math.ceil(middle - reach)),
    Math.min(SIDE - 1, Math.floor(middle + reach)),
  ];
  const choices = centers.map((center) => {
    const [x, y] = center.map((place, axis) => (place - origin[axis]) / pitch[axis]);
    const [[left, right], [top, bottom]] = [within(x), within(y)];
    const near: Choice[] = [];
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const slot = row * SIDE + column;
        if (!taken.has(slot)) near.push({ slot, cost: (column - x) ** 2 + VERTICAL_COST * (row - y) ** 2 });
      }
    }
    return near;
  });
  return assign(choices)?.map((slot) => [slot % SIDE, Math.floor(slot / SIDE)]);
}

/** For each place, the distance to the nearest other one that is not the very same. It is `Infinity` if there is none. */
export function nearestDistances(centers: readonly Point[]): number[] {
  return centers.map(([x, y]) => {
    let least = Infinity;
    for (const other of centers) {
      const squared = (other[0] - x) ** 2 + (other[1] - y) ** 2;
      if (squared > 0 && squared < least) least = squared;
    }
    return Math.sqrt(least);
  });
}
