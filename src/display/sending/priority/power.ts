import { sum } from '../../../base/numbers.js';
import type { ChipState } from '../../../chips/chip.js';
import type { PowerLimit } from '../../shading/power-limit.js';
import type { ChipTile } from '../chip-tile.js';
import type { Goal } from '../plan-frame.js';

// Each picture is within the power limit, but a half-sent picture, mixed with the previous one, may not be.

function loadOf(limit: PowerLimit, { layout }: ChipTile, { duties, currentStep, breath }: ChipState): number {
  const lit = breath ? duties.map((duty, led) => (breath.slotOfLed[led] ? 255 : duty)) : duties;
  return limit.loadOf(layout, lit, currentStep);
}

/** The load of all chips once some of them have reached their goals. */
export function loadAfter(
  limit: PowerLimit,
  goals: readonly Goal<ChipTile>[],
  chips: readonly ChipTile[],
): number {
  const states = new Map(goals.map(({ tile, state }) => [tile, state]));
  return sum(chips.map((tile) => loadOf(limit, tile, states.get(tile) ?? tile.shown)));
}

/** Trims the goals, in their order, so that the added light fits `headroom` even if no LED gets darker. */
export function withinHeadroom(
  limit: PowerLimit,
  goals: readonly Goal<ChipTile>[],
  headroom: number,
): Goal<ChipTile>[] {
  const fits = (load: number): boolean => {
    if (load > Math.max(0, headroom)) return false;
    headroom -= Math.max(0, load);
    return true;
  };
  return goals.map(({ tile, state }) => {
    const { shown, layout } = tile;
    const fitsInPlace = (other: ChipState): boolean =>
      fits(loadOf(limit, tile, other) - loadOf(limit, tile, shown));
    if (tile.changesGain(state)) return { tile, state: fitsInPlace(state) ? state : shown };
    const { currentStep } = fitsInPlace({ ...shown, currentStep: state.currentStep }) ? state : shown;
    const duties = state.duties.map((duty, led) =>
      fits((duty - shown.duties[led]) * limit.loadOfStep(layout, led, currentStep))
        ? duty
        : shown.duties[led],
    );
    return { tile, state: { ...state, duties, currentStep } };
  });
}
