import { indexOfNearest, lastAtOrBefore } from '../../base/numbers.js';
import type { ChipState, LedGrid } from '../../chips/chip.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { otsuThreshold, percentile } from '../../graphics/histogram.js';
import { MEANT_TO_BE_SEEN, levelOf, lightOf, linearToSrgb, srgbToLinear } from '../../graphics/srgb.js';
import { keepLit } from './keep-lit.js';
import type { Sampler } from './sampler.js';

// LEDs that are only on or off. The chip's dimming stands for the picture's brightest level, so that a fade of
// the whole picture goes down its steps, and each LED is judged against the picture's bright part.

/** A picture whose peak is under this share of full light looks nearer to dark than to the lowest of 16 steps. */
const FAINTEST = srgbToLinear(linearToSrgb(1 / 16) / 2);
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((rank) => (rank + 0.5) / 16);
/** This share of a picture's bright part may be highlights, which do not set the threshold. */
const HIGHLIGHTS = 0.1;
const BINS = 32;
/** Lets a threshold of 1 take in the levels that only rounding errors tell from the peak. */
const NEARLY = 0.9999;

interface SwitchedTile {
  readonly sampler: Sampler;
  readonly levels: Float32Array;
}

export function isOnOff({ tile }: Sampler): boolean {
  return tile.grid.threshold !== undefined;
}

/** Changes the levels of such tiles into those that they will really have. All are judged alike, so that they match. */
export function switchLevels(
  samplers: readonly Sampler[],
  tiles: readonly Float32Array[],
  picture: Framebuffer,
  dither: boolean,
): void {
  if (!samplers.some(isOnOff)) return;
  const switched = samplers
    .map((sampler, index) => ({ sampler, levels: tiles[index] }))
    .filter(({ sampler }) => isOnOff(sampler));
  let peak = 0;
  for (const { levels } of switched) for (const level of levels) if (level > peak) peak = level;
  const isFaint = peak <= FAINTEST * 255 * switched[0].sampler.dimming.trim;
  const reference = isFaint ? Infinity : dither ? peak : brightPartOf(switched, peak);
  const byLevel = switched.map((tile) => switchesOf(tile, reference, dither));
  // A pattern, or a threshold that the user has raised, leaves LEDs dark on purpose.
  const keepsAllColors =
    !dither && switched.every(({ sampler }) => (sampler.tile.grid.threshold ?? 0) <= 0.5);
  const keeps = isFaint || (keepsAllColors && hasDarkGround(switched, byLevel, picture));

  switched.forEach(({ sampler, levels }, index) => {
    const switches = byLevel[index];
    if (keeps) keepLit(switches, 1, picture, sampler, undefined);
    const { currents, currentStep } = sampler.tile.grid;
    const full = currents[currentStep];
    const lit = (255 * currents[indexOfNearest(currents, (peak / 255) * full)]) / full;
    for (let led = 0; led < levels.length; led++) levels[led] = switches[led] * lit;
  });
}

/** The level of the picture's bright part, as Otsu's method finds it, without its highlights. */
function brightPartOf(tiles: readonly SwitchedTile[], peak: number): number {
  const counts = new Uint32Array(BINS + 1);
  for (const { sampler, levels } of tiles) {
    for (let led = 0; led < levels.length; led++)
      if (sampler.ceilings[led] > 0) counts[Math.round(levelOf(levels[led] / peak) * BINS)]++;
  }
  counts.fill(0, 0, otsuThreshold(counts));
  return peak * lightOf(percentile(counts, 1 - HIGHLIGHTS) / BINS);
}

function switchesOf({ sampler, levels }: SwitchedTile, reference: number, dither: boolean): Uint8Array {
  const { wiring, grid } = sampler.tile;
  const plain = lightOf(grid.threshold ?? 0);
  const switches = new Uint8Array(levels.length);
  for (let index = 0; index < levels.length; index++) {
    const led = wiring[index];
    if (!led || levels[index] === 0) continue;
    const least = dither ? lightOf(BAYER[(led.y % 4) * 4 + (led.x % 4)]) : plain;
    switches[index] = Number(levels[index] >= least * reference * NEARLY);
  }
  return switches;
}

/** Without one, as in white words on blue, lighting every strong colour would leave no picture at all. */
function hasDarkGround(
  tiles: readonly SwitchedTile[],
  switches: readonly Uint8Array[],
  picture: Framebuffer,
): boolean {
  return tiles.some(({ sampler }, index) =>
    switches[index].some(
      (isOn, led) =>
        !isOn && sampler.ceilings[led] > 0 && sampler.strongestAt(picture, led) < MEANT_TO_BE_SEEN,
    ),
  );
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
  const duties = new Uint8Array(levels.length);
  for (let led = 0, owed = 0; led < levels.length; led++) {
    if (levels[led] === 0) continue;
    if (Math.floor(owed) < Math.floor(owed + share)) duties[led] = 255;
    owed += share;
  }
  return { duties, currentStep: step };
}
