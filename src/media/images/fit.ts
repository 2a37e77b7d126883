import type { Rect, Size } from '../../graphics/geometry.js';
import { ImageProblem } from './problem.js';

/** A bitmap of up to this many pixels each way is taken for pixel art. */
const PIXEL_ART_SIDE = 64;

/** With `crisp`, art that shrinks to no less than this share keeps all of a side that has room. */
const SLIGHT_SHRINK = 0.75;

/**
 * How an image meets its box, as with CSS `object-fit`. `auto` is `contain`, but enlarges pixel art by whole
 * multiples. `crisp` never blends pixels: it enlarges by whole multiples, and shrinks by dropping rows and columns.
 */
export type Fit = 'auto' | 'contain' | 'cover' | 'crisp' | 'fill' | 'none';

/** The part of an image that shows, in its own pixels, and the size at which it does. */
export interface Framing extends Size {
  readonly crop: Rect;
  /** Asks for the pixel at the centre of each LED, and not for the mean of those under it. */
  readonly isNearest?: boolean;
  /** How many of its pixels make one LED each way, if it is to be shrunk further. */
  readonly detail?: number;
  /** The power that turns the file's levels into light, if they are not sRGB. */
  readonly gamma?: number | undefined;
  /** Asks for the negative, which has to be taken before pixels are averaged. */
  readonly invert?: boolean | undefined;
}

export interface Original extends Size {
  readonly scalable?: boolean | undefined;
}

/** Which part of an image shows, and how it meets its box. */
export interface Placement {
  /** Unless set, it keeps its own size, whatever the box. */
  readonly fit?: Fit | undefined;
  /** In the image's own pixels. Unless set, all of it. */
  readonly crop?: Rect | undefined;
  readonly invert?: boolean | undefined;
}

export function isPixelArt({ width, height, scalable }: Original): boolean {
  return !scalable && Math.max(width, height) <= PIXEL_ART_SIDE;
}

export function frameImage(image: Original, box: Size, { fit, crop, invert }: Placement): Framing {
  const area = crop ? checkCrop(crop, image) : ([0, 0, image.width, image.height] as const);
  const [x, y, width, height] = area;
  const part = { width, height, scalable: image.scalable };
  if (!fit) return { width, height, crop: area, invert };
  if (fit === 'fill') return { width: box.width, height: box.height, crop: area, invert };
  if (fit === 'crisp') return { ...crispSizeOf(part, box), crop: area, invert, isNearest: true };
  const scale = scaleOf(part, box, fit);
  const [left, cropWidth, shownWidth] = frameAxis(width, box.width, scale);
  const [top, cropHeight, shownHeight] = frameAxis(height, box.height, scale);
  return { width: shownWidth, height: shownHeight, crop: [x + left, y + top, cropWidth, cropHeight], invert };
}

function checkCrop(crop: Rect, { width, height }: Size): Rect {
  const [x, y, across, down] = crop;
  // A video with pixels that are not square has a width that is not whole.
  if (x + across < width + 1 - 1e-6 && y + down < height + 1 - 1e-6) return crop;
  throw new ImageProblem(
    `the crop [${crop.join(', ')}] reaches outside the picture, which is ${Math.round(width)}x${Math.round(height)}. ` +
      'Give [x, y, width, height] in its own pixels.',
  );
}

function crispSizeOf({ width, height, scalable }: Original, box: Size): Size {
  const contained = Math.min(box.width / width, box.height / height);
  if (!scalable && contained < 1 && contained >= SLIGHT_SHRINK)
    return { width: Math.min(width, box.width), height: Math.min(height, box.height) };
  const scale = !scalable && contained > 1 ? Math.floor(contained) : contained;
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

function scaleOf(image: Original, box: Size, fit: Fit): number {
  const { width, height } = image;
  if (fit === 'none') return 1;
  const ratios = [box.width / width, box.height / height];
  if (fit === 'cover') return Math.max(...ratios);
  const contained = Math.min(...ratios);
  return fit === 'auto' && isPixelArt(image) && contained > 1 ? Math.floor(contained) : contained;
}

/** Sizes and offsets come out in whole LEDs, which keeps pixel art on the grid. */
function frameAxis(
  length: number,
  room: number,
  scale: number,
): [start: number, length: number, shown: number] {
  const scaled = Math.max(1, Math.round(length * scale));
  const shown = Math.min(scaled, room);
  const perLed = length / scaled;
  return [Math.floor((scaled - shown) / 2) * perLed, shown * perLed, shown];
}
