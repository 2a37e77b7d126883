import { Observable, Subject } from '../base/rxjs.js';

/** What is amiss with a display's hardware and stops nothing. Whoever subscribes late still hears all of it. */
export class HardwareWarnings {
  readonly all$ = new Observable<string>((subscriber) => {
    for (const message of this.told.values()) subscriber.next(message);
    return this.news$.subscribe(subscriber);
  });
  private readonly news$ = new Subject<string>();
  private readonly told = new Map<string, string>();

  /** Only the first message about a subject is passed on. */
  add(subject: string, message: string | undefined): void {
    if (message === undefined || this.told.has(subject)) return;
    this.told.set(subject, message);
    this.news$.next(message);
  }
}
