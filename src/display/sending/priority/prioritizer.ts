import { sum } from '../../../base/numbers.js';
import type { Undo } from '../../../chips/checkpoint.js';
import type { PowerLimit } from '../../shading/power-limit.js';
import { ChipTile } from '../chip-tile.js';
import type { Goal } from '../plan-frame.js';
import type { Tile } from '../tile.js';
import { Backlog } from './backlog.js';
import { loadAfter, withinHeadroom } from './power.js';
import { spendBudget } from './spend-budget.js';

const FIRST_PRICE = 1000;

/** What a frame has to work with. Times are in ms. */
export interface FrameBudget {
  readonly now: number;
  /** The time that a tile's wire has, by the cost model. */
  timeFor(tile: Tile): number;
  /** How long the picture is known to stay. */
  staysFor(): number;
}

/** Cuts a frame that does not fit its time on a wire down to what removes the most visible error. */
export class Prioritizer {
  private readonly backlogs = new Map<ChipTile, Backlog>();
  private prices = new Map<number, number>();

  constructor(
    tiles: readonly Tile[],
    private readonly powerLimit: PowerLimit | undefined,
  ) {
    for (const tile of tiles) if (tile instanceof ChipTile) this.backlogs.set(tile, new Backlog(tile));
  }

  /** The goals as far as they fit, and whether that is all of them. */
  fit(goals: readonly Goal[], budget: FrameBudget): { goals: readonly Goal[]; isComplete: boolean } {
    const asked = goals.filter((goal): goal is Goal<ChipTile> => goal.tile instanceof ChipTile);
    const fitted = this.fitPower(asked, budget);
    const granted = new Map(fitted.map(({ tile, state }) => [tile, state]));
    let isComplete = true;
    for (const { tile, state } of asked) {
      const backlog = this.backlogOf(tile);
      const { duties, currentStep } = granted.get(tile) ?? state;
      backlog.settle(state.duties, duties, budget.now);
      isComplete &&= backlog.oldest === Infinity && currentStep === state.currentStep;
    }
    if (fitted.every((goal) => asked.includes(goal))) return { goals, isComplete };
    return { goals: [...goals.filter(({ tile }) => !(tile instanceof ChipTile)), ...fitted], isComplete };
  }

  /** Saves what lasts from one `fit` to the next. */
  save(): Undo {
    const prices = new Map(this.prices);
    const undos = [...this.backlogs.values()].map((backlog) => backlog.save());
    return () => {
      this.prices = prices;
      for (const undo of undos) undo();
    };
  }

  private fitPower(asked: readonly Goal<ChipTile>[], budget: FrameBudget): Goal<ChipTile>[] {
    const { powerLimit } = this;
    const chips = [...this.backlogs.keys()];
    const granted = this.fitWires(asked, budget);
    if (powerLimit === undefined || granted.every((goal) => asked.includes(goal))) return granted;
    // Rounding may take a whole picture a little past the limit, and that must still be reached.
    const limit = Math.max(1, loadAfter(powerLimit, asked, chips)) + 1e-9;
    if (loadAfter(powerLimit, granted, chips) <= limit) return granted;
    const ageOf = ({ tile }: Goal<ChipTile>): number => Math.min(this.backlogOf(tile).oldest, budget.now);
    const oldestFirst = asked.toSorted((a, b) => ageOf(a) - ageOf(b));
    const headroom = limit - loadAfter(powerLimit, [], chips);
    return this.fitWires(withinHeadroom(powerLimit, oldestFirst, headroom), budget);
  }

  private fitWires(goals: readonly Goal<ChipTile>[], budget: FrameBudget): Goal<ChipTile>[] {
    const wires = new Set(goals.map(({ tile }) => tile.wire));
    return [...wires].flatMap((wire) =>
      this.fitWire(
        goals.filter(({ tile }) => tile.wire === wire),
        budget,
      ),
    );
  }

  private fitWire(goals: Goal<ChipTile>[], frame: FrameBudget): Goal<ChipTile>[] {
    const { now } = frame;
    const [{ tile: first }] = goals;
    const budget = frame.timeFor(first);
    const backlogs = goals.map(({ tile, state }) => this.backlogOf(tile).ask(state, now));
    const wholeTime = sum(backlogs.map((backlog) => backlog.wholeTime));
    if (wholeTime <= budget) return goals;
    if (goals.some(({ tile, state }) => tile.changesGain(state))) return changeGains(backlogs, budget);
    const isStill = backlogs.every(({ isUnchanged }) => isUnchanged) || frame.staysFor() >= wholeTime;
    const price = this.prices.get(first.wire) ?? FIRST_PRICE;
    this.prices.set(first.wire, spendBudget({ backlogs, budget, now, isStill, price }));
    // Chips with the largest changes go last, so that those changes show together and closest to the next frame.
    return backlogs
      .map((backlog) => ({ backlog, contrast: backlog.contrast }))
      .sort((a, b) => a.contrast - b.contrast)
      .map(({ backlog }) => backlog);
  }

  private backlogOf(tile: ChipTile): Backlog {
    return this.backlogs.get(tile) as Backlog;
  }
}

/**
 * Duties mean another light under another gain, so a chip takes a new gain with its whole picture. As many chips do
 * so as fit the budget, and at least one. The others keep what they show, whose light is right for their own gain.
 */
function changeGains(backlogs: readonly Backlog[], budget: number): Goal<ChipTile>[] {
  let spent = 0;
  return backlogs.map(({ tile, wanted, wholeTime }) => {
    const changes = tile.changesGain(wanted) && (spent === 0 || spent + wholeTime <= budget);
    if (changes) spent += wholeTime;
    return { tile, state: changes ? wanted : tile.shown };
  });
}
