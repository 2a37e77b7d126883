import type { Observable, SchedulerLike, Subscription } from 'rxjs';
import { CommandQueue } from '../../src/base/command-queue.js';
import { CannotRun, firstLineOf } from '../../src/base/errors.js';
import { settlesWithin } from '../../src/base/pending.js';
import { Subject, timer } from '../../src/base/rxjs.js';
import { TokenBucket, limitedBy } from '../token-bucket.js';
import type { Faults } from './faults.js';
import { type Saved, StateFile } from './state-file.js';

/** After a burst of this many, small changes are saved once in each interval, to spare an SD card. */
const SAVES = [5, 30_000] as const;
const RETRY_INTERVAL = 5000;
/** A dying card, or a network's disk, may take for ever. Nobody waits longer than this many real ms for it. */
const PATIENCE = 10_000;

/** The sign whose state is kept. */
export interface Kept {
  current(): Saved;
  /** Takes on what was saved. What has been set since the start wins. */
  restore(saved: Saved): Promise<void>;
}

/** Keeps a sign's state in a file, through any trouble with the disk: that is reported, and tried again. */
export class Keeper {
  private readonly file: StateFile;
  private readonly saves = new CommandQueue();
  private readonly subscriptions: Subscription[] = [];
  private retry: Subscription | undefined;
  /** A save that has not begun, and so will take in any change until then. */
  private nextSave: Promise<void> | undefined;
  private lastSave = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly name: string,
    private readonly sign: Kept,
    private readonly faults: Faults,
    private readonly scheduler: SchedulerLike,
  ) {
    this.file = new StateFile(name);
  }

  /** What the file has at the start, if it can be read. It rejects only if another sign has the file. */
  async open(): Promise<Saved | undefined> {
    const reading = this.saves.run(() => this.read());
    return this.inTime(reading).catch((error: unknown) => {
      if (this.saves.pending.length > 0) this.restoreLater(reading);
      if (error instanceof CannotRun) throw error;
      this.fail(error);
      return undefined;
    });
  }

  /** Lets go of the file as it is, for a sign that did not start. */
  async abandon(): Promise<void> {
    this.isClosed = true;
    this.retry?.unsubscribe();
    await this.file.close();
  }

  /** Saves soon after each change. What it gives reports one more, and settles when that is saved or has to wait. */
  follow(changes$: Observable<void> = new Subject()): () => Promise<void> {
    const reported$ = new Subject<void>();
    const saves$ = reported$.pipe(limitedBy(new TokenBucket(...SAVES, this.scheduler)));
    this.subscriptions.push(
      changes$.subscribe(() => reported$.next()),
      saves$.subscribe(() => {
        this.lastSave = this.saveOrReport();
      }),
    );
    return () => {
      reported$.next();
      return this.lastSave;
    };
  }

  /** Settles once the state, as it is when its turn comes, is on the disk. */
  async save(): Promise<void> {
    this.nextSave ??= this.saves.run(async () => {
      // Lets the promise be stored first.
      await Promise.resolve();
      this.nextSave = undefined;
      if (this.isClosed) return;
      try {
        const saved = await this.read();
        if (saved) await this.sign.restore(saved);
        await this.file.write(this.sign.current());
        this.retry?.unsubscribe();
        this.faults.clear('saving', `The state is being saved in ${this.name} again.`);
      } catch (error) {
        this.fail(error);
        throw error;
      }
    });
    await this.inTime(this.nextSave);
  }

  saveOrReport(): Promise<void> {
    return this.save().catch(() => undefined);
  }

  async close(): Promise<void> {
    for (const subscription of this.subscriptions) subscription.unsubscribe();
    await this.saveOrReport();
    await this.abandon();
  }

  private async inTime<T>(work: Promise<T>): Promise<T> {
    if (await settlesWithin(work, PATIENCE)) return work;
    const error = new Error(`${this.name}: the disk has not answered for ${PATIENCE / 1000} s. Check it.`);
    this.fail(error);
    throw error;
  }

  /** What is read after the sign has started without it must not be lost to the next save. */
  private restoreLater(reading: Promise<Saved | undefined>): void {
    this.saves.run(() => reading.then((saved) => saved && this.sign.restore(saved))).catch(() => undefined);
  }

  private async read(): Promise<Saved | undefined> {
    const { saved, damage } = await this.file.readIfNew();
    if (damage !== undefined) this.faults.raise('damage', damage);
    return saved;
  }

  private fail(error: unknown): void {
    this.faults.raise('saving', `${firstLineOf(error)} The state is not being saved.`);
    this.retry?.unsubscribe();
    this.retry = timer(RETRY_INTERVAL, this.scheduler).subscribe(() => void this.saveOrReport());
  }
}
