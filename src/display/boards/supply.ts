import { sum } from '../../base/numbers.js';
import { type Shading, milliampsPerDuty } from '../shading/levels.js';
import type { Sampler } from '../shading/sampler.js';
import { isChip, sharesOf } from '../tile-layout.js';
import { BOARDS } from './catalogue.js';

/** The mA that a Raspberry Pi's pins have to spare, as a rule of thumb: 5 V is with the official power supply. */
const SPARE_MILLIAMPS = { '3.3 V': 500, '5 V': 1500 };

/** The mA that a tile's LEDs draw when all are fully lit, at the display's brightness. */
export function milliampsAllLit({ tile, currentStep, ceilings }: Sampler): number {
  // A driver that balances white itself leaves the duties their full range.
  const shares = tile.grid.balancesWhite ? sharesOf(tile) : [];
  const duties = Array.from(ceilings, (duty, led) => duty * (shares[led] ?? 1));
  return sum(duties) * milliampsPerDuty(tile.grid, currentStep);
}

/** A warning for the first real board that can draw more than its usual supply gives. A power limit states another. */
export function supplyWarningOf({ samplers, powerLimit }: Shading): string | undefined {
  if (powerLimit !== undefined) return undefined;
  for (const sampler of samplers) {
    const { tile } = sampler;
    const board = isChip(tile) && !tile.emulated && BOARDS.find(({ name }) => name === tile.board);
    if (!board) continue;
    const [drawn, spare] = [Math.round(milliampsAllLit(sampler)), SPARE_MILLIAMPS[board.supply]];
    if (drawn <= spare) continue;
    return (
      `${board.name} draws about ${drawn} mA with every LED lit, and its usual supply, a Raspberry Pi's ` +
      `${board.supply} pin, gives about ${spare}. Lower the current or the brightness, or set powerLimit in a ` +
      'display file to what your supply gives.'
    );
  }
  return undefined;
}
