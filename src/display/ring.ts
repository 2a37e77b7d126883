import { InputError } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import type { Point, Size } from '../graphics/geometry.js';
import { type TileLayout, isChip } from './tile-layout.js';

/** How a display whose map draws a ring becomes one that effects go round. */
export const RING_ADVICE =
  'Remove the map, or let it put the LEDs in one row, and set "ring: true" (or --ring): effects then go round.';

const FEWEST_PIXELS = 6;
/** More make a wall, which need not be measured at each start. */
const MOST_LEDS = 1024;
/** The nearest LED of a ring is at least this share as far from its middle as the farthest. A square's is 0.71. */
const ROUNDNESS = 0.65;

export function refuseUnlessRow(
  { width, height }: Size,
  tiles: readonly TileLayout[],
  where: string | undefined,
): void {
  if (height === 1) return;
  const fix = mappedRingOf(tiles)
    ? 'Remove the map, or let it put the LEDs in one row, in their order round the ring.'
    : 'Remove it, or lay the LEDs out in one row, with the "width" or the "map" of a tile.';
  throw new InputError(`ring is for a display of one row, but this one is ${width}x${height}. ${fix}`, {
    where,
  });
}

/** The pixels that have LEDs, if the user's map lays them round an empty middle. */
export function mappedRingOf(tiles: readonly TileLayout[]): Point[] | undefined {
  if (!tiles.every((tile) => isChip(tile) && tile.board === undefined)) return undefined;
  const leds = tiles.flatMap(({ wiring }) => wiring.filter((led) => led !== undefined));
  if (leds.length > MOST_LEDS) return undefined;
  const pixels = [...new Map(leds.map(({ x, y }): [string, Point] => [`${x},${y}`, [x, y]])).values()];
  if (pixels.length < FEWEST_PIXELS) return undefined;
  const [middleX, middleY] = [0, 1].map((axis) => sum(pixels.map((pixel) => pixel[axis])) / pixels.length);
  const radii = pixels.map(([x, y]) => Math.hypot(x - middleX, y - middleY));
  return Math.min(...radii) >= ROUNDNESS * Math.max(...radii) ? pixels : undefined;
}
