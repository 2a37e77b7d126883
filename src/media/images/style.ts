import type { Color } from '../../graphics/color.js';
import type { Placement } from './fit.js';

/** How a picture is made to suit a display: cropped, inverted, fitted, enhanced, and then coloured. */
export interface PictureStyle extends Placement {
  /** Whether what is shrunk is made to read well. True unless set. */
  readonly enhance?: boolean | undefined;
  /** `auto` lights a dark shape on transparent, and leaves other pictures alone. */
  readonly color?: Color | 'auto' | undefined;
}

/** The style alone, with its defaults, out of options that may have more. */
export function pictureStyleOf({
  fit,
  crop,
  invert = false,
  enhance = true,
  color,
}: PictureStyle): PictureStyle {
  return { fit, crop, invert, enhance, color };
}

export function isPlain({ fit, crop, invert, color }: PictureStyle): boolean {
  return !fit && !crop && !invert && !color;
}
