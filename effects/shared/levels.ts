import { type Framebuffer, type Size, type Stage, clamp } from '../../src/index.js';
import type { Ramp } from './ramp.js';

/**
 * At its usual speed a field moves a shade or more in most frames, and finer shades would only cost bus time. A slower
 * one gets as many times more, up to enough for every duty.
 */
const [USUAL_STEPS, MOST_STEPS] = [255, 16_384];

/** Paints a level from 0 to 1 for each pixel, row by row, in the colours of a ramp. */
type LevelPainter = (frame: Framebuffer, levels: Float32Array) => void;

/** Several times quicker than `paintField`, since it calls nothing for a pixel. */
export function levelPainter(ramp: Ramp, { speed }: Stage): LevelPainter {
  const last = Math.round(clamp(USUAL_STEPS / speed, USUAL_STEPS, MOST_STEPS));
  const palette = new Float32Array((last + 1) * 4);
  for (let shade = 0; shade <= last; shade++) {
    const { r, g, b, a } = ramp(shade / last);
    palette.set([r, g, b, a], shade * 4);
  }
  return (frame, levels) => paintLevels(frame.data, levels, palette);
}

function paintLevels(data: Float32Array, levels: Float32Array, palette: Float32Array): void {
  const last = palette.length / 4 - 1;
  for (let pixel = 0, at = 0; pixel < levels.length; pixel++, at += 4) {
    const level = levels[pixel];
    const shade = 4 * (level > 0 ? (level < 1 ? (level * last + 0.5) | 0 : last) : 0);
    const showing = 1 - palette[shade + 3];
    if (showing === 0) {
      data[at] = palette[shade];
      data[at + 1] = palette[shade + 1];
      data[at + 2] = palette[shade + 2];
      data[at + 3] = 1;
    } else {
      for (let channel = 0; channel < 4; channel++) {
        data[at + channel] = palette[shade + channel] + data[at + channel] * showing;
      }
    }
  }
}

/** Gives a value for each pixel, row by row, in a buffer that the next call fills again. */
type Sampler = (valueAt: (x: number, y: number) => number) => Float32Array;

/** Samples a smooth field only about every `spacingX` and `spacingY` pixels, and blends between. */
export function coarseSampler(
  { width, height, ring }: Pick<Stage, 'width' | 'height' | 'ring'>,
  spacingX: number,
  spacingY = spacingX,
): Sampler {
  if (ring) return ringSampler({ width, height });
  const stepX = Math.max(1, Math.min(width, Math.floor(spacingX)));
  const stepY = Math.max(1, Math.min(height, Math.floor(spacingY)));
  const values = new Float32Array(width * height);
  let above = new Float32Array(width);
  let below = new Float32Array(width);

  const sampleRow = (row: Float32Array, y: number, valueAt: (x: number, y: number) => number): void => {
    let from = valueAt(0, y);
    for (let left = 0; left < width; left += stepX) {
      const to = valueAt(left + stepX, y);
      const slope = (to - from) / stepX;
      for (let x = left; x < left + stepX && x < width; x++) row[x] = from + slope * (x - left);
      from = to;
    }
  };
  return (valueAt) => {
    sampleRow(below, 0, valueAt);
    for (let top = 0; top < height; top += stepY) {
      [above, below] = [below, above];
      sampleRow(below, top + stepY, valueAt);
      for (let y = top; y < top + stepY && y < height; y++) {
        blend(above, below, (y - top) / stepY, values, y * width);
      }
    }
    return values;
  };
}

/** A ring takes its pixels from a circle in the field, which has no seam. */
function ringSampler({ width, height }: Size): Sampler {
  const radius = width / (2 * Math.PI);
  const values = new Float32Array(width * height);
  return (valueAt) => {
    for (let pixel = 0; pixel < values.length; pixel++) {
      const angle = pixel / radius;
      values[pixel] = valueAt(
        width / 2 + radius * Math.sin(angle),
        Math.floor(pixel / width) - radius * Math.cos(angle),
      );
    }
    return values;
  };
}

function blend(from: Float32Array, to: Float32Array, share: number, into: Float32Array, at: number): void {
  for (let x = 0; x < from.length; x++) into[at + x] = from[x] + (to[x] - from[x]) * share;
}
