import type { Rect, Size } from '../../graphics/geometry.js';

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
  /** Asks for the negative, which has to be taken before pixels are averaged. */
  readonly invert?: boolean | undefined;
}

interface Original extends Size {
  readonly scalable?: boolean;
}

export function frameImage(image: Original, box: Size, fit: Fit): Framing {
  const { width, height } = image;
  if (fit === 'fill') return { width: box.width, height: box.height, crop: [0, 0, width, height] };
  if (fit === 'crisp') return { ...crispSizeOf(image, box), crop: [0, 0, width, height], isNearest: true };
  const scale = scaleOf(image, box, fit);
  const [left, cropWidth, shownWidth] = frameAxis(width, box.width, scale);
  const [top, cropHeight, shownHeight] = frameAxis(height, box.height, scale);
  return { width: shownWidth, height: shownHeight, crop: [left, top, cropWidth, cropHeight] };
}

function crispSizeOf({ width, height, scalable }: Original, box: Size): Size {
  const contained = Math.min(box.width / width, box.height / height);
  if (!scalable && contained < 1 && contained >= SLIGHT_SHRINK)
    return { width: Math.min(width, box.width), height: Math.min(height, box.height) };
  const scale = !scalable && contained > 1 ? Math.floor(contained) : contained;
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

function scaleOf({ width, height, scalable }: Original, box: Size, fit: Fit): number {
  if (fit === 'none') return 1;
  const ratios = [box.width / width, box.height / height];
  if (fit === 'cover') return Math.max(...ratios);
  const contained = Math.min(...ratios);
  const isPixelArt = !scalable && Math.max(width, height) <= PIXEL_ART_SIDE;
  return fit === 'auto' && isPixelArt && contained > 1 ? Math.floor(contained) : contained;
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
