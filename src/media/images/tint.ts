import { type Color, WHITE } from '../../graphics/color.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { STEP_PIXELS, type Steps, stepCounter } from '../steps.js';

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
export function* tint(pictures: readonly Framebuffer[], color: Color | 'auto'): Steps {
  const isShape = yield* isDarkShape(pictures);
  if (color === 'auto' && !isShape) return;
  const isStep = stepCounter();
  for (const data of stretchesOf(pictures)) {
    paint(data, color === 'auto' ? WHITE : color, isShape);
    if (isStep(data.length / 4)) yield;
  }
}

function* stretchesOf(pictures: readonly Framebuffer[]): Iterable<Float32Array> {
  for (const { data } of pictures)
    for (let at = 0; at < data.length; at += STEP_PIXELS * 4) yield data.subarray(at, at + STEP_PIXELS * 4);
}

function paint(data: Float32Array, { r, g, b, a }: Color, isShape: boolean): void {
  for (let at = 0; at < data.length; at += 4) {
    const light = isShape ? data[at + 3] : Math.max(data[at], data[at + 1], data[at + 2]);
    data[at] = r * light;
    data[at + 1] = g * light;
    data[at + 2] = b * light;
    data[at + 3] *= a;
  }
}

function* isDarkShape(pictures: readonly Framebuffer[]): Steps<boolean> {
  let [covered, pixels] = [0, 0];
  const isStep = stepCounter();
  for (const data of stretchesOf(pictures)) {
    for (let at = 0; at < data.length; at += 4, pixels++) {
      const alpha = data[at + 3];
      const most = Math.max(data[at], data[at + 1], data[at + 2]);
      const least = Math.min(data[at], data[at + 1], data[at + 2]);
      if (most > alpha * DARK + SLACK || most - least > alpha * TINGE + SLACK) return false;
      covered += alpha;
    }
    if (isStep(data.length / 4)) yield;
  }
  return covered < pixels * MOST_COVERED;
}
