import { type Color, WHITE } from '../../graphics/color.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';

/** The light of grey 104. Icon sets draw in anything from black to about that. */
const DARK = 0.14;
/** How far apart the channels of such a grey may be. */
const TINGE = 0.05;
/** Faint edges are out by this much, since alpha is applied to sRGB levels. */
const SLACK = 0.003;
/** A picture that covers more than this is a dark photo, and not a shape. */
const MOST_COVERED = 0.95;

/**
 * Shows pictures in one colour, in place: as bright as each pixel's brightest channel, or for a dark shape on
 * transparent, at full wherever it is. `auto` makes such a shape white, and leaves all else alone.
 */
export function tint(pictures: readonly Framebuffer[], color: Color | 'auto'): void {
  const isShape = isDarkShape(pictures);
  if (color === 'auto' && !isShape) return;
  const { r, g, b, a } = color === 'auto' ? WHITE : color;
  for (const { data } of pictures) {
    for (let at = 0; at < data.length; at += 4) {
      const light = isShape ? data[at + 3] : Math.max(data[at], data[at + 1], data[at + 2]);
      data[at] = r * light;
      data[at + 1] = g * light;
      data[at + 2] = b * light;
      data[at + 3] *= a;
    }
  }
}

function isDarkShape(pictures: readonly Framebuffer[]): boolean {
  let [covered, pixels] = [0, 0];
  for (const { data } of pictures) {
    for (let at = 0; at < data.length; at += 4, pixels++) {
      const alpha = data[at + 3];
      const most = Math.max(data[at], data[at + 1], data[at + 2]);
      const least = Math.min(data[at], data[at + 1], data[at + 2]);
      if (most > alpha * DARK + SLACK || most - least > alpha * TINGE + SLACK) return false;
      covered += alpha;
    }
  }
  return covered < pixels * MOST_COVERED;
}
