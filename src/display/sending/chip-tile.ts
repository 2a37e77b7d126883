import { HardwareError } from '../../base/errors.js';
import { type Pending, after, attempt } from '../../base/pending.js';
import { type TimedWrite, TransferError } from '../../bus/bus.js';
import { type CostModel, transferTime, writesTime } from '../../bus/cost.js';
import type { Transfer } from '../../bus/trace.js';
import { Checkpoint, type Undo, save } from '../../chips/checkpoint.js';
import type { ChipState, Driver, Link, Plan } from '../../chips/chip.js';
import { type ChipLayout, describeChip } from '../tile-layout.js';
import type { Connection } from './connect.js';
import type { DeviceGuard } from './device-guard.js';
import { Health } from './health.js';
import { RefreshSchedule } from './refresh-schedule.js';
import type { Job, QueuedJob, Receipt, Tile } from './tile.js';

const TYPICAL_CHECK_READS = 70;

/** A chip on an I2C bus. */
export class ChipTile implements Tile {
  readonly driver: Driver;
  readonly health = new Health();
  readonly wire: number;
  /** Whether the driver's settings have changed, or its shadow has been dropped, since its last plan. */
  needsPlan = false;
  /** What the last plan brought the chip to. */
  readonly shown: { -readonly [Key in keyof ChipState]: ChipState[Key] };
  private readonly refreshes: RefreshSchedule;
  private checkpoint: Checkpoint | undefined;
  private stateLosses = 0;
  /** Whether the chip may have another current than the one that was last planned. */
  private isCurrentUnknown = false;

  constructor(
    readonly layout: ChipLayout,
    private readonly connection: Connection,
    readonly link: Link,
    refreshInterval: number,
    /** Absent on the emulator, and under `force`. */
    private readonly guard?: DeviceGuard,
  ) {
    this.driver = layout.grid.createDriver(link);
    this.wire = connection.wire;
    this.refreshes = new RefreshSchedule(refreshInterval, layout.grid.refreshParts);
    this.shown = { duties: new Uint8Array(layout.wiring.length), currentStep: 0, breath: undefined };
  }

  get nextRefresh(): number {
    return this.refreshes.next;
  }

  /** Whether a breath is running, which plans have to check on. */
  get isBreathing(): boolean {
    return this.shown.breath !== undefined;
  }

  /** Rises whenever the chip may have lost its state, and again when it has it back. */
  get disruptions(): number {
    return this.stateLosses + this.health.recoveries;
  }

  /** A breathing chip has to be read before each write, which the bus's thread cannot do. */
  get canQueue(): boolean {
    return !this.isBreathing && this.connection.bus.canWriteAt?.(this.layout) === true;
  }

  /** `stagger`, from 0 to 1, brings the first refresh forward, so that a wall's tiles take turns. */
  planStart(currentStep: number, now: number, stagger: number): Job {
    this.refreshes.start(now, stagger);
    this.shown.currentStep = currentStep;
    return this.jobFor(this.driver.start(this.shown));
  }

  plan(state: ChipState, now: number): Job | undefined {
    const isSame =
      !this.link.fullFrames &&
      !this.hasChore(state, now) &&
      Buffer.compare(state.duties, this.shown.duties) === 0;
    if (isSame) return undefined;
    const plan = this.planFor(state, now);
    this.refreshes.advance(now);
    this.needsPlan = this.isCurrentUnknown = false;
    this.shown.duties.set(state.duties);
    this.shown.currentStep = state.currentStep;
    this.shown.gain = state.gain;
    this.shown.breath = state.breath;
    if (plan.writes.length === 0) return undefined;
    const onlyWrites = !plan.check && !plan.cue && !this.guard?.isDueAt(now);
    const job = this.jobFor(plan);
    if (!onlyWrites) return job;
    // Not a spread, which is slow in V8 when a key is added. This runs for each chip in every frame.
    return Object.assign(job, { queue: (onFailure: () => void) => this.queue(plan, now, onFailure) });
  }

  save(): Undo {
    const { needsPlan, isCurrentUnknown, shown, guard } = this;
    const undo = save(shown, shown.duties, this.refreshes, guard ?? {}, ...this.driver.listState());
    return () => {
      undo();
      Object.assign(this, { needsPlan, isCurrentUnknown });
    };
  }

  /** Whether `plan` may have work to do even with the duties as they are. */
  hasChore({ currentStep, breath }: ChipState, now: number): boolean {
    const { shown } = this;
    const isNew = currentStep !== shown.currentStep || breath !== shown.breath;
    return isNew || now >= this.nextRefresh || this.needsPlan;
  }

  /** Whether a state's duties are on another scale than those that the chip has. */
  changesGain({ gain = 1 }: ChipState): boolean {
    return gain !== (this.shown.gain ?? 1);
  }

  /** The ms that `plan` would take on the bus. It changes nothing. */
  timeFor(state: ChipState, now: number): number {
    this.checkpoint ??= new Checkpoint(this.driver);
    const plan = this.checkpoint.try(() => this.planFor(state, now));
    return timeOf(plan, this.link.cost) / 1000;
  }

  planShutDown(): Job {
    this.stateLosses++;
    this.needsPlan = true;
    return this.jobFor(this.driver.shutDown());
  }

