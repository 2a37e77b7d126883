import type { Framebuffer } from '../../graphics/framebuffer.js';
import { levelOf } from '../../graphics/srgb.js';

/** A picture as sRGB levels from 0 to 1, four to a pixel, in which differences are about as large as they look. */
export interface LevelPicture {
  readonly width: number;
  readonly height: number;
  readonly levels: Float32Array;
}

/** The flat colour around a picture's subject. */
export interface Ground {
  /** Its four levels. */
  readonly color: readonly number[];
  /** How far a level may be from it, and still count as ground. */
  readonly tolerance: number;
  /** Whether it has next to no noise. */
  readonly isClean: boolean;
}

/** The tolerance follows the noise of the border within these, so that a hairline on a clean ground is not lost. */
const [LEAST_TOLERANCE, MOST_TOLERANCE] = [0.012, 0.1];
const WHITE = 0.85;
const BLACK = 0.15;

export function levelsOf({ width, height, data }: Framebuffer): LevelPicture {
  const levels = new Float32Array(data.length);
  for (let at = 0; at < data.length; at++) levels[at] = levelOf(data[at]);
  return { width, height, levels };
}

/** The offsets of the pixels at a picture's edge. */
export function borderOf({ width, height }: LevelPicture): number[] {
  const border: number[] = [];
  for (let y = 0; y < height; y++) {
    const step = y === 0 || y === height - 1 ? 1 : Math.max(1, width - 1);
    for (let x = 0; x < width; x += step) border.push(4 * (y * width + x));
  }
  return border;
}

/** The median colour of the border. Whether that is a ground, the share of the border that has it tells. */
export function guessGround(picture: LevelPicture): Ground {
  const { levels } = picture;
  const border = borderOf(picture);
  const color = [0, 1, 2, 3].map((channel) =>
    quantile(
      border.map((at) => levels[at + channel]),
      0.5,
    ),
  );
  const near = border.map((at) => distanceTo(color, levels, at)).filter((each) => each <= MOST_TOLERANCE);
  const noise = near.length > 0 ? quantile(near, 0.9) : 0;
  // Linear light makes far more of a faint speck on black than on white.
  const least = Math.max(color[0], color[1], color[2]) < BLACK ? MOST_TOLERANCE : LEAST_TOLERANCE;
  return { color, tolerance: Math.min(MOST_TOLERANCE, least + 2 * noise), isClean: noise < LEAST_TOLERANCE };
}

/** The largest difference in any channel. */
export function distanceTo(color: ArrayLike<number>, levels: Float32Array, at: number, from = 0): number {
  let distance = 0;
  for (let channel = 0; channel < 4; channel++) {
    const difference = Math.abs(levels[at + channel] - color[from + channel]);
    if (difference > distance) distance = difference;
  }
  return distance;
}

export function isWhite({ color }: Ground): boolean {
  return Math.min(...color) >= WHITE;
}

/** A transparent ground is dark too. */
export function isDark({ color: [red, green, blue] }: Ground): boolean {
  return Math.max(red, green, blue) < BLACK;
}

export function isTransparent({ color }: Ground): boolean {
  return color[3] < LEAST_TOLERANCE;
}

function quantile(values: readonly number[], share: number): number {
  return Float32Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}
