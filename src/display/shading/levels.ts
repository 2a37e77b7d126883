import { sum } from '../../base/numbers.js';
import type { LedGrid } from '../../chips/chip.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { srgbToLinear } from '../../graphics/srgb.js';
import type { Layout } from '../layout.js';
import { type TileLayout, isChip } from '../tile-layout.js';
import { type TransferCurve, transferOf } from './curve.js';
import { HALF_STEP, HEADROOM, UNLIT, faintestLevelOf } from './faintest.js';
import { switchLevels } from './on-off.js';
import { Sampler } from './sampler.js';

/** All that decides how a picture becomes duties. */
export interface Shading {
  /** One for each tile. */
  readonly samplers: readonly Sampler[];
  readonly transfer: TransferCurve | undefined;
  readonly minDuty: number;
  readonly dither: boolean;
  readonly powerLimit: number | undefined;
}

export function shadingFor({ tiles, width, settings }: Layout, brightness: number): Shading {
  const { gamma, minDuty, dither, powerLimit } = settings;
  const transfer = transferOf(gamma);
  const white = transfer?.(1) ?? 1;
  const samplers = tiles.map((tile) => {
    // No brightness above 0 rounds white to dark. Dithering reaches below half a step, and sees to that itself.
    const faintest = faintestLevelOf(tile, minDuty);
    const least = dither && faintest === HALF_STEP ? UNLIT : faintest;
    return new Sampler(tile, width, srgbToLinear(brightness), white > 0 ? (least * HEADROOM) / white : 0);
  });
  return { samplers, transfer, minDuty, dither, powerLimit };
}

/** The lowest level that still counts as full white on a tile. None does if its curve makes white dark. */
export function whiteLevelOf({ highestCeiling }: Sampler, { transfer }: Shading): number {
  const white = highestCeiling * (transfer?.(1) ?? 1);
  return white > 0 ? white / Math.sqrt(HEADROOM) : Infinity;
}

/** What a picture asks of each LED, as duties before rounding. They are worked out only if they are needed. */
export class Levels {
  private sampled: readonly Float32Array[] | undefined;

  constructor(
    readonly picture: Framebuffer,
    readonly shading: Shading,
  ) {}

  get tiles(): readonly Float32Array[] {
    if (this.sampled) return this.sampled;
    const { samplers, transfer, dither, minDuty } = this.shading;
    this.sampled = samplers.map((sampler) => sampler.levelsOf(this.picture, transfer));
    switchLevels(samplers, this.sampled, dither);
    for (const [index, { tile }] of samplers.entries())
      if (!isChip(tile) && tile.output.shownDuties)
        settleFaint(this.sampled[index], tile.output.shownDuties, minDuty);
    return this.sampled;
  }

  /** The share of these levels that the power limit allows, with the LEDs that `isFull` names at full duty. */
  powerShare(isFull?: (tile: TileLayout, led: number) => boolean): number {
    const { samplers, powerLimit, minDuty } = this.shading;
    if (powerLimit === undefined) return 1;
    const milliamps = samplers.map(({ tile, currentStep }, index) => {
      let duty = 0;
      this.tiles[index].forEach((level, led) => {
        if (isFull?.(tile, led)) duty += 255;
        else if (level > 0) duty += Math.max(Math.round(level), level, minDuty);
      });
      return duty * milliampsPerDuty(tile.grid, currentStep);
    });
    return Math.min(1, powerLimit / sum(milliamps));
  }
}

/** On LEDs of few steps, a level below the first is dark, and has to be seen as such; or `minDuty` raises it. */
function settleFaint(levels: Float32Array, shownDuties: Uint8Array, minDuty: number): void {
  const faintest = shownDuties.findIndex((duty) => duty > 0);
  for (let led = 0; led < levels.length; led++)
    if (levels[led] > UNLIT && levels[led] < faintest - HALF_STEP) levels[led] = minDuty > 0 ? faintest : 0;
}

/** The mean current that one step of one LED's duty draws. */
export function milliampsPerDuty({ currents, scanDuty }: LedGrid, currentStep: number): number {
  return (currents[currentStep] * scanDuty) / 256;
}
