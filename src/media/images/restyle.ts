import { InputError } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { count } from '../../base/words.js';
import type { Color } from '../../graphics/color.js';
import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { levelOf, lightOf } from '../../graphics/srgb.js';
import { shortage } from '../memory-limits.js';
import { type Fit, frameImage } from './fit.js';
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

/** Does for pictures in memory what `loadImage` does for a file. The pictures that it is given stay as they are. */
export function restyle(
  pictures: readonly Framebuffer[],
  box: Size,
  { fit, invert, color }: PictureStyle,
): readonly Framebuffer[] {
  if (!fit && !invert && !color) return pictures;
  const framings = pictures.map((picture) => frameImage(picture, fit ? box : picture, fit ?? 'none'));
  const pixels = sum(framings.map(({ width, height }) => width * height));
  const problem = shortage(
    `At that size, the picture (${count(pictures.length, 'frame')})`,
    [[pixels, BOARD_LIMITS.keptPixels, 'pixels kept in memory']],
    'Show fewer frames, or smaller.',
  );
  if (problem) throw new InputError(problem);
  const styled = pictures.map((picture, index) =>
    resampleLight(invert ? inverted(picture) : picture, framings[index]),
  );
  if (color) tint(styled, color);
  return styled;
}

/** The negative as the eye sees it, so that mid grey stays. What is transparent stays so. */
function inverted({ width, height, data }: Framebuffer): Framebuffer {
  const negative = new Framebuffer(width, height);
  for (let at = 0; at < data.length; at++) {
    const alpha = data[at | 3];
    negative.data[at] = at % 4 === 3 ? alpha : lightOf(levelOf(alpha) - levelOf(data[at]));
  }
  return negative;
}
