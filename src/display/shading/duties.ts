import { clamp } from '../../base/numbers.js';
import type { ChipState } from '../../chips/chip.js';
import { greysQuickly } from '../../graphics/simd.js';
import { levelOf } from '../../graphics/srgb.js';
import { isChip } from '../tile-layout.js';
import { UNLIT } from './faintest.js';
import { type Levels, whiteLevelOf } from './levels.js';
import { isOnOff, switchedState } from './on-off.js';

/** Above this duty, one step is too small to see, and dithering would only cost bus time. */
const DIM = 32;
/** An LED that alternates more slowly than this, in Hz, is seen to flicker. */
const FLICKER_FREE = 30;
const MOST_PHASES = 4;

export interface Duties {
  /** One for each tile. */
  readonly tiles: readonly ChipState[];
  /** Whether any LED alternates, so that another frame must follow soon. */
  readonly dithers: boolean;
}

interface Rounding {
  /** Below 1 under a power limit, where duties are rounded down. */
  readonly scale: number;
  readonly minDuty: number;
  /** The frames that a dithering pattern spans; 1 for none. */
  readonly phases: number;
  readonly frameNumber: number;
}

/** Rounds levels into bytes. `fps` is how often frames can be counted on to follow, for dithering. */
export function dutiesOf(levels: Levels, fps: number, frameNumber: number): Duties {
  const { samplers, transfer, minDuty, dither, powerLimit } = levels.shading;
  const isPlain = !transfer && minDuty === 0 && !dither && powerLimit === undefined;
  const phases = dither ? clamp(Math.floor(fps / FLICKER_FREE + 1e-9), 1, MOST_PHASES) : 1;
  const rounding = { scale: levels.powerShare(), minDuty, phases, frameNumber };
  // `doctor` may be left with no tile that answers.
  const evenCeiling = samplers.at(0)?.evenCeiling;
  const greys = isPlain && evenCeiling ? greysQuickly(levels.picture.data, evenCeiling) : undefined;
  let dithers = false;
  const tiles = samplers.map((sampler, index) => {
    const { tile, currentStep } = sampler;
    if (!isChip(tile) && tile.output.levels === 'srgb')
      return { duties: encode(levels.tiles[index], rounding.scale), currentStep };
    if (isOnOff(sampler)) return switchedState(tile.grid, levels.tiles[index], rounding.scale);
    if (greys && sampler.evenCeiling === evenCeiling) return { duties: sampler.pickFrom(greys), currentStep };
    if (isPlain) return { duties: sampler.dutiesOf(levels.picture), currentStep };
    const white = whiteLevelOf(sampler, levels.shading);
    const { duties, alternates } = quantise(levels.tiles[index], tile.grid.columns, white, rounding);
    dithers ||= alternates;
    return { duties, currentStep };
  });
  return { tiles, dithers };
}

/** A level of `white` or more keeps the least light that the phases can give. */
function quantise(
  levels: Float32Array,
  columns: number,
  white: number,
  { scale, minDuty, phases, frameNumber }: Rounding,
): { duties: Uint8Array; alternates: boolean } {
  const duties = Buffer.allocUnsafe(levels.length);
  let alternates = false;
  for (let led = 0; led < levels.length; led++) {
    const least = scale === 1 && levels[led] >= white ? Math.max(minDuty, 1 / phases) : minDuty;
    const level = levels[led] > UNLIT ? Math.max(levels[led], least) : 0;
    if (scale < 1) duties[led] = level * scale;
    else if (phases === 1 || level >= DIM) duties[led] = level + 0.5;
    else {
      const parts = Math.round(level * phases);
      alternates ||= parts % phases !== 0;
      // Neighbours take turns, so that the panel as a whole stays steady.
      const turn = (frameNumber + led + Math.floor(led / columns)) % phases;
      duties[led] = (parts + turn) / phases;
    }
  }
  return { duties, alternates };
}

function encode(levels: Float32Array, scale: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(levels.length);
  for (let led = 0; led < levels.length; led++) bytes[led] = 255 * levelOf((levels[led] * scale) / 255) + 0.5;
  return bytes;
}
