import { InputError } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { count } from '../../base/words.js';
import type { Color } from '../../graphics/color.js';
import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect, Size } from '../../graphics/geometry.js';
import { levelOf, lightOf } from '../../graphics/srgb.js';
import { shortage } from '../memory-limits.js';
import { STEP_PIXELS, type Steps, atOnce, inStretches, stepCounter } from '../steps.js';
import { type Fit, type Framing, frameImage } from './fit.js';
import { BOARD_LIMITS } from './limits.js';
import { resampleLight } from './resample.js';
import { tint } from './tint.js';

/** How a picture is made to suit a display: inverted, then fitted, then coloured. */
export interface PictureStyle {
  /** Unless set, it keeps its own size. */
  readonly fit?: Fit | undefined;
  readonly invert?: boolean | undefined;
  /** `auto` lights a dark shape on transparent, and leaves other pictures alone. */
  readonly color?: Color | 'auto' | undefined;
}

/** A picture, or an area that lies within it. */
export interface Cutout {
  readonly picture: Framebuffer;
  readonly area?: Rect | undefined;
}

/** Starting on a picture takes as long as about this many of its pixels. */
const SETUP_PIXELS = 256;

/** Does for pictures in memory what `loadImage` does for a file. The pictures that it is given stay as they are. */
export function restyle(
  pictures: readonly Framebuffer[],
  box: Size,
  style: PictureStyle,
): readonly Framebuffer[] {
  if (isPlain(style)) return pictures;
  return atOnce(
    restyled(
      pictures.map((picture) => ({ picture })),
      framingsFor(pictures, box, style),
      style,
    ),
  );
}

export function isPlain({ fit, invert, color }: PictureStyle): boolean {
  return !fit && !invert && !color;
}

/** Refuses pictures that would be too large to keep. */
export function framingsFor(pictures: readonly Size[], box: Size, { fit }: PictureStyle): Framing[] {
  const framings = pictures.map((picture) => frameImage(picture, fit ? box : picture, fit ?? 'none'));
  const pixels = sum(framings.map(({ width, height }) => width * height));
  const problem = shortage(
    `At that size, the picture (${count(pictures.length, 'frame')})`,
    [[pixels, BOARD_LIMITS.keptPixels, 'pixels kept in memory']],
    'Show fewer frames, or smaller.',
  );
  if (problem) throw new InputError(problem);
  return framings;
}

/** With no framings, they are only cut out. */
export function* restyled(
  cutouts: readonly Cutout[],
  framings: readonly Framing[] | undefined,
  { invert, color }: PictureStyle,
): Steps<Framebuffer[]> {
  const styled: Framebuffer[] = [];
  const isStep = stepCounter();
  for (const [index, cutout] of cutouts.entries()) {
    const part = yield* cut(cutout);
    const lit = invert ? yield* inverted(part) : part;
    const picture = framings ? yield* resampleLight(lit, framings[index]) : lit;
    styled.push(picture);
    if (isStep(SETUP_PIXELS + (part.data.length + picture.data.length) / 4)) yield;
  }
  if (color) yield* tint(styled, color);
  return styled;
}

function* cut({ picture, area }: Cutout): Steps<Framebuffer> {
  if (!area) return picture;
  const [left, top, width, height] = area;
  const part = new Framebuffer(width, height);
  yield* inStretches(height, Math.ceil(STEP_PIXELS / width), (from, to) => {
    for (let y = from; y < to; y++) {
      const start = ((top + y) * picture.width + left) * 4;
      part.data.set(picture.data.subarray(start, start + width * 4), y * width * 4);
    }
  });
  return part;
}

/** The negative as the eye sees it, so that mid grey stays. What is transparent stays so. */
function* inverted({ width, height, data }: Framebuffer): Steps<Framebuffer> {
  const negative = new Framebuffer(width, height);
  yield* inStretches(data.length, STEP_PIXELS, (from, to) => {
    for (let at = from; at < to; at++) {
      const alpha = data[at | 3];
      negative.data[at] = at % 4 === 3 ? alpha : lightOf(levelOf(alpha) - levelOf(data[at]));
    }
  });
  return negative;
}
