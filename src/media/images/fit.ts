import type { Rect, Size } from '../../graphics/geometry.js';

/** A bitmap of up to this many pixels each way is taken for pixel art. */
const PIXEL_ART_SIDE = 64;

/** How an image meets its box, as with CSS `object-fit`. `auto` is `contain`, but spares pixel art. */
export type Fit = 'auto' | 'contain' | 'cover' | 'fill' | 'none';

/** The part of an image that shows, in its own pixels, and the size at which it does. */
export interface Framing extends Size {
  readonly crop: Rect;
  /** Asks for the negative, which has to be taken before pixels are averaged. */
  readonly invert?: boolean | undefined;
}

interface Original extends Size {
  readonly scalable?: boolean;
}

export function frameImage(image: Original, box: Size, fit: Fit): Framing {
  const { width, height } = image;
  if (fit === 'fill') return { width: box.width, height: box.height, crop: [0, 0, width, height] };
  const scale = scaleOf(image, box, fit);
  const [left, cropWidth, shownWidth] = frameAxis(width, box.width, scale);
  const [top, cropHeight, shownHeight] = frameAxis(height, box.height, scale);
  return { width: shownWidth, height: shownHeight, crop: [left, top, cropWidth, cropHeight] };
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
