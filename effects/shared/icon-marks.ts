import type { Color, Flipbook } from '../../src/index.js';

/** Under this share of the strongest light, which looks a third as bright, a pixel is an edge or a shadow. */
const SHADE = 0.1;

/**
 * Tells the marks of a picture, which have to be seen, from its shades and its ground. On LEDs of few steps, lighting
 * those too would leave a blob.
 */
export function marksOf({ frames }: Flipbook): (color: Color) => boolean {
  let [strongest, weakest, lightest, darkest] = [0, Infinity, 0, Infinity];
  for (const frame of frames) {
    for (let pixel = 0; pixel < frame.width * frame.height; pixel++) {
      const color = frame.get(pixel % frame.width, pixel / frame.width);
      [strongest, weakest] = [Math.max(strongest, strengthOf(color)), Math.min(weakest, strengthOf(color))];
      [lightest, darkest] = [Math.max(lightest, luminanceOf(color)), Math.min(darkest, luminanceOf(color))];
    }
  }
  const hasLitGround = weakest >= SHADE * strongest;
  return hasLitGround
    ? (color) => luminanceOf(color) >= (lightest + darkest) / 2
    : (color) => strengthOf(color) >= SHADE * strongest;
}

export function strengthOf({ r, g, b }: Color): number {
  return Math.max(r, g, b);
}

function luminanceOf({ r, g, b }: Color): number {
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}
