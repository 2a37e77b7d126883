import type { HeldAddress, HeldRun } from './plan-held-runs.js';

/** The commands that need a transfer of their own. */
function commandsBetween(start: HeldAddress, runs: readonly HeldRun[]): number {
  let before = start;
  let commands = 0;
  for (const { held } of runs) {
    commands += Math.max(
      0,
      2 - before.ads - Number(before.high === held.high) - Number(before.low === held.low),
    );
    before = held;
  }
  return commands;
}

/**
 * Reorders runs so that more of them share a nibble with the one before, if that saves a command. The best
 * order is a Hamiltonian path, so this is greedy: it goes on to the neighbour that has the fewest others left.
 */
export function orderHeldRuns(runs: readonly HeldRun[], start: HeldAddress): readonly HeldRun[] {
  const ascending = commandsBetween(start, runs);
  if (runs.length < 2 || ascending === 0 || runs[0].held.ads === 0) return runs;

  const byHigh = Array.from({ length: 16 }, () => new Set<HeldRun>());
  const byLow = Array.from({ length: 16 }, () => new Set<HeldRun>());
  for (const run of runs) for (const set of [byHigh[run.held.high], byLow[run.held.low]]) set.add(run);
  const company = ({ held }: HeldRun): number => byHigh[held.high].size + byLow[held.low].size;

  const left = new Set(runs);
  const ordered: HeldRun[] = [];
  for (let at = start; left.size > 0; at = ordered[ordered.length - 1].held) {
    const neighbours = [...(byHigh[at.high] ?? []), ...(byLow[at.low] ?? [])];
    const [lowest] = left;
    const next = neighbours.reduce(
      (best, run) => (company(run) < company(best) ? run : best),
      neighbours[0] ?? lowest,
    );
    for (const set of [left, byHigh[next.held.high], byLow[next.held.low]]) set.delete(next);
    ordered.push(next);
  }
  return commandsBetween(start, ordered) < ascending ? ordered : runs;
}
