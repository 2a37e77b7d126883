import type { Framebuffer } from '../../graphics/framebuffer.js';
import { MEANT_TO_BE_SEEN } from '../../graphics/srgb.js';
import type { TransferCurve } from './curve.js';
import type { Sampler } from './sampler.js';

/** A channel with this share of the strongest one's light is a part of the pixel's colour. */
const PART_OF_COLOR = 0.2 * (1 - 1e-6);

/** Gives a duty of `least` to each LED that rounding has left below it, if its pixel would go dark or change colour. */
export function keepLit(
  duties: Uint8Array,
  least: number,
  picture: Framebuffer,
  sampler: Sampler,
  transfer: TransferCurve | undefined,
): void {
  const { ceilings, siblings } = sampler;
  for (let led = 0; led < duties.length; led++) {
    if (duties[led] >= least || ceilings[led] === 0) continue;
    const strongest = sampler.strongestAt(picture, led);
    if (strongest === 0) continue;
    const isLit = duties[siblings[led]] >= least || duties[siblings[siblings[led]]] >= least;
    if (!isLit && strongest < MEANT_TO_BE_SEEN) continue;
    const light = sampler.partAt(picture, led, strongest * PART_OF_COLOR);
    // A curve of the user's may make a level dark on purpose.
    if (light > 0 && (!transfer || transfer(light) > 0)) duties[led] = least;
  }
}
