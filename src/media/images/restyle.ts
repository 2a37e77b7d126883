import { InputError } from '../../base/errors.js';
import { count } from '../../base/words.js';
import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect, Size } from '../../graphics/geometry.js';
import { levelOf, lightOf } from '../../graphics/srgb.js';
import { Passes } from '../enhance/passes.js';
import { shortage } from '../memory-limits.js';
import { STEP_PIXELS, type Steps, atOnce, inStretches, stepCounter } from '../steps.js';
import type { Framing } from './fit.js';
import { BOARD_LIMITS } from './limits.js';
import { ImageProblem } from './problem.js';
import { resampleLight } from './resample.js';
import { type PictureStyle, isPlain } from './style.js';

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
  const cutouts = pictures.map((picture) => ({ picture }));
  return atOnce(restyled(cutouts, passesFor(pictures, box, style)));
}

/** Refuses pictures that would be too large to keep. */
export function passesFor(pictures: readonly Size[], box: Size, style: PictureStyle): Passes {
  let passes: Passes;
  try {
    passes = new Passes(pictures, box, style);
  } catch (cause) {
    throw cause instanceof ImageProblem
      ? new InputError(`In this picture, ${cause.message}`, { cause })
      : cause;
  }
  const problem = shortage(
    `At that size, the picture (${count(pictures.length, 'frame')})`,
    [[passes.mostPixels, BOARD_LIMITS.keptPixels, 'pixels kept in memory']],
    'Show fewer frames, or smaller.',
  );
  if (problem) throw new InputError(problem);
  return passes;
}

export function* restyled(cutouts: readonly Cutout[], passes: Passes): Steps<Framebuffer[]> {
  const isStep = stepCounter();
  while (!passes.isDone) {
    for (const [index, framing] of passes.framings.entries()) {
      if (!framing) continue;
      const part = yield* cut(cutouts[index]);
      const lit = framing.invert ? yield* inverted(part) : part;
      // A part that has been cut out is a copy already.
      const isAsWanted = lit !== cutouts[index].picture && isWhole(framing, lit);
      const picture = isAsWanted ? lit : yield* resampleLight(lit, framing);
      yield* passes.take(index, picture);
      if (isStep(SETUP_PIXELS + (part.data.length + picture.data.length) / 4)) yield;
    }
    yield* passes.endPass();
  }
  return passes.frames;
}

function isWhole({ width, height, crop }: Framing, picture: Size): boolean {
  return (
    [width, crop[2]].every((each) => each === picture.width) &&
    [height, crop[3]].every((each) => each === picture.height)
  );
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
