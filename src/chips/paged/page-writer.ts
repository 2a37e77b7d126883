import type { CostModel } from '../../bus/cost.js';
import type { State } from '../checkpoint.js';
import { type Run, planRuns } from '../plan-runs.js';
import { Settings, Shadow, UNKNOWN } from '../shadow.js';

export const COMMAND = 0xfd;
export const WRITE_LOCK = 0xfe;
export const UNLOCKED = 0xc5;

/** A block of registers on one page. */
export class Block extends Shadow {
  constructor(
    readonly page: number,
    size: number,
    isHole?: (address: number) => boolean,
    readonly base = 0,
  ) {
    super(size, isHole);
  }
}

/** Collects the transfers of a plan, selecting each page only when something is written to it. */
export class PageWriter {
  private readonly state = { page: UNKNOWN, unlocked: false };
  /** Empty between plans. */
  readonly writes: Uint8Array[] = [];
  /** What the function registers are believed to hold. */
  readonly functions = new Settings();

  constructor(
    readonly cost: CostModel,
    private readonly functionPage: number,
    private readonly hasLock = true,
  ) {}

  get page(): number {
    return this.state.page;
  }

  /** Whether FEh holds C5h: a page select closes the lock, and so does a reset. */
  get unlocked(): boolean {
    return this.state.unlocked;
  }

  listState(): readonly State[] {
    return [this.state, ...this.functions.listState()];
  }

  select(page: number): void {
    if (page === this.state.page) return;
    if (this.hasLock) this.unlock();
    this.writeCommon(COMMAND, page);
    this.state.page = page;
    this.state.unlocked = false;
  }

  unlock(): void {
    this.writeCommon(WRITE_LOCK, UNLOCKED);
    this.state.unlocked = true;
  }

  /** Writes a register that every page shares. */
  writeCommon(register: number, value: number): void {
    this.writes.push(Uint8Array.of(register, value));
  }

  writeFunction(register: number, value: number): void {
    this.select(this.functionPage);
    this.writes.push(Uint8Array.of(register, value));
  }

  /** The same, unless it has that value. */
  setFunction(register: number, value: number): void {
    if (this.functions.change(register, value)) this.writeFunction(register, value);
  }

  writeChanges(block: Block, wanted: Uint8Array, changed = block.changes(wanted)): void {
    this.writeRuns(block, wanted, planRuns(changed, this.cost));
  }

  writeRuns(block: Block, wanted: Uint8Array, runs: readonly Run[]): void {
    if (runs.length > 0) this.select(block.page);
    for (const run of runs) this.writes.push(block.write(block.base + run.first, run, wanted));
  }

  /** Sends again what the block is believed to hold. */
  rewrite(block: Block): void {
    if (block.bytes.includes(UNKNOWN)) return;
    const held = Uint8Array.from(block.bytes);
    block.forget();
    this.writeChanges(block, held);
  }

  take(): Uint8Array[] {
    return this.writes.splice(0);
  }

  forgetPage(): void {
    this.state.page = UNKNOWN;
    this.state.unlocked = false;
  }

  forget(): void {
    this.forgetPage();
    this.functions.forget();
  }
}
