import { HardwareError, firstLineOf } from '../../base/errors.js';
import { type Pending, after, attempt } from '../../base/pending.js';
import type { ChipState } from '../../chips/chip.js';
import { LINEAR_OF_BYTE } from '../../graphics/srgb.js';
import type { LightSource } from '../snapshot.js';
import type { OutputLayout } from '../tile-layout.js';
import { Health } from './health.js';
import type { Job, Receipt, Tile } from './tile.js';

/** An `Output` as a tile. If it is emulated, the bytes are kept for snapshots and not passed on. */
export class OutputTile implements Tile {
  readonly health = new Health();
  readonly wire = undefined;
  readonly canQueue = false;
  nextRefresh = Infinity;
  private shown: Uint8Array;
  private isKnown = false;
  private isAsleep = false;
  private trouble: HardwareError | undefined;

  constructor(readonly layout: OutputLayout) {
    this.shown = new Uint8Array(layout.wiring.length);
  }

  /** What it was last sent, as an emulated chip would tell it. */
  get light(): LightSource {
    const { levels, shownDuties } = this.layout.output;
    const duties = this.shown.map((byte) =>
      levels === 'srgb' ? 255 * LINEAR_OF_BYTE[byte] + 0.5 : (shownDuties?.[byte] ?? byte),
    );
    return { duties: () => duties, breathingLeds: () => [], current: 1 };
  }

  plan({ duties }: ChipState, now: number): Job | undefined {
    this.setAsleep(false);
    if (this.isKnown && now < this.nextRefresh && Buffer.compare(duties, this.shown) === 0) return undefined;
    this.nextRefresh = now + Math.max(1, this.layout.output.keepAlive ?? Infinity);
    return this.jobFor(new Uint8Array(duties));
  }

  planShutDown(): Job | undefined {
    this.setAsleep(true);
    const isDark = this.isKnown && !this.shown.some(Boolean);
    return isDark ? undefined : this.jobFor(new Uint8Array(this.shown.length));
  }

  loseState(): void {
    this.isKnown = false;
  }

  private setAsleep(isAsleep: boolean): void {
    if (isAsleep === this.isAsleep || this.layout.emulated) return;
    this.isAsleep = isAsleep;
    this.layout.output.setAsleep?.(isAsleep);
  }

  private jobFor(bytes: Uint8Array): Job {
    const { output, emulated } = this.layout;
    this.shown = bytes;
    this.isKnown = true;
    if (emulated) return { tile: this, busTime: 0, send: () => ({ transfers: [] }) };
    // The output may keep its bytes, or change them.
    const job = this.jobOf(() => output.show(bytes.slice()));
    return output.latch ? Object.assign(job, { next: this.jobOf(() => output.latch?.()) }) : job;
  }

  private jobOf(action: () => unknown): Job {
    const { output, name } = this.layout;
    const errorOf = (cause: unknown): HardwareError =>
      new HardwareError('output-failed', `Sending to ${name} failed: ${firstLineOf(cause)}`, { cause });
    const send = (): Pending<Receipt> =>
      attempt<Receipt>(
        () =>
          after(action(), () => {
            const cause = output.trouble?.();
            if (cause === undefined) this.trouble = undefined;
            else this.trouble ??= errorOf(cause);
            return { transfers: [], trouble: this.trouble };
          }),
        (cause) => {
          this.loseState();
          return { transfers: [], error: errorOf(cause) };
        },
      );
    return { tile: this, busTime: 0, send };
  }
}
