import { type Budgeted, reserve } from '../base/budget.js';

/** A request for something that may be loaded already. */
export interface Request<T> {
  /** All that the result depends on. Without a key, the result is not shared. */
  readonly key: string | undefined;
  /** Its name in an error. */
  readonly what: string;
  readonly stage: Budgeted;
  /** Calls `willKeep` once with the size of the result, before it allocates that. */
  load(willKeep: (bytes: number) => void): Promise<T>;
  /** Checks what the key cannot tell. */
  isCurrent?(value: T): Promise<boolean>;
}

interface Entry<T> {
  readonly value: T;
  readonly bytes: number;
  /** Makes the budget count the value once for all its users. */
  readonly budgetKey: symbol;
}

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
    const { key } = request;
    if (key === undefined) return (await loadEntry(request)).value;
    // A failure is not shared, since its cause may be one user's budget. The next user tries again.
    const find = (): Promise<T> => this.findOrLoad(key, request);
    const mine = this.loading.get(key)?.then(find, find) ?? find();
    this.loading.set(key, mine);
    try {
      return await mine;
    } finally {
      if (this.loading.get(key) === mine) this.loading.delete(key);
    }
  }

  private async findOrLoad(key: string, request: Request<T>): Promise<T> {
    const known = this.entries.get(key)?.deref();
    if (known && (await request.isCurrent?.(known.value)) !== false) {
      reserve(request.stage, request.what, { bytes: known.bytes }, known.budgetKey);
      return known.value;
    }
    const entry = await loadEntry(request);
    this.anchors.set(this.anchorOf(entry.value), entry);
    this.entries.set(key, new WeakRef(entry));
    this.collected.register(entry, key);
    return entry.value;
  }
}

async function loadEntry<T>(request: Request<T>): Promise<Entry<T>> {
  const budgetKey = Symbol();
  let bytes = 0;
  const value = await request.load((size) => {
    bytes = size;
    reserve(request.stage, request.what, { bytes }, budgetKey);
  });
  return { value, bytes, budgetKey };
}
