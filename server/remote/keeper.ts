import type { Observable, SchedulerLike, Subscription } from 'rxjs';
import { CommandQueue } from '../../src/base/command-queue.js';
import { CannotRun, firstLineOf } from '../../src/base/errors.js';
import { Subject, timer } from '../../src/base/rxjs.js';
import { TokenBucket, limitedBy } from '../token-bucket.js';
import type { Faults } from './faults.js';
import { type Saved, StateFile } from './state-file.js';

/** After a burst of this many, small changes are saved once in each interval, to spare an SD card. */
const SAVES = [5, 30_000] as const;
const RETRY_INTERVAL = 5000;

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
    return this.read().catch((error: unknown) => {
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
  save(): Promise<void> {
    return this.saves.run(async () => {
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
  }

  saveOrReport(): Promise<void> {
    return this.save().catch(() => undefined);
  }

  async close(): Promise<void> {
    for (const subscription of this.subscriptions) subscription.unsubscribe();
    await this.saveOrReport();
    await this.abandon();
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
