import { sum } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { srgbToLinear } from '../../graphics/srgb.js';
import type { Layout } from '../layout.js';
import { type TileLayout, isSrgb } from '../tile-layout.js';
import { type TransferCurve, transferOf } from './curve.js';
import { isOnOff, switchLevels } from './on-off.js';
import { PowerLimit } from './power-limit.js';
import { Sampler } from './sampler.js';

/** Up to this level an LED counts as unlit, and `minDuty` does not raise it. */
const UNLIT = 0.01;

/** All that decides how a picture becomes duties. */
export interface Shading {
  /** One for each tile. */
  readonly samplers: readonly Sampler[];
  readonly transfer: TransferCurve | undefined;
  readonly minDuty: number;
  readonly dither: boolean;
  readonly powerLimit: PowerLimit | undefined;
}

export function shadingFor(layout: Layout, brightness: number): Shading {
  const { gamma, minDuty, dither } = layout.settings;
  return {
    samplers: layout.tiles.map((tile) => new Sampler(tile, layout.width, srgbToLinear(brightness))),
    transfer: transferOf(gamma),
    minDuty,
    dither,
    powerLimit: PowerLimit.of(layout),
  };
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
    switchLevels(samplers, this.sampled, this.picture, dither);
    for (const [index, sampler] of minDuty > 0 ? samplers.entries() : [])
      if (!isOnOff(sampler) && !isSrgb(sampler.tile)) raiseTo(minDuty, this.sampled[index]);
    return this.sampled;
  }

  /** The highest level, as it would be at full brightness. */
  get peak(): number {
    let peak = 0;
    this.shading.samplers.forEach(({ dimming }, index) => {
      let highest = 0;
      for (const level of this.tiles[index]) if (level > highest) highest = level;
      if (highest > 0) peak = Math.max(peak, highest / dimming.trim);
    });
    return peak;
  }

  /** The share of these levels that the power limit allows. */
  get powerShare(): number {
    return this.shading.powerLimit ? Math.min(1, 1 / this.loadOf(this.tiles)) : 1;
  }

  /** Whether the power limit leaves the picture as it is, even with the LEDs that `isFull` names at full duty. */
  fitsPower(isFull: (tile: TileLayout, led: number) => boolean): boolean {
    const { samplers, powerLimit } = this.shading;
    if (!powerLimit) return true;
    const roundedUp = samplers.map(({ tile }, index) =>
      this.tiles[index].map((level, led) => (isFull(tile, led) ? 255 : Math.ceil(level))),
    );
    return this.loadOf(roundedUp) <= 1;
  }

  private loadOf(tiles: readonly Float32Array[]): number {
    const { samplers, powerLimit } = this.shading;
    return sum(
      samplers.map(({ tile, dimming }, at) => powerLimit?.loadOf(tile, tiles[at], dimming.step) ?? 0),
    );
  }
}

function raiseTo(minDuty: number, levels: Float32Array): void {
  for (let led = 0; led < levels.length; led++)
    levels[led] = levels[led] > UNLIT ? Math.max(levels[led], minDuty) : 0;
}
