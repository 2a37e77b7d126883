import { type Framebuffer, over } from '../../graphics/framebuffer.js';
import type { Stage } from '../effect/effect.js';
import type { Animated } from '../motion/animatable.js';
import { type Filter, pictureSource } from './filter.js';

/** Spreads light by a radius in pixels. Each pixel keeps its own where that is brighter, so shapes stay crisp. */
export function glow(radius: Animated<number>): Filter {
  return (inner, stage) => {
    const pictureAt = pictureSource(inner, stage);
    const track = stage.track(radius);
    let blur = new Blur(stage, 0);
    return {
      inner,
      draw(frame, time) {
        const now = Math.max(0, track.at(time));
        if (now > blur.margin) blur = new Blur(stage, now);
        blur.paint(frame, pictureAt(time), now);
      },
    };
  };
}

/** A separable tent blur. It works on RGB with a dark margin all round, so that its loops need test for no edge. */
class Blur {
  readonly margin: number;
  /** The number of array elements from one row to the next. */
  private readonly stride: number;
  private readonly sharp: Float32Array;
  private readonly across: Float32Array;
  private readonly blurred: Float32Array;

  constructor(
    private readonly size: Pick<Stage, 'width' | 'height' | 'ring'>,
    largestRadius: number,
  ) {
    this.margin = 2 * Math.max(1, Math.ceil(largestRadius / 2));
    this.stride = 3 * (size.width + this.margin);
    const length = this.stride * (size.height + 2 * this.margin);
    [this.sharp, this.across, this.blurred] = [0, 1, 2].map(() => new Float32Array(length));
  }

  paint(frame: Framebuffer, picture: Framebuffer, radius: number): void {
    const { sharp, across, blurred, stride, margin } = this;
    const { width, height } = this.size;
    const { data } = picture;
    for (let y = 0, at = 0; y < height; y++) {
      for (let to = (y + margin) * stride, end = at + 4 * width; at < end; at += 4, to += 3) {
        sharp[to] = data[at];
        sharp[to + 1] = data[at + 1];
        sharp[to + 2] = data[at + 2];
      }
    }
    if (this.size.ring && height === 1) this.wrapMargins();
    this.convolve(sharp, across, 3, radius);
    // A picture of one row is not blurred vertically, which would only lose light.
    this.convolve(across, blurred, stride, height > 1 ? radius : 0);
    for (let y = 0, at = 0; y < height; y++) {
      for (let from = (y + margin) * stride, end = at + 4 * width; at < end; at += 4, from += 3) {
        const r = greater(data[at], blurred[from]);
        const g = greater(data[at + 1], blurred[from + 1]);
        const b = greater(data[at + 2], blurred[from + 2]);
        // A halo covers what is beneath only as much as it is bright.
        const alpha = data[at + 3] === 1 ? 1 : greater(greater(data[at + 3], r), greater(g, b));
        if (alpha > 0) over(frame.data, at, r, g, b, alpha);
      }
    }
  }

  /** Fills the margin on each side of a single row with the pixels from its other end. */
  private wrapMargins(): void {
    const { sharp, margin } = this;
    const [start, length] = [margin * this.stride, 3 * this.size.width];
    for (let away = 0; away < 3 * margin; away++) {
      sharp[start + length + away] = sharp[start + (away % length)];
      sharp[start - 1 - away] = sharp[start + length - 1 - (away % length)];
    }
  }

  /** Blurs along one axis, on which neighbours are `step` apart. Each pass over the data adds two taps on each side. */
  private convolve(from: Float32Array, to: Float32Array, step: number, radius: number): void {
    const start = this.margin * this.stride;
    const end = from.length - start;
    // The tent's width follows the radius smoothly, and its weights sum to 1.
    const taps = Math.ceil(radius);
    const total = (2 * taps + 1) * (radius + 1) - taps * (taps + 1);
    const weightAt = (away: number): number => Math.max(0, radius + 1 - away) / total;
    for (let away = 1; away === 1 || away <= taps; away += 2) {
      const [near, far] = [away * step, (away + 1) * step];
      const [nearWeight, farWeight] = [weightAt(away), weightAt(away + 1)];
      const sum = away === 1 ? from : to;
      const sumWeight = away === 1 ? weightAt(0) : 1;
      for (let at = start; at < end; at++) {
        to[at] =
          sumWeight * sum[at] +
          nearWeight * (from[at - near] + from[at + near]) +
          farWeight * (from[at - far] + from[at + far]);
      }
    }
  }
}

/** Faster than `Math.max`, which has to handle NaN and the sign of zero. */
function greater(a: number, b: number): number {
  return a > b ? a : b;
}
