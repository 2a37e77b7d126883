import type { CostModel } from '../../bus/cost.js';
import { type Run, planRuns } from '../plan-runs.js';
import { Shadow, UNKNOWN } from '../shadow.js';

export const COMMAND = 0xfd;
export const WRITE_LOCK = 0xfe;
export const INTERRUPT_MASK = 0xf0;
export const INTERRUPT_STATUS = 0xf1;
export const UNLOCKED = 0xc5;

export const LED_CONTROL_PAGE = 0;
export const PWM_PAGE = 1;
export const BREATH_MODE_PAGE = 2;
export const FUNCTION_PAGE = 3;

// The LED control page
export const OPEN_FLAGS = 0x18;
export const SHORT_FLAGS = 0x30;

// The function page
export const CONFIGURATION = 0x00;
export const GLOBAL_CURRENT = 0x01;
export const BREATH_CONTROL = 0x02;
export const TIME_UPDATE = 0x0e;
export const PULL_UP = 0x0f;
export const PULL_DOWN = 0x10;

// The configuration register
export const SYNC = { master: 0x40, follower: 0x80 };
export const OSD = 0x04;
export const B_EN = 0x02;
export const SSD = 0x01;

export const ROWS = 12;
export const ROW_STRIDE = 16;
export const SWITCH_BYTES = 24;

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
  page: number = UNKNOWN;
  /** Whether FEh holds C5h: a page select closes the lock, and so does a reset. */
  unlocked = false;
  readonly writes: Uint8Array[] = [];

  constructor(readonly cost: CostModel) {}

  select(page: number): void {
    if (page === this.page) return;
    this.unlock();
    this.writeCommon(COMMAND, page);
    this.page = page;
    this.unlocked = false;
  }

  unlock(): void {
    this.writeCommon(WRITE_LOCK, UNLOCKED);
    this.unlocked = true;
  }

  /** Writes a register that every page shares. */
  writeCommon(register: number, value: number): void {
    this.writes.push(Uint8Array.of(register, value));
  }

  writeFunction(register: number, value: number): void {
    this.select(FUNCTION_PAGE);
    this.writes.push(Uint8Array.of(register, value));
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

  forget(): void {
    this.page = UNKNOWN;
    this.unlocked = false;
  }
}
