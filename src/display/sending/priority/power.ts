import { sum } from '../../../base/numbers.js';
import type { ChipState } from '../../../chips/chip.js';
import { milliampsPerDuty } from '../../shading/levels.js';
import type { ChipTile } from '../chip-tile.js';
import type { Goal } from '../plan-frame.js';

// A picture is within the power limit, but a part of it beside the rest of the last one may not be.

function milliampsOf({ layout }: ChipTile, { duties, currentStep, breath }: ChipState): number {
  let total = 0;
  for (let led = 0; led < duties.length; led++) total += breath?.slotOfLed[led] ? 255 : duties[led];
  return total * milliampsPerDuty(layout.grid, currentStep);
}

/** The mA that all chips would draw once some of them have reached their goals. */
export function litAfter(goals: readonly Goal<ChipTile>[], chips: readonly ChipTile[]): number {
  const states = new Map(goals.map(({ tile, state }) => [tile, state]));
  return sum(chips.map((tile) => milliampsOf(tile, states.get(tile) ?? tile.shown)));
}

/** Goals that ask for no more light, first come first served, than `headroom` allows even if nothing gets darker. */
export function withinHeadroom(goals: readonly Goal<ChipTile>[], headroom: number): Goal<ChipTile>[] {
  const fits = (milliamps: number): boolean => {
    if (milliamps > Math.max(0, headroom)) return false;
    headroom -= Math.max(0, milliamps);
    return true;
  };
  return goals.map(({ tile, state }) => {
    const { shown } = tile;
    const moreCurrent =
      milliampsOf(tile, { ...shown, currentStep: state.currentStep }) - milliampsOf(tile, shown);
    const currentStep = fits(moreCurrent) ? state.currentStep : shown.currentStep;
    const perDuty = milliampsPerDuty(tile.layout.grid, currentStep);
    const duties = state.duties.map((duty, led) =>
      fits((duty - shown.duties[led]) * perDuty) ? duty : shown.duties[led],
    );
    return { tile, state: { ...state, duties, currentStep } };
  });
}
