import type { BreathProgram } from '../../chips/breath-program.js';
import type { ChipState } from '../../chips/chip.js';
import type { Duties } from '../shading/duties.js';
import type { TileLayout } from '../tile-layout.js';
import type { Dispatcher } from './dispatcher.js';
import type { Job, Tile } from './tile.js';

/** The breath that each chip should be running, for those that should. */
export type BreathPrograms = ReadonlyMap<TileLayout, BreathProgram>;

export const NO_BREATHS: BreathPrograms = new Map();

/** A state that a tile is to be brought to. */
export interface Goal<T extends Tile = Tile> {
  readonly tile: T;
  readonly state: ChipState;
}

/** A frame's duties and breaths, tile by tile. A tile that is not ready skips the frame. */
export function goalsOf(
  tiles: readonly Tile[],
  duties: Duties,
  breaths: BreathPrograms,
  dispatcher: Dispatcher,
  now: number,
): Goal[] {
  const goals: Goal[] = [];
  tiles.forEach((tile, index) => {
    if (!dispatcher.isReady(tile, now)) return;
    const breath = breaths.get(tile.layout);
    goals.push({ tile, state: breath ? { ...duties.tiles[index], breath } : duties.tiles[index] });
  });
  return goals;
}

export function jobsFor(goals: readonly Goal[], now: number): Job[] {
  const jobs: Job[] = [];
  for (const { tile, state } of goals) {
    const job = tile.plan(state, now);
    if (job) jobs.push(job);
  }
  return jobs;
}