  /** Checks what device has the address, and stores nothing. */
  planDeviceCheck(): Job {
    let answered: readonly Transfer[] = [];
    const job = this.jobOf(TYPICAL_CHECK_READS * readTime(this.link.cost), (transfers) => {
      answered = transfers;
      return this.checkDevice(transfers);
    });
    return { ...job, progress: () => answered.length };
  }

  planRead(register: number): Job {
    return this.jobOf(readTime(this.link.cost), (transfers) =>
      after(this.read(register, transfers), () => undefined),
    );
  }

  jobFor({ check, writes, cue }: Plan): Job {
    if (cue) {
      const rest = writes.length > cue[1] ? this.jobFor({ writes: writes.slice(cue[1]) }) : undefined;
      const trigger = { ...this.jobFor({ writes: writes.slice(...cue) }), next: rest };
      return { ...this.jobFor({ check, writes: writes.slice(0, cue[0]) }), next: trigger };
    }
    return this.jobOf(timeOf({ check, writes }, this.link.cost), (transfers) =>
      after(this.checkDevice(transfers), () =>
        after(check && this.read(check.register, transfers), (value) => {
          if (value === check?.expected) return this.write(writes, transfers);
          throw new HardwareError('chip-reset', `${describeChip(this.layout)} has reset. Check its supply.`);
        }),
      ),
    );
  }

  loseState(): void {
    this.driver.forget();
    this.stateLosses++;
    this.needsPlan = this.isCurrentUnknown = true;
  }

  distrust(): void {
    this.guard?.distrust();
  }

  private planFor(wanted: ChipState, now: number): Plan {
    const earlyStep = this.earlyStepFor(wanted);
    const state = earlyStep === undefined ? wanted : { ...wanted, earlyStep };
    const parts = this.refreshes.partsDue(now);
    return parts.length > 0 ? this.driver.refresh(state, parts) : this.driver.update(state);
  }

  /**
   * A lower current is written before the duties and a higher one after them, so the moment between is never too
   * bright.
   */
  private earlyStepFor({ currentStep, gain = 1 }: ChipState): number | undefined {
    if (this.isCurrentUnknown && gain > 1) return 0;
    return currentStep < this.shown.currentStep ? currentStep : undefined;
  }

  private queue({ writes }: Plan, at: number, onFailure: () => void): QueuedJob {
    const write = this.connection.bus.writeAt?.(this.layout, writes, at, onFailure) as TimedWrite;
    this.guard?.noteAnswer(at);
    const job = this.jobOf(writesTime(writes, this.link.cost), (transfers) =>
      this.write(writes, transfers, () => write.finish()),
    );
    return Object.assign(job, { write });
  }

  private checkDevice(transfers: Transfer[]): Pending {
    if (!this.guard?.isDue) return undefined;
    return this.guard.check({
      read: async (register) => this.read(register, transfers),
      write: async (bytes) => this.write([bytes], transfers),
    });
  }

  /** If a job fails, the chip may have reset or been replaced, so its shadow is dropped. */
  private jobOf(microseconds: number, exchange: (transfers: Transfer[]) => Pending): Job {
    const send = (): Pending<Receipt> => {
      const transfers: Transfer[] = [];
      return attempt<Receipt>(
        () => after(exchange(transfers), () => ({ transfers })),
        (error) => {
          this.loseState();
          this.distrust();
          if (error instanceof HardwareError) return { transfers, error };
          throw error;
        },
      );
    };
    return { tile: this, busTime: microseconds / 1000, send };
  }

  private read(register: number, transfers: Transfer[]): Pending<number> {
    return after(this.connection.bus.read(this.layout, register), (value) => {
      this.list(transfers, 'write', [Uint8Array.of(register)]);
      this.list(transfers, 'read', [Uint8Array.of(value)]);
      return value;
    });
  }

  private write(
    writes: readonly Uint8Array[],
    transfers: Transfer[],
    send = (): Pending => this.connection.bus.write(this.layout, writes),
  ): Pending {
    return attempt(
      () =>
        after(send(), () => {
          this.guard?.noteAnswer();
          this.list(transfers, 'write', writes);
        }),
      (error) => {
        if (error instanceof TransferError) this.list(transfers, 'write', writes.slice(0, error.sent));
        throw error;
      },
    );
  }

  private list(transfers: Transfer[], direction: Transfer['direction'], all: readonly Uint8Array[]): void {
    const { bus, address } = this.layout;
    for (const bytes of all) transfers.push({ bus, address, direction, bytes });
  }
}

function timeOf({ check, writes }: Plan, cost: CostModel): number {
  return writesTime(writes, cost) + (check ? readTime(cost) : 0);
}

function readTime(cost: CostModel): number {
  return 2 * transferTime(1, cost);
}

/** A running chip, and the way to send it a job at once. */
export interface ChipAccess {
  readonly tile: ChipTile;
  readonly exchange: (job: Job) => Promise<Receipt>;
}

export async function readRegister({ tile, exchange }: ChipAccess, register: number): Promise<number> {
  const { transfers } = await exchange(tile.planRead(register));
  return transfers[transfers.length - 1].bytes[0];
}
