import { oneAtATime } from '../base/pending.js';
import { type Payer, Reservations } from './reservations.js';

/** How a load tells the budget what it is about to take. Past the budget, both throw. */
export interface Charges {
  /** For the result. All who share that are charged, and it counts once. */
  readonly keep: (bytes: number) => void;
  /** Until the load ends. */
  readonly borrow: (bytes: number) => void;
}

/** One user's wish for something that may be loaded already. */
export interface Request<T> {
  /** All that the result depends on. With none, the result is the user's own. */
  readonly key: string | undefined;
  /** Its name in a refusal. */
  readonly what: string;
  readonly payer: Payer;
  load(charges: Charges): Promise<T>;
  /** Checks what the key cannot tell. */
  isCurrent?(value: T): Promise<boolean>;
}

interface Entry<T> {
  readonly value: T;
  readonly costs: readonly (readonly [bytes: number, key: string])[];
}

/** Under a budget, loads take turns, so that their peaks do not add up. */
const inTurn = oneAtATime();
let costCount = 0;

/** A weak cache: what is loaded is shared for as long as anything uses it, and is garbage after that. */
export class SharedLoads<T> {
  private readonly entries = new Map<string, WeakRef<Entry<T>>>();
  private readonly anchors = new WeakMap<object, Entry<T>>();
  private readonly loading = new Map<string, Promise<unknown>>();
  private readonly collected = new FinalizationRegistry<string>((key) => {
    if (!this.entries.get(key)?.deref()) this.entries.delete(key);
  });

  /** `anchorOf` gives a part of a value that each user holds on to. */
  constructor(private readonly anchorOf: (value: T) => object) {}

  async get(request: Request<T>): Promise<T> {
    const { key, payer, what } = request;
    const kept = new Reservations(payer, what);
    if (key === undefined) return (await kept.keptAfter(() => loadEntry(request, kept))).value;
    // A failure is not shared, since it may be that of one user's budget. The next in line tries for itself.
    const find = (): Promise<T> => kept.keptAfter(() => this.findOrLoad(key, request, kept));
    const mine = this.loading.get(key)?.then(find, find) ?? find();
    this.loading.set(key, mine);
    try {
      return await mine;
    } finally {
      if (this.loading.get(key) === mine) this.loading.delete(key);
    }
  }

  private async findOrLoad(key: string, request: Request<T>, kept: Reservations): Promise<T> {
    const known = this.entries.get(key)?.deref();
    if (known && (await request.isCurrent?.(known.value)) !== false) {
      for (const [bytes, costKey] of known.costs) kept.add({ bytes }, costKey);
      return known.value;
    }
    const entry = await loadEntry(request, kept);
    this.anchors.set(this.anchorOf(entry.value), entry);
    this.entries.set(key, new WeakRef(entry));
    this.collected.register(entry, key);
    return entry.value;
  }
}

async function loadEntry<T>(request: Request<T>, kept: Reservations): Promise<Entry<T>> {
  const costs: [number, string][] = [];
  const borrowed = new Reservations(request.payer, request.what);
  const load = async (): Promise<T> => {
    try {
      return await request.load({
        keep(bytes) {
          const key = `media ${costCount++}`;
          kept.add({ bytes }, key);
          costs.push([bytes, key]);
        },
        borrow: (bytes) => borrowed.add({ bytes }),
      });
    } finally {
      borrowed.release();
    }
  };
  return { value: await (request.payer.budget ? inTurn(load) : load()), costs };
}
