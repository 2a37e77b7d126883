import type { ChipState } from '../../chips/chip.js';
import { greysQuickly } from '../../graphics/simd.js';
import { levelOf } from '../../graphics/srgb.js';
import { type TileLayout, isChip, isSrgb } from '../tile-layout.js';
import { type Dimming, dimmingUnder, leastDutyOf } from './dimming.js';
import { keepLit } from './keep-lit.js';
import type { Levels } from './levels.js';
import { isOnOff, switchedState } from './on-off.js';
import type { Sampler } from './sampler.js';

/** From this duty up, one step is too small to see. So neither dithering nor a lower current would gain anything. */
export const BRIGHT = 32;
/** A device that applies the gamma itself rounds the bytes below this to a duty of 0. */
const LEAST_SRGB_BYTE = 7;

export interface Duties {
  /** One for each tile. */
  readonly tiles: readonly ChipState[];
  /** Whether any LED alternates, so that another frame must follow soon. */
  readonly dithers: boolean;
}

export interface Rounding {
  /** Below 1 under a power limit, where duties are rounded down. */
  readonly powerShare: number;
  /** How many times the duties go up, and the current down, as far as each chip's current can. */
  readonly gain: number;
  /** The frames that a dithering pattern spans; 1 for none. */
  readonly phases: number;
  readonly frameNumber: number;
}

/** Rounds levels into bytes. */
export function dutiesOf(levels: Levels, rounding: Rounding): Duties {
  const { picture, shading } = levels;
  const { samplers, transfer, minDuty, powerLimit } = shading;
  const { powerShare, gain, phases } = rounding;
  const isPlain = !transfer && minDuty === 0 && phases === 1 && powerShare === 1 && gain === 1;
  // `doctor` may be left with no tile that answers.
  const evenCeiling = samplers.at(0)?.evenCeiling;
  const greys = isPlain && evenCeiling ? greysQuickly(picture.data, evenCeiling) : undefined;
  const isDirect = ({ dimming }: Sampler): boolean => isPlain && dimming.stepBelow === 0;
  let dithers = false;

  const roundTile = (sampler: Sampler, index: number): ChipState => {
    const { tile, dimming } = sampler;
    const currentStep = dimming.step;
    if (isSrgb(tile)) return { duties: encode(levels.tiles[index], powerShare), currentStep };
    if (isDirect(sampler)) {
      const isPicked = greys && sampler.evenCeiling === evenCeiling;
      return { duties: isPicked ? sampler.pickFrom(greys) : sampler.dutiesOf(picture), currentStep };
    }
    const lowered = gain > 1 ? dimmingUnder(tile.grid, dimming, gain) : dimming;
    const ownGain = tile.grid.currents[currentStep] / tile.grid.currents[lowered.step];
    const { duties, alternates } = quantise(
      levels.tiles[index],
      tile.grid.columns,
      ownGain,
      lowered,
      rounding,
    );
    dithers ||= alternates;
    return { duties, currentStep: lowered.step, gain: ownGain };
  };

  const tiles = samplers.map((sampler, index) => {
    const { tile, dimming } = sampler;
    if (isOnOff(sampler)) return switchedState(tile.grid, levels.tiles[index], powerShare);
    const state = roundTile(sampler, index);
    const least = leastLitOf(tile);
    if (least > 1 && !isSrgb(tile)) settleFaint(state.duties, least, minDuty > 0);
    // At full brightness, another host gets the picture's exact bytes, and does its own rounding.
    const isSafe = isSrgb(tile)
      ? dimming.trim === 1
      : isDirect(sampler) && least === 1 && !sampler.mayHaveLost;
    if (!isSafe) keepLit(state.duties, least, picture, sampler, transfer);
    return state;
  });
  powerLimit?.enforce(
    samplers.map(({ tile }) => tile),
    tiles,
  );
  return { tiles, dithers };
}

/** The lowest byte that lights an LED of a tile. */
function leastLitOf(tile: TileLayout): number {
  if (isChip(tile)) return 1;
  return isSrgb(tile) ? LEAST_SRGB_BYTE : (tile.output.shownDuties?.findIndex((duty) => duty > 0) ?? 1);
}

/** On LEDs of few steps, a duty below the first is dark, and has to be seen as such; or `minDuty` raises it. */
function settleFaint(duties: Uint8Array, least: number, raises: boolean): void {
  for (let led = 0; led < duties.length; led++)
    if (duties[led] > 0 && duties[led] < least) duties[led] = raises ? least : 0;
}

function quantise(
  levels: Float32Array,
  columns: number,
  gain: number,
  dimming: Dimming,
  { powerShare, phases, frameNumber }: Rounding,
): { duties: Uint8Array; alternates: boolean } {
  const duties = Buffer.allocUnsafe(levels.length);
  let alternates = false;
  for (let led = 0; led < levels.length; led++) {
    const level = levels[led] > 0 ? levels[led] * gain : 0;
    if (powerShare < 1) duties[led] = level * powerShare;
    else if (phases > 1 && level < BRIGHT) {
      const parts = Math.round(level * phases);
      alternates ||= parts % phases !== 0;
      // Neighbours take turns, so that the panel as a whole stays steady.
      const turn = (frameNumber + led + Math.floor(led / columns)) % phases;
      duties[led] = (parts + turn) / phases;
    } else if (dimming.stepBelow === 0) duties[led] = level + 0.5;
    else duties[led] = Math.max(level + 0.5, leastDutyOf(level, dimming));
  }
  return { duties, alternates };
}

function encode(levels: Float32Array, scale: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(levels.length);
  for (let led = 0; led < levels.length; led++) bytes[led] = 255 * levelOf((levels[led] * scale) / 255) + 0.5;
  return bytes;
}
