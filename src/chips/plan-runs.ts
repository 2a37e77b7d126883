import { type CostModel, byteTime, transferTime, transfersTime } from '../bus/cost.js';

type Addresses = readonly number[] | Uint8Array;

const STRIDE = 8;

/** Addresses `first` to `last`, written in one auto-increment transfer. */
export interface Run {
  readonly first: number;
  readonly last: number;
}

export function runsTime(runs: readonly Run[], cost: CostModel): number {
  let bytes = 0;
  for (const { first, last } of runs) bytes += last - first + 2;
  return transfersTime(runs.length, bytes, cost);
}

/** The widest gap that is cheaper to write through than to skip with a new transfer. */
function widestBridge(cost: CostModel): number {
  return transferTime(1, cost) / byteTime(cost);
}

/** The cheapest runs that cover the first `count` of the ascending `changed` addresses, in linear time. */
export function planRuns(changed: Addresses, cost: CostModel, count = changed.length): Run[] {
  const widest = widestBridge(cost);
  const runs: Run[] = [];
  // No cheapest plan crosses a wider gap, so the stretches between such gaps are planned apart.
  for (let from = 0, to = 0; to < count; to++) {
    // A stride whose gaps add up to no more than that has no wider one, which spares a fade most of the scan.
    while (to + STRIDE < count && changed[to + STRIDE] - changed[to] - STRIDE <= widest) to += STRIDE;
    if (to + 1 < count && changed[to + 1] - changed[to] - 1 <= widest) continue;
    if (changed[to] - changed[from] + 2 <= cost.maxWrite)
      runs.push({ first: changed[from], last: changed[to] });
    else runs.push(...splitStretch(changed.slice(from, to + 1), cost));
    from = to + 1;
  }
  return runs;
}

/**
 * Cuts a stretch that is too long for one write. `best[n]` is the least cost, in byte times, of the first n
 * addresses; `starts` is a sliding-window minimum over the addresses where the last run may begin.
 */
function splitStretch(changed: Addresses, cost: CostModel): Run[] {
  const overhead = widestBridge(cost);
  const best = [0];
  const startOf: number[] = [];
  const starts: number[] = [];
  const costOfStarting = (index: number): number => best[index] - changed[index];
  let oldest = 0;
  changed.forEach((address, index) => {
    while (starts.length > oldest && costOfStarting(starts[starts.length - 1]) >= costOfStarting(index))
      starts.pop();
    starts.push(index);
    while (address - changed[starts[oldest]] + 2 > cost.maxWrite) oldest++;
    startOf[index] = starts[oldest];
    best[index + 1] = costOfStarting(starts[oldest]) + address + 1 + overhead;
  });
  const runs: Run[] = [];
  for (let index = changed.length - 1; index >= 0; index = startOf[index] - 1) {
    runs.push({ first: changed[startOf[index]], last: changed[index] });
  }
  return runs.reverse();
}

/**
 * The same for RAM whose pointer wraps at `size`. Addresses in the result may pass `size`, and stand for
 * their remainder.
 */
export function planWrappingRuns(changed: readonly number[], size: number, cost: CostModel): Run[] {
  if (changed.length === 0) return [];
  const openedAt = (cut: number): Run[] =>
    planRuns([...changed.slice(cut), ...changed.slice(0, cut).map((address) => address + size)], cost);
  const gaps = changed.map(
    (address, index) => address - (changed[index - 1] ?? changed[changed.length - 1] - size) - 1,
  );
  const widest = Math.max(...gaps);
  let best = openedAt(gaps.indexOf(widest));
  if (widest >= widestBridge(cost) || best.length === 1) return best;
  // The write limit forces cuts, and one of them lies within a write's length of the first address.
  for (let cut = 0; cut < changed.length && cut < cost.maxWrite; cut++) {
    const runs = openedAt(cut);
    if (runsTime(runs, cost) < runsTime(best, cost)) best = runs;
  }
  return best;
}
