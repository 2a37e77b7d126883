import { sum } from '../../base/numbers.js';
import type { ChipState } from '../../chips/chip.js';
import { milliampsOfLeds, usualSupplyOf } from '../boards/supply.js';
import type { Layout } from '../layout.js';
import type { TileLayout } from '../tile-layout.js';

/** What the LEDs may draw. A load is a share of that, so 1 is the limit. */
export class PowerLimit {
  /** For each LED of a limited tile, the load of one step of its duty, at the current of full brightness. */
  private readonly loads = new Map<TileLayout, readonly number[]>();

  /** Unless the display states one, real boards share their usual supply. It is `undefined` if that is enough. */
  static of({ tiles, settings }: Layout): PowerLimit | undefined {
    const limit = new PowerLimit();
    let allLit = 0;
    for (const tile of tiles) {
      const supply = settings.powerLimit ?? usualSupplyOf(tile)?.milliamps;
      if (supply === undefined) continue;
      const loads = milliampsOfLeds(tile).map((milliamps) => milliamps / 255 / supply);
      limit.loads.set(tile, loads);
      const { balancesWhite } = tile.grid;
      const shares = tile.wiring.map((led) => (led && !balancesWhite && tile.whiteBalance[led.channel]) || 1);
      allLit += sum(loads.map((load, led) => load * Math.ceil(255 * shares[led])));
    }
    return settings.powerLimit !== undefined || allLit > 1 ? limit : undefined;
  }

  loadOf(tile: TileLayout, duties: ArrayLike<number>, currentStep: number): number {
    const loads = this.loads.get(tile) ?? [];
    let load = 0;
    for (let led = 0; led < loads.length; led++) load += loads[led] * duties[led];
    return load * currentShare(tile, currentStep);
  }

  /** The load of one step of one LED's duty. */
  loadOfStep(tile: TileLayout, led: number, currentStep: number): number {
    return (this.loads.get(tile)?.[led] ?? 0) * currentShare(tile, currentStep);
  }

  /** Lowers duties that rounding has taken past the limit. What is lit stays lit, if the limit allows that. */
  enforce(tiles: readonly TileLayout[], states: readonly ChipState[]): void {
    const loadWith = (dutiesOf: (state: ChipState, tile: TileLayout) => ArrayLike<number>): number =>
      sum(tiles.map((tile, at) => this.loadOf(tile, dutiesOf(states[at], tile), states[at].currentStep)));
    const whole = loadWith(({ duties }) => duties);
    if (whole <= 1) return;
    const hasPwm = ({ grid }: TileLayout): boolean => grid.threshold === undefined;
    const loadAtMost = (most: number): number =>
      loadWith(({ duties }, tile) => (hasPwm(tile) ? duties.map((duty) => Math.min(duty, most)) : duties));
    const least = loadAtMost(1) <= 1 ? 1 : 0;
    const fixed = loadAtMost(least);
    const share = Math.max(0, (1 - fixed) / (whole - fixed));
    tiles.forEach((tile, at) => {
      if (!hasPwm(tile) || tile.grid.scanDuty === 0 || !this.loads.has(tile)) return;
      const { duties } = states[at];
      for (let led = 0; led < duties.length; led++)
        if (duties[led] > least) duties[led] = least + (duties[led] - least) * share;
    });
  }
}

function currentShare({ grid }: TileLayout, step: number): number {
  return grid.currents[step] / grid.currents[grid.currentStep];
}
