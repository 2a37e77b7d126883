import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Animated } from '../animatable.js';
import { type Filter, pictureSource } from './filter.js';

/** Spreads light by a radius in pixels. Each pixel keeps its own where that is brighter, so shapes stay crisp. */
export function glow(radius: Animated<number>): Filter {
  return (inner, stage) => {
    const pictureAt = pictureSource(inner, stage);
    const track = stage.track(radius);
    const [across, halo] = [0, 1].map(() => new Framebuffer(stage.width, stage.height));
    let kernel = { radius: 0, weights: weightsFor(0) };
    return {
      inner,
      draw(frame, time) {
        const now = Math.max(0, track.at(time));
        if (now !== kernel.radius) kernel = { radius: now, weights: weightsFor(now) };
        const picture = pictureAt(time);
        // A single row loses no light to rows that it does not have.
        blurAcross(picture, across, kernel.weights);
        blurDownAndLighten(across, picture, halo, stage.height > 1 ? kernel.weights : Float32Array.of(1));
        frame.draw(halo);
      },
    };
  };
}

/** Half of a tent, from its middle out. The whole sums to 1, and its foot moves smoothly with the radius. */
function weightsFor(radius: number): Float32Array {
  const tent = Array.from({ length: Math.ceil(radius) + 1 }, (_, away) => radius + 1 - away);
  const total = tent.reduce((sum, weight) => sum + 2 * weight, -tent[0]);
  return Float32Array.from(tent, (weight) => weight / total);
}

function blurAcross(
  { data: from, width, height }: Framebuffer,
  { data: to }: Framebuffer,
  weights: Float32Array,
): void {
  const reach = weights.length - 1;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      let r = 0;
      let g = 0;
      let b = 0;
      for (let away = Math.max(-reach, -x), last = Math.min(reach, width - 1 - x); away <= last; away++) {
        const weight = weights[away < 0 ? -away : away];
        r += weight * from[at + 4 * away];
        g += weight * from[at + 4 * away + 1];
        b += weight * from[at + 4 * away + 2];
      }
      to[at] = r;
      to[at + 1] = g;
      to[at + 2] = b;
    }
  }
}

function blurDownAndLighten(
  { data: from, width, height }: Framebuffer,
  { data: sharp }: Framebuffer,
  { data: to }: Framebuffer,
  weights: Float32Array,
): void {
  const reach = weights.length - 1;
  const stride = 4 * width;
  for (let y = 0, at = 0; y < height; y++) {
    const [first, last] = [Math.max(-reach, -y), Math.min(reach, height - 1 - y)];
    for (const end = at + stride; at < end; at += 4) {
      let r = 0;
      let g = 0;
      let b = 0;
      for (let away = first, source = at + first * stride; away <= last; away++, source += stride) {
        const weight = weights[away < 0 ? -away : away];
        r += weight * from[source];
        g += weight * from[source + 1];
        b += weight * from[source + 2];
      }
      if (sharp[at] > r) r = sharp[at];
      if (sharp[at + 1] > g) g = sharp[at + 1];
      if (sharp[at + 2] > b) b = sharp[at + 2];
      to[at] = r;
      to[at + 1] = g;
      to[at + 2] = b;
      // A halo covers what is beneath only as much as it is bright.
      const brightest = r > g ? (r > b ? r : b) : g > b ? g : b;
      to[at + 3] = sharp[at + 3] > brightest ? sharp[at + 3] : brightest;
    }
  }
}
