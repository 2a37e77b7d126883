import type { Cost } from '../src/base/budget.js';
import { InputError } from '../src/base/errors.js';
import { MEGABYTE, memoryLimit } from '../src/base/memory.js';
import { clamp, sum } from '../src/base/numbers.js';
import { count } from '../src/base/words.js';
import { collectGarbage } from './collect-garbage.js';
import { TimeoutError } from './run-with-timeout.js';
import { TimeSlices } from './time-slices.js';

/** What all requested content may take together. Times are in ms. */
export interface BudgetLimits {
  readonly bytes: number;
  readonly decoders: number;
  /** Content whose frames keep taking longer than this is taken off. */
  readonly frameTime: number;
  /** Work that does not yield is cut off after this long. Two slowest frames fit in it, for a transition. */
  readonly longestHold: number;
  readonly loadTime: number;
}

/** One request's content. It replaces any other of its `place`, such as `page weather`. */
export interface Owner {
  readonly place: string | undefined;
}

/** Requested content is over a limit. */
export class OverBudget extends InputError {}

/** Requested content took too long, and would again. */
export class Overrun extends OverBudget {}

/** Garbage may go over the budget by this share of it, so that a full sign does not collect at every request. */
const GARBAGE_SHARE = 0.1;

/** The CPU time that Node and ledloom take to start on a desktop, with a margin. Slower machines get longer limits. */
const USUAL_START_UP = 300;
const startUp = process.cpuUsage().user / 1000;

export function limitsForThisMachine(): BudgetLimits {
  const memory = memoryLimit();
  const slowness = clamp(startUp / USUAL_START_UP, 1, 20);
  return {
    bytes: Math.min(0.35 * memory, 2048 * MEGABYTE),
    decoders: clamp(Math.floor(memory / (256 * MEGABYTE)), 1, 8),
    frameTime: 50 * slowness,
    longestHold: Math.round(110 * slowness),
    loadTime: 20_000 * slowness,
  };
}

/** The account of what requested content holds, and the stopwatch on what it does. */
export class SharedBudget {
  private readonly held = new Map<
    string | symbol,
    { readonly cost: Cost; readonly owner?: Owner; holders: number }
  >();
  /** Bytes that have been given back, and that V8 may not have freed yet. */
  private garbage = 0;
  readonly slices: TimeSlices;

  constructor(
    now: () => number,
    readonly limits = limitsForThisMachine(),
  ) {
    this.slices = new TimeSlices(limits.longestHold, now);
  }

  /** Gives the function that gives it back. */
  reserve(what: string, cost: Cost, key: string | symbol = Symbol(), owner?: Owner): () => void {
    if (!this.held.has(key)) {
      this.refuseIfOver(what, cost, owner);
      this.makeRoomFor(cost);
    }
    const entry = this.held.get(key) ?? { cost, owner, holders: 0 };
    this.held.set(key, entry);
    entry.holders++;
    let isHeld = true;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      entry.holders--;
      if (entry.holders > 0) return;
      this.held.delete(key);
      this.garbage += entry.cost.bytes ?? 0;
    };
  }

  /** For a step of loading, which has only one try and so gets a whole slice. */
  limitTime<T>(what: string, work: () => T): T {
    const { longestHold } = this.limits;
    try {
      return this.slices.run(work, longestHold);
    } catch (error) {
      if (!(error instanceof TimeoutError)) throw error;
      throw new Overrun(
        `${what} takes more than ${longestHold} ms, for which the sign would stand still. Make it simpler.`,
      );
    }
  }

  private left(kind: keyof Cost): number {
    return this.limits[kind] - sum([...this.held.values()].map(({ cost }) => cost[kind] ?? 0));
  }

  /** They go once their successor has loaded. Its bytes have to fit beside theirs, since memory has no such slack. */
  private decodersReplacedBy(successor: Owner | undefined): number {
    const replaced = [...this.held.values()].filter(
      ({ owner }) => owner !== successor && owner?.place !== undefined && owner.place === successor?.place,
    );
    return sum(replaced.map(({ cost }) => cost.decoders ?? 0));
  }

  /** V8 may keep several replaced pictures before it frees one, which would take the process far over the budget. */
  private makeRoomFor({ bytes = 0 }: Cost): void {
    if (bytes + this.garbage <= this.left('bytes') + GARBAGE_SHARE * this.limits.bytes) return;
    collectGarbage();
    this.garbage = 0;
  }

  private refuseIfOver(what: string, { bytes = 0, decoders = 0 }: Cost, owner: Owner | undefined): void {
    const { limits } = this;
    const megabytes = (amount: number): string => `${Math.ceil(amount / MEGABYTE)} MB`;
    if (decoders > this.left('decoders') + this.decodersReplacedBy(owner))
      throw new OverBudget(
        `${what} is over the limit of ${count(limits.decoders, 'video')} in all requests together. Remove one.`,
      );
    if (bytes > this.left('bytes'))
      throw new OverBudget(
        `${what} needs ${megabytes(bytes)}, and ${megabytes(this.left('bytes'))} are left of the ${megabytes(limits.bytes)} ` +
          'for all requests together. Make it smaller, or remove a page.',
      );
  }
}
