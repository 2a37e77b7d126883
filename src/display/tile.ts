import { HardwareError } from '../base/errors.js';
import { type Pending, after, attempt } from '../base/pending.js';
import { hex } from '../base/words.js';
import { type Bus, TransferError } from '../bus/bus.js';
import { transferTime, writesTime } from '../bus/cost.js';
import type { Transfer } from '../bus/trace.js';
import type { Driver, Link, Plan } from '../chips/chip.js';
import type { TileLayout } from './layout.js';
import type { Output } from './output.js';

const FIRST_RETRY = 20;
const SLOWEST_RETRY = 500;

export interface TileHost {
  readonly refresh: number;
  now(): number;
  onTransfer(transfer: Transfer): void;
  onFault(error: HardwareError): void;
  onRecovery(): void;
}

/** One running chip: sends its plans, and brings it back after a fault without holding up the others. */
export class Tile {
  readonly driver: Driver;
  /** Rises whenever the chip may have lost its state, and again when it has it back. */
  upsets = 0;
  /** The µs that the last `update` takes on the bus, by the cost model. */
  busTime = 0;
  private hasChecked = false;
  private refreshAt = Infinity;
  private outage: { retryAt: number; delay: number } | undefined;

  constructor(
    readonly layout: TileLayout,
    readonly output: Output,
    private readonly bus: Bus,
    readonly link: Link,
    private readonly host: TileHost,
  ) {
    this.driver = layout.chip.createDriver(link);
  }

  get isFaulty(): boolean {
    return this.outage !== undefined;
  }

  /** Whether an `update` may begin before the last is over. A read, as a breath needs, cannot line up. */
  get takesAnother(): boolean {
    const mayRead = this.hasChecked || this.output.state.breath !== undefined;
    return !this.outage && !mayRead && this.bus.linesUp?.(this.layout) === true;
  }

  /** When `update` has work to do even if the picture stays. */
  get nextChore(): number {
    return this.outage?.retryAt ?? this.refreshAt;
  }

  /** `stagger`, from 0 to 1, brings the first refresh forward, so that a wall's tiles take turns. */
  start(stagger: number): Pending {
    const { refresh } = this.host;
    this.refreshAt = refresh > 0 ? this.host.now() + refresh * (1 - stagger) : Infinity;
    return this.send(this.driver.start(this.output.state));
  }

  /** Brings the chip to the output's state. A hardware fault is reported to the host, not thrown. */
  update({ retryNow = false } = {}): Pending {
    const now = this.host.now();
    const { state } = this.output;
    this.busTime = 0;
    if (this.outage && now < this.outage.retryAt && !retryNow) return;
    const isRefreshDue = now >= this.refreshAt;
    if (isRefreshDue)
      this.refreshAt += this.host.refresh * (1 + Math.floor((now - this.refreshAt) / this.host.refresh));
    const plan = isRefreshDue ? this.driver.refresh(state) : this.driver.update(state);
    this.hasChecked = plan.check !== undefined;
    if (plan.writes.length === 0) return;
    this.busTime =
      writesTime(plan.writes, this.link.cost) + (plan.check ? 2 * transferTime(1, this.link.cost) : 0);
    return attempt(
      () => after(this.send(plan), () => this.noteSuccess()),
      (error) => this.noteFailure(error),
    );
  }

  /** Sends a plan. If that fails, the chip may have done anything, a reset included, so all is forgotten. */
  send({ check, writes }: Plan): Pending {
    return attempt(
      () =>
        after(check && this.read(check.register), (value) => {
          if (value === check?.expected) return this.write(writes);
          const { name, address, bus } = this.layout;
          throw new HardwareError(
            'chip-reset',
            `${name} at ${hex(address)} on bus ${bus} has reset. Check its supply.`,
          );
        }),
      (error) => {
        this.loseState();
        throw error;
      },
    );
  }

  read(register: number): Pending<number> {
    return after(this.bus.read(this.layout, register), (value) => {
      this.report('write', [Uint8Array.of(register)]);
      this.report('read', [Uint8Array.of(value)]);
      return value;
    });
  }

  loseState(): void {
    this.driver.forget();
    this.output.state.breath = undefined;
    this.upsets++;
  }

  private write(writes: readonly Uint8Array[]): Pending {
    return attempt(
      () => after(this.bus.write(this.layout, writes), () => this.report('write', writes)),
      (error) => {
        if (error instanceof TransferError) this.report('write', writes.slice(0, error.sent));
        throw error;
      },
    );
  }

  private report(direction: Transfer['direction'], transfers: readonly Uint8Array[]): void {
    const { bus, address } = this.layout;
    for (const bytes of transfers) this.host.onTransfer({ bus, address, direction, bytes });
  }

  private noteSuccess(): void {
    if (!this.outage) return;
    this.outage = undefined;
    this.upsets++;
    this.host.onRecovery();
  }

  private noteFailure(error: unknown): void {
    if (!(error instanceof HardwareError)) throw error;
    const isNew = !this.outage;
    // Most faults are one spoilt transfer, so the first retry comes at once.
    const delay = this.outage ? Math.min(SLOWEST_RETRY, Math.max(FIRST_RETRY, this.outage.delay * 2)) : 0;
    this.outage = { retryAt: this.host.now() + delay, delay };
    if (isNew) this.host.onFault(error);
  }
}
