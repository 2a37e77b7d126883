import { over } from '../../graphics/framebuffer.js';
import type { Point, Size } from '../../graphics/geometry.js';
import type { Animated } from '../motion/animatable.js';
import { type Filter, pictureSource } from './filter.js';

/** An axis, or the parts of a kaleidoscope. */
export type Mirroring = 'x' | 'y' | 'both' | number;

/** Copies the left half onto the right, the top onto the bottom, or one wedge all round. */
export function mirror(how: Animated<Mirroring>): Filter {
  return (inner, stage) => {
    const pictureAt = pictureSource(inner, stage);
    const track = stage.track(how);
    let table: { mirroring: Mirroring; sources: Uint32Array } | undefined;
    return {
      inner,
      draw({ data }, time) {
        const mirroring = track.at(time);
        if (mirroring !== table?.mirroring) table = { mirroring, sources: sourcesOf(mirroring, stage) };
        const { sources } = table;
        const { data: picture } = pictureAt(time);
        for (let pixel = 0; pixel < sources.length; pixel++) {
          const from = sources[pixel];
          const alpha = picture[from + 3];
          if (alpha !== 0) over(data, 4 * pixel, picture[from], picture[from + 1], picture[from + 2], alpha);
        }
      },
    };
  };
}

/** For each pixel, where in the picture's data it takes its light from. */
function sourcesOf(mirroring: Mirroring, size: Size): Uint32Array {
  const { width, height } = size;
  return Uint32Array.from({ length: width * height }, (_, pixel) => {
    const [x, y] = sourceOf([pixel % width, Math.floor(pixel / width)], mirroring, size);
    return 4 * (y * width + x);
  });
}

function sourceOf([x, y]: Point, mirroring: Mirroring, { width, height }: Size): Point {
  if (typeof mirroring !== 'number')
    return [
      mirroring === 'y' ? x : Math.min(x, width - 1 - x),
      mirroring === 'x' ? y : Math.min(y, height - 1 - y),
    ];
  // A single row has no angles, so its parts lie along it.
  if (height === 1) return [Math.floor(folded(x + 0.5, width / mirroring / 2)), 0];
  const [centreX, centreY] = [(width - 1) / 2, (height - 1) / 2];
  const radius = Math.hypot(x - centreX, y - centreY);
  // The wedge that is copied starts at the top, and opens to the left.
  const angle = folded(Math.abs(Math.atan2(x - centreX, centreY - y)), Math.PI / mirroring);
  // Rounding errors are cut off first, or pixels that mirror each other could get different sources.
  const nearest = (position: number, last: number): number =>
    Math.ceil(Number(folded(position, last).toFixed(6)) - 0.5);
  return [
    nearest(centreX - radius * Math.sin(angle), width - 1),
    nearest(centreY - radius * Math.cos(angle), height - 1),
  ];
}

/** Reflects a value to and fro between 0 and `limit`. */
function folded(value: number, limit: number): number {
  return limit === 0 ? 0 : limit - Math.abs((Math.abs(value) % (2 * limit)) - limit);
}
