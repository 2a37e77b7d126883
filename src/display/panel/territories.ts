import type { Point, Size } from '../../graphics/geometry.js';
import { type Outline, boxOf, distanceTo } from '../../graphics/outline.js';
import { type Placement, SIDE } from './pixel-grid.js';

/**
 * Shares out the pixels that have no light of their own. Each goes to the nearest light that reaches it. Returns each
 * light's pixels, its own first. `taken` has the keys of the pixels of matrices.
 */
export function territoriesOf(
  lights: readonly { readonly outlines: readonly Outline[]; readonly reach: number }[],
  { origin, pitch, pixels }: Placement,
  { width, height }: Size,
  taken: ReadonlySet<number>,
): Point[][] {
  const owners = new Int32Array(width * height).fill(-1);
  const distances = new Float64Array(width * height).fill(Infinity);
  for (const [x, y] of pixels) distances[y * width + x] = -Infinity;
  for (const key of taken) distances[Math.floor(key / SIDE) * width + (key % SIDE)] = -Infinity;

  lights.forEach(({ outlines, reach }, light) => {
    const box = boxOf(outlines);
    const [[left, right], [top, bottom]] = [width, height].map((length, axis) => [
      Math.max(0, Math.ceil((box[axis] - reach - origin[axis]) / pitch[axis])),
      Math.min(length - 1, (box[axis] + box[axis + 2] + reach - origin[axis]) / pitch[axis]),
    ]);
    for (let y = top; y <= bottom; y++) {
      for (let x = left, at = y * width + left; x <= right; x++, at++) {
        const distance = distanceTo(outlines, origin[0] + x * pitch[0], origin[1] + y * pitch[1]);
        if (distance <= reach && distance < distances[at]) [distances[at], owners[at]] = [distance, light];
      }
    }
  });

  const territories = pixels.map((pixel) => [pixel]);
  owners.forEach((light, at) => territories[light]?.push([at % width, Math.floor(at / width)]));
  return territories;
}
