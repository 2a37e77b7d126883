import type { Rect, Size } from '../../graphics/geometry.js';

export const FITS = ['contain', 'cover', 'fill', 'none'] as const;

/** How an image meets its box, as with CSS `object-fit`. */
export type Fit = (typeof FITS)[number];

/** The part of an image that shows, in its own pixels, and the size at which it does. */
export interface Framing extends Size {
  readonly crop: Rect;
}

export function frameImage({ width, height }: Size, box: Size, fit: Fit): Framing {
  if (fit === 'fill') return { width: box.width, height: box.height, crop: [0, 0, width, height] };
  const ratios = [box.width / width, box.height / height];
  const scale = fit === 'none' ? 1 : fit === 'contain' ? Math.min(...ratios) : Math.max(...ratios);
  const [left, cropWidth, shownWidth] = frameAxis(width, box.width, scale);
  const [top, cropHeight, shownHeight] = frameAxis(height, box.height, scale);
  return { width: shownWidth, height: shownHeight, crop: [left, top, cropWidth, cropHeight] };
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
