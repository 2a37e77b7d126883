import { type CostModel, byteTime, transferTime } from '../bus/cost.js';
import type { Run } from './plan-runs.js';

/** TM2666's start address, which outlives a transfer. Any part may be `UNKNOWN`. */
export interface HeldAddress {
  /** 1: data starts at the two nibbles. 0: it starts at 00h. */
  readonly ads: number;
  readonly high: number;
  readonly low: number;
}

export interface HeldRun extends Run {
  /** What the chip must hold for this run. */
  readonly held: HeldAddress;
}

/** A run that has begun, and may go on to later addresses. */
interface OpenRun extends HeldAddress {
  readonly first: number;
  /** The cost of the plan so far in byte times, less `first`: add the address after the run's last. */
  readonly base: number;
  readonly before: OpenRun | undefined;
  /** Where the run before this one stops. */
  readonly lastBefore: number;
  /** With ADS already clear, a run from 00h needs no command, and can bring a nibble for the next one. */
  readonly carriesNibble: boolean;
}

/** One command rides in front of the data for free; each further one is a transfer of its own. */
function extraCommands({ ads, high, low, carriesNibble }: OpenRun, first: number): number {
  const needed = Number(ads !== 1) + Number(high !== first >> 4) + Number(low !== (first & 15));
  return Math.max(0, needed - (carriesNibble ? 2 : 1));
}

/**
 * The cheapest runs, in ascending order, for a chip whose start address is two held nibbles. A run may begin
 * a little early to share a nibble with its neighbour. Only a few open runs can still win at any address, so
 * the time is linear in the addresses.
 */
export function planHeldRuns(changed: readonly number[], held: HeldAddress, cost: CostModel): HeldRun[] {
  const command = transferTime(1, cost) / byteTime(cost);
  const longest = cost.maxWrite - 1;
  // Starting early can save two commands on the way in and one on the way out.
  const furthestBack = Math.min(Math.floor(3 * command), longest - 1);
  let open: OpenRun[] = [
    { ...held, first: -Infinity, base: 0, before: undefined, lastBefore: -1, carriesNibble: false },
  ];
  let last = -1;

  for (const address of changed) {
    const next = open.filter((run) => run.before && address - run.first < longest);
    const begin = (first: number, before: OpenRun, extra: number, { ads, high, low }: HeldAddress): void => {
      const base = before.base + last + 1 + (1 + extra) * command - first;
      const carriesNibble = ads === 0 && held.ads === 0;
      next.push({ ads, high, low, first, base, before, lastBefore: last, carriesNibble });
    };
    for (let first = address; first >= Math.max(0, address - furthestBack); first--) {
      const before = cheapest(open, (run) => run.base + extraCommands(run, first) * command);
      begin(first, before, extraCommands(before, first), { ads: 1, high: first >> 4, low: first & 15 });
      if (first === 0 && last < 0) begin(0, before, 0, { ...held, ads: 0 });
    }
    open = contenders(next, command, longest);
    last = address;
  }

  const runs: HeldRun[] = [];
  // Among equals, leave ADS set: the next frame will probably want it.
  for (let run = cheapest(open, ({ base, ads }) => base - ads * 1e-6); run.before; run = run.before) {
    const following = run.carriesNibble ? runs.at(-1)?.held : undefined;
    runs.push({ first: run.first, last, held: following ? withNibbleOf(following, run) : run });
    last = run.lastBefore;
  }
  return runs.reverse();
}

function withNibbleOf(wanted: HeldAddress, { ads, high, low }: HeldAddress): HeldAddress {
  return wanted.high === high ? { ads, high, low: wanted.low } : { ads, high: wanted.high, low };
}

function cheapest(runs: readonly OpenRun[], costOf: (run: OpenRun) => number): OpenRun {
  return runs.reduce((best, run) => (costOf(run) < costOf(best) ? run : best));
}

/** Drops each run that another beats even after paying for the commands it may need next. */
function contenders(runs: OpenRun[], command: number, longest: number): OpenRun[] {
  const ceilingOf = ({ base, ads }: OpenRun): number => base + (2 - ads) * command;
  // Under a write limit, only a run that began no earlier is sure to reach as far.
  let ceiling = longest === Infinity ? ceilingOf(cheapest(runs, ceilingOf)) : Infinity;
  runs.sort((a, b) => b.first - a.first || b.ads - a.ads || a.base - b.base);
  return runs.filter((run, index) => {
    const twin = runs[index - 1] as OpenRun | undefined;
    if (run.base >= ceiling || (twin?.first === run.first && twin.ads === run.ads)) return false;
    ceiling = Math.min(ceiling, ceilingOf(run));
    return true;
  });
}
