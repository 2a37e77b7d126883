import { createRequire } from 'node:module';
import { Script, createContext } from 'node:vm';
import type { Cost } from '../src/base/budget.js';
import { InputError } from '../src/base/errors.js';
import { MEGABYTE, memoryLimit } from '../src/base/memory.js';
import { clamp, sum } from '../src/base/numbers.js';
import { count } from '../src/base/words.js';

/** What all requested content may take together. Times are in ms. */
export interface BudgetLimits {
  readonly bytes: number;
  readonly decoders: number;
  /** Content whose frames keep taking longer than this is taken off. */
  readonly frameTime: number;
  /** Work that does not yield is cut off after this long. */
  readonly longestHold: number;
  readonly loadTime: number;
}

/** Requested content is over a limit. */
export class OverBudget extends InputError {}

/** Requested content took too long, and would again. */
export class Overrun extends OverBudget {}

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
  private readonly held = new Map<string | symbol, { readonly cost: Cost; holders: number }>();
  private isTiming = false;
  /** When content last held the process up, by `performance.now()`. */
  lastStall = -Infinity;

  constructor(readonly limits = limitsForThisMachine()) {}

  /** Gives the function that gives it back. */
  reserve(what: string, cost: Cost, key: string | symbol = Symbol()): () => void {
    if (!this.held.has(key)) this.refuseIfOver(what, cost);
    const entry = this.held.get(key) ?? { cost, holders: 0 };
    this.held.set(key, entry);
    entry.holders++;
    let isHeld = true;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      entry.holders--;
      if (entry.holders === 0) this.held.delete(key);
    };
  }

  limitTime<T>(what: string, work: () => T): T {
    if (this.isTiming) return work();
    const { longestHold } = this.limits;
    const importing = unloadedModules();
    this.isTiming = true;
    try {
      return runWithTimeout(work, longestHold);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // Work that is cut off runs no `finally`, so a library that it was loading would stay in the cache, half made.
      for (const file of unloadedModules()) if (!importing.includes(file)) delete cache[file];
      throw new Overrun(
        `${what} takes more than ${longestHold} ms, for which the sign would stand still. Make it simpler.`,
      );
    } finally {
      this.isTiming = false;
    }
  }

  private refuseIfOver(what: string, { bytes = 0, decoders = 0 }: Cost): void {
    const { limits } = this;
    const left = (kind: keyof Cost): number =>
      limits[kind] - sum([...this.held.values()].map(({ cost }) => cost[kind] ?? 0));
    const megabytes = (amount: number): string => `${Math.ceil(amount / MEGABYTE)} MB`;
    if (decoders > left('decoders'))
      throw new OverBudget(
        `${what} is over the limit of ${count(limits.decoders, 'video')} in all requests together. Remove one.`,
      );
    if (bytes > left('bytes'))
      throw new OverBudget(
        `${what} needs ${megabytes(bytes)}, and ${megabytes(left('bytes'))} are left of the ${megabytes(limits.bytes)} ` +
          'for all requests together. Make it smaller, or remove a page.',
      );
  }
}

const sandbox: { work?: () => unknown } = createContext({});
const call = new Script('work()');

/** A script's timeout also stops what the script calls, which is the only way to end a loop from outside it. */
function runWithTimeout<T>(work: () => T, timeout: number): T {
  sandbox.work = work;
  try {
    return call.runInContext(sandbox, { timeout }) as T;
  } finally {
    sandbox.work = undefined;
  }
}

const { cache } = createRequire(import.meta.url);

/** Those of an `import()` that is under way are among them, and Node needs to find those again. */
function unloadedModules(): string[] {
  return Object.keys(cache).filter((file) => cache[file]?.loaded === false);
}
