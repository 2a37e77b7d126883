import type { HardwareError } from '../base/errors.js';
import { Subject } from '../base/rxjs.js';
import type { LayerError } from '../timeline/effect/layer-error.js';

/** What has gone wrong while playback goes on. What nobody subscribes to becomes a process warning. */
export class Troubles {
  readonly errors$ = new Subject<LayerError | HardwareError>();
  readonly warnings$ = new Subject<string>();
  /** A sentence for the end of each lasting fault. */
  readonly recoveries$ = new Subject<string>();
  /** Fires when `faults` has changed. */
  readonly changes$ = new Subject<void>();
  /** Once the player is stopping, an error is not worth a process warning. */
  isQuiet = false;
  private readonly lasting = new Map<object, string>();

  /** The messages of the faults that last. */
  get faults(): string[] {
    return [...this.lasting.values()];
  }

  warn(message: string): void {
    if (this.warnings$.observed) this.warnings$.next(message);
    else process.emitWarning(message, 'SceneWarning');
  }

  report(error: LayerError | HardwareError): void {
    if (this.errors$.observed) this.errors$.next(error);
    else if (!this.isQuiet) process.emitWarning(error.message, error.name);
  }

  /** Reports a fault that lasts until `end` is called with the same source. */
  begin(source: object, error: LayerError | HardwareError): void {
    this.lasting.set(source, error.message);
    this.report(error);
    this.changes$.next();
  }

  /** Without `news`, the fault has not been mended, but no longer matters. */
  end(source: object, news?: string): void {
    if (!this.lasting.delete(source)) return;
    if (news !== undefined) this.recoveries$.next(news);
    this.changes$.next();
  }

  close(): void {
    for (const subject of [this.errors$, this.warnings$, this.recoveries$, this.changes$]) subject.complete();
  }
}
