import { indexOfNearest, lastAtOrBefore } from '../../base/numbers.js';
import type { ChipState, LedGrid } from '../../chips/chip.js';
import { levelOf, linearToSrgb, srgbToLinear } from '../../graphics/srgb.js';
import type { Sampler } from './sampler.js';

// LEDs that are only on or off. The chip's dimming stands for the picture's brightest level, so that a fade of
// the whole picture goes down its steps, and each LED is judged against that level.

/** A picture whose peak is under this share of full duty looks nearer to dark than to the lowest of 16 steps. */
const FAINTEST = srgbToLinear(linearToSrgb(1 / 16) / 2);
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((rank) => (rank + 0.5) / 16);

export function isOnOff({ tile }: Sampler): boolean {
  return tile.grid.threshold !== undefined;
}

/** Up to this peak, a tile is dark. */
export function faintestPeakOf({ highestCeiling }: Sampler): number {
  return FAINTEST * highestCeiling;
}

/** A threshold of 1 takes in the levels that only rounding errors tell from the peak. */
export function isSwitchedOn(level: number, peak: number, threshold: number): boolean {
  return level > 0 && levelOf(level / peak) >= Math.min(threshold, 0.9999);
}

/** Changes the levels of such tiles into those that they will really have. All share one peak, so that they match. */
export function switchLevels(
  samplers: readonly Sampler[],
  tiles: readonly Float32Array[],
  dither: boolean,
): void {
  const switched = samplers.flatMap((sampler, index) =>
    isOnOff(sampler) ? { sampler, levels: tiles[index] } : [],
  );
  const peak = Math.max(...switched.map(({ levels }) => Math.max(...levels)));
  for (const { sampler, levels } of switched) {
    const { wiring, grid } = sampler.tile;
    const { currents, currentStep, threshold = 0 } = grid;
    const full = currents[currentStep];
    const lit = (255 * currents[indexOfNearest(currents, (peak / 255) * full)]) / full;
    const isTooFaint = peak <= faintestPeakOf(sampler);
    wiring.forEach((led, index) => {
      if (!led) return;
      const least = dither ? BAYER[(led.y % 4) * 4 + (led.x % 4)] : threshold;
      levels[index] = !isTooFaint && isSwitchedOn(levels[index], peak, least) ? lit : 0;
    });
  }
}

/** Such levels as bits and a step, at `scale` of their light or less. */
export function switchedState(
  { currents, currentStep }: LedGrid,
  levels: Float32Array,
  scale: number,
): ChipState {
  const wanted = (Math.max(...levels) / 255) * currents[currentStep] * scale * (1 + 1e-6);
  const step = Math.max(0, lastAtOrBefore(currents, wanted));
  // A power limit below the lowest step can be kept only by leaving LEDs out.
  const share = Math.min(1, wanted / currents[step]);
  let owed = 0;
  const duties = Uint8Array.from(levels, (level) =>
    level > 0 && Math.floor(owed) < Math.floor((owed += share)) ? 255 : 0,
  );
  return { duties, currentStep: step };
}
