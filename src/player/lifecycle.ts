/** A player's `ready` and `finished` promises. It ends once: by the first call of `stop` or `fail`. */
export class Lifecycle {
  readonly finished: Promise<void>;
  /** Settles when the first scene has loaded. */
  readonly started: Promise<void>;
  private resolveStarted!: (loading: Promise<void>) => void;
  private settleFinished!: { resolve: () => void; reject: (error: unknown) => void };
  private ending: Promise<void> | undefined;

  constructor(private readonly cleanUp: () => Promise<void>) {
    this.finished = new Promise((resolve, reject) => (this.settleFinished = { resolve, reject }));
    this.started = new Promise((resolve) => (this.resolveStarted = resolve));
    this.started.catch((error: unknown) => this.fail(error));
  }

  /** `started`, for users. One who gets a failed load from here need not handle `finished` as well. */
  get ready(): Promise<void> {
    this.started.catch(() => this.finished.catch(() => undefined));
    return this.started;
  }

  start(loading: Promise<void>): void {
    this.resolveStarted(loading);
  }

  stop(): Promise<void> {
    this.ending ??= this.cleanUp().then(this.settleFinished.resolve);
    return this.ending;
  }

  fail(error: unknown): void {
    this.ending ??= this.cleanUp().then(() => this.settleFinished.reject(error));
  }
}
