import { InputError } from '../../base/errors.js';
import { median } from '../../base/numbers.js';
import { count } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Point, Size } from '../../graphics/geometry.js';
import { type Outline, boxOf, circle } from '../../graphics/outline.js';
import type { Surface } from '../../graphics/part.js';
import { originOf } from '../../options/written.js';
import type { Light } from './lights.js';
import { type Member, digitsOf, isRing } from './parts.js';
import { pixelGatherer } from './pixel-gatherer.js';
import { type Placement, SIDE, nearestDistances, placeOn, placeOnBestGrid } from './pixel-grid.js';
import { placesOnArc } from './strips.js';
import { territoriesOf } from './territories.js';

/** Finding each light's neighbour takes time by the square of this. */
const MOST_LIGHTS = 10_000;
/** A light without a size is drawn as a circle whose radius is this share of the distance to its neighbour. */
const LENS_RADIUS = 0.34;

/** How a pixel looks in pictures of its panel. */
export interface Lens {
  readonly pixel: Point;
  readonly outlines: readonly Outline[];
  /** Absent for a pixel of a matrix. */
  readonly light?: Light;
}

/** A display whose LEDs are not simply on the grid of its pixels. */
export interface Panel extends Surface {
  readonly lenses: readonly Lens[];
  /** The usual distance between lights, in the units of their outlines. */
  readonly spacing: number;
  /** Each light with its pixels, in the order given. */
  readonly members: readonly Member[];
  /** Finishes a picture: it gives each light's own pixel the light of all its pixels. */
  readonly gather?: (picture: Framebuffer) => void;
}

/** One row of pixels, bent into a ring. */
export function ringPanel(width: number): Panel {
  const radius = 1 / (2 * Math.sin(Math.PI / Math.max(2, width)));
  const places = placesOnArc({ center: [0, 0], radius, from: 0, to: undefined }, width);
  const lenses = places.map((place, x): Lens => ({ pixel: [x, 0], outlines: [circle(place, LENS_RADIUS)] }));
  return { width, height: 1, ring: true, digits: undefined, lenses, spacing: 1, members: [] };
}

/** Gives lights their pixels, beside the pixels of any matrices. `pitch` is the size of a pixel, if the user has set it. */
export function panelOf(
  lights: readonly Light[],
  matrix: readonly Point[],
  pitch: number | undefined,
): Panel {
  if (lights.length > MOST_LIGHTS)
    throw new InputError(`A display has at most ${count(MOST_LIGHTS, 'light')}. Use a map for a matrix.`);
  const nearest = nearestDistances(lights.map(({ center }) => center));
  const spacing = nearest[0] < Infinity ? median(nearest) : (pitch ?? 1);
  const shaped = lights.map((light, index) => ({
    outlines: light.outlines ?? [circle(light.center, LENS_RADIUS * Math.min(nearest[index], 2 * spacing))],
    reach: Math.min(nearest[index], 4 * spacing),
  }));
  const lensesAt = (pixels: readonly Point[]): Lens[] =>
    lights.map((light, index) => ({ pixel: pixels[index], outlines: shaped[index].outlines, light }));

  const isOnePart = matrix.length === 0 && lights.every(({ entry }) => entry.name === lights[0].entry.name);
  if (isOnePart && isOneStrip(lights)) {
    const pixels = lights.map((_, x): Point => [x, 0]);
    const members = lights.map((light, x) => ({ light, pixels: [pixels[x]] }));
    const surface = { width: lights.length, height: 1, ring: isRing(lights), digits: undefined };
    return { ...surface, lenses: lensesAt(pixels), spacing, members };
  }

  const taken = new Set(matrix.map(([x, y]) => y * SIDE + x));
  const placement = place(lights, taken, spacing, pitch);
  const size = sizeOf([...placement.pixels, ...matrix]);
  const territories = territoriesOf(shaped, placement, size, taken);
  const members = lights.map((light, index) => ({ light, pixels: territories[index] }));
  const [step] = placement.pitch;
  const matrixLenses = matrix.map((pixel) => ({
    pixel,
    outlines: [circle([pixel[0] * step, pixel[1] * step], LENS_RADIUS * step)],
  }));
  return {
    ...size,
    ring: false,
    digits: isOnePart ? digitsOf(members) : undefined,
    lenses: [...lensesAt(placement.pixels), ...matrixLenses],
    spacing: matrix.length > 0 ? step : spacing,
    members,
    gather: pixelGatherer(territories, size.width),
  };
}

/** Strips without a name are no part together. */
function isOneStrip(lights: readonly Light[]): boolean {
  const [{ entry: first }] = lights;
  return lights.every(({ role, entry }) => role === 'strip' && (first.name !== undefined || entry === first));
}

function place(
  lights: readonly Light[],
  taken: ReadonlySet<number>,
  spacing: number,
  given: number | undefined,
): Placement {
  const centers = lights.map(({ center }) => center);
  if (given === undefined && taken.size === 0) return placeOnBestGrid(centers, spacing);
  const pitch = given ?? 1;
  const [left, top] = boxOf([{ corners: centers, radius: 0 }]);
  // A matrix fixes the corner: its pixels are counted from there.
  const origin: Point = taken.size > 0 ? [0, 0] : [left, top];
  const isOutside = (at: number, axis: number): boolean =>
    at < origin[axis] - pitch / 2 || at > origin[axis] + (SIDE - 1) * pitch;
  const stray = lights.find(({ center }) => center.some(isOutside));
  if (stray) {
    throw new InputError(
      `At a pitch of ${pitch}, a light lies outside the ${SIDE}x${SIDE} pixels that a display can have. ` +
        'Beside a matrix, no place may be negative. Move the tiles, or set "pitch" to the size of one pixel.',
      { where: originOf(stray.entry) },
    );
  }
  return placeOn({ origin, pitch: [pitch, pitch] }, centers, taken);
}

function sizeOf(pixels: readonly Point[]): Size {
  const [left, top, width, height] = boxOf([{ corners: pixels, radius: 0 }]);
  return { width: left + width + 1, height: top + height + 1 };
}
