import { srgbToLinear } from '../../graphics/srgb.js';
import { type TileLayout, isChip } from '../tile-layout.js';

/** Up to this level an LED counts as unlit, and neither `minDuty` nor dithering raises it. */
export const UNLIT = 0.01;
/** From this level on, an LED rounds to a duty of 1. */
export const HALF_STEP = 0.5;
/** A level that is meant to reach a limit passes it by this factor, which no rounding error takes back. */
export const HEADROOM = 1.001;

/** A device that applies the gamma itself rounds the bytes below 7 to a duty of 0. */
const FAINTEST_SRGB = 255 * srgbToLinear((7 - HALF_STEP) / 255);

/** The level above which an LED of a tile is lit in every frame. On/off LEDs have to be near the peak as well. */
export function faintestLevelOf(tile: TileLayout, minDuty: number): number {
  const output = isChip(tile) ? undefined : tile.output;
  if (output?.levels === 'srgb') return FAINTEST_SRGB;
  if (minDuty > 0 || tile.grid.threshold !== undefined) return UNLIT;
  return (output?.shownDuties?.findIndex((duty) => duty > 0) ?? 1) - HALF_STEP;
}
