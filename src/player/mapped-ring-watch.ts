import { RING_ADVICE, mappedRingOf } from '../display/ring.js';
import type { TileLayout } from '../display/tile-layout.js';
import type { Framebuffer } from '../graphics/framebuffer.js';

/** In linear light. A picture is checked if it reaches BRIGHT. The LEDs miss it if they get less than MISSED of that. */
const [BRIGHT, MISSED] = [0.2, 0.25];

/**
 * For LEDs that a map lays out as a ring, returns a check of each picture. It suggests `ring` once, when the light
 * falls in the empty middle. Scenes that fill the display work on such a map, and get no warning.
 */
export function mappedRingWatch(
  tiles: readonly TileLayout[],
  warn: (message: string) => void,
): ((picture: Framebuffer) => void) | undefined {
  const pixels = mappedRingOf(tiles);
  if (!pixels) return undefined;
  let hasWarned = false;
  return ({ data, width }) => {
    if (hasWarned) return;
    const lightAt = (at: number): number => Math.max(data[at], data[at + 1], data[at + 2]);
    let brightest = 0;
    for (let at = 0; at < data.length; at += 4) brightest = Math.max(brightest, lightAt(at));
    hasWarned =
      brightest >= BRIGHT && pixels.every(([x, y]) => lightAt(4 * (y * width + x)) < MISSED * brightest);
    if (hasWarned)
      warn(`The map lays the LEDs out as a ring, and the scene's light misses them. ${RING_ADVICE}`);
  };
}
