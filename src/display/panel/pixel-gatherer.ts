import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Point } from '../../graphics/geometry.js';

/**
 * Returns a function that puts the light of all of a light's pixels into its first, which its LEDs show. That gets
 * their average colour at the strength of the brightest, so a thin line is neither lost nor dimmed.
 */
export function pixelGatherer(
  territories: readonly (readonly Point[])[],
  width: number,
): (picture: Framebuffer) => void {
  // For each light with several pixels: their number, and then their offsets.
  const lists = Int32Array.from(
    territories.flatMap((pixels) =>
      pixels.length > 1 ? [pixels.length, ...pixels.map(([x, y]) => 4 * (y * width + x))] : [],
    ),
  );
  return ({ data }) => {
    for (let index = 0; index < lists.length;) {
      const end = index + 1 + lists[index];
      const own = lists[index + 1];
      let red = 0;
      let green = 0;
      let blue = 0;
      let peak = 0;
      for (index++; index < end; index++) {
        const at = lists[index];
        red += data[at];
        green += data[at + 1];
        blue += data[at + 2];
        peak = greatest(data[at], data[at + 1], greatest(data[at + 2], peak, 0));
      }
      if (peak === 0) continue;
      const scale = peak / greatest(red, green, blue);
      data[own] = red * scale;
      data[own + 1] = green * scale;
      data[own + 2] = blue * scale;
    }
  };
}

/** Faster than `Math.max`, which has to handle NaN and the sign of zero. */
function greatest(a: number, b: number, c: number): number {
  return a > b ? (a > c ? a : c) : b > c ? b : c;
}
