import type { BreathProgram } from '../../chips/breath-program.js';
import type { Duties } from '../shading/duties.js';
import type { TileLayout } from '../tile-layout.js';
import type { Dispatcher } from './dispatcher.js';
import type { Job, Tile } from './tile.js';

/** The breath that each chip should be running, for those that should. */
export type BreathPrograms = ReadonlyMap<TileLayout, BreathProgram>;

export const NO_BREATHS: BreathPrograms = new Map();

/** The jobs that bring the tiles to their duties and breaths. A tile that is not ready sits the frame out. */
export function planFrame(
  tiles: readonly Tile[],
  duties: Duties,
  breaths: BreathPrograms,
  dispatcher: Dispatcher,
): Job[] {
  const now = dispatcher.now();
  const jobs: Job[] = [];
  tiles.forEach((tile, index) => {
    if (!dispatcher.isReady(tile, now)) return;
    const breath = breaths.get(tile.layout);
    const job = tile.plan(breath ? { ...duties.tiles[index], breath } : duties.tiles[index], now);
    if (job) jobs.push(job);
  });
  return jobs;
}
