import type { Cost } from '../src/base/budget.js';
import { InputError } from '../src/base/errors.js';
import { MEGABYTE, memoryLimit } from '../src/base/memory.js';
import { clamp, sum } from '../src/base/numbers.js';
import { count } from '../src/base/words.js';

/** The limits that depend on the machine. Times are in ms. */
export interface BudgetLimits {
  /** For all requests together, as is `videos`. */
  readonly bytes: number;
  readonly videos: number;
  /** Content whose frames keep taking longer than this is taken off. */
  readonly frameTime: number;
  readonly loadTime: number;
}

/** One request's content. It replaces any other content with the same `place`, such as `page weather`. */
export interface Owner {
  readonly place: string | undefined;
}

/** Requested content is over a limit. */
export class OverBudget extends InputError {}

/** Requested content is too slow, so trying it again later would not help. */
export class Overrun extends OverBudget {}

/** The CPU time that Node and ledloom take to start on a desktop, with a margin. Slower machines get longer limits. */
const USUAL_START_UP = 300;
const startUp = process.cpuUsage().user / 1000;

export function limitsForThisMachine(): BudgetLimits {
  const memory = memoryLimit();
  const slowness = clamp(startUp / USUAL_START_UP, 1, 20);
  return {
    // The rest is for Node, the libraries, the scene, and replaced content that has not been collected yet.
    bytes: Math.min(0.3 * memory, 2048 * MEGABYTE),
    videos: clamp(Math.floor(memory / (256 * MEGABYTE)), 1, 8),
    frameTime: 50 * slowness,
    loadTime: 20_000 * slowness,
  };
}

/** Counts the memory and the videos that all requested content holds. */
export class SharedBudget {
  private readonly held = new Map<unknown, { readonly cost: Cost; readonly owner?: Owner; users: number }>();

  constructor(readonly limits = limitsForThisMachine()) {}

  /** Returns a function that releases the cost. Call it once. */
  reserve(what: string, cost: Cost, key: unknown = Symbol(), owner?: Owner): () => void {
    if (!this.held.has(key)) this.refuseIfOver(what, cost, owner);
    const entry = this.held.get(key) ?? { cost, owner, users: 0 };
    this.held.set(key, entry);
    entry.users++;
    return () => {
      entry.users--;
      if (entry.users === 0) this.held.delete(key);
    };
  }

  total(kind: keyof Cost): number {
    return sum([...this.held.values()].map(({ cost }) => cost[kind] ?? 0));
  }

  private refuseIfOver(what: string, { bytes = 0, videos = 0 }: Cost, owner: Owner | undefined): void {
    const { limits } = this;
    // Content that is about to be replaced gives up its videos. Its memory counts until it has gone.
    const staying = [...this.held.values()].filter(
      (other) => other.owner === owner || owner?.place === undefined || other.owner?.place !== owner.place,
    );
    if (videos > 0 && videos + sum(staying.map(({ cost }) => cost.videos ?? 0)) > limits.videos)
      throw new OverBudget(
        `${what} is over the limit of ${count(limits.videos, 'video')} in all requests together. Remove one.`,
      );
    const left = limits.bytes - this.total('bytes');
    const megabytes = (amount: number): string => `${Math.ceil(amount / MEGABYTE)} MB`;
    if (bytes > left)
      throw new OverBudget(
        `${what} needs ${megabytes(bytes)}, and ${megabytes(left)} are left of the ${megabytes(limits.bytes)} ` +
          'for all requests together. Make it smaller, or remove a page.',
      );
  }
}
