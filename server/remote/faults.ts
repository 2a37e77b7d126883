import { Subject } from '../../src/base/rxjs.js';

/** Above this many faults, the oldest is dropped, because requests can cause any number of them. */
const MOST_FAULTS = 50;

/** The current problems that do not stop a sign, such as a full disk or a taken port. Each is logged once. */
export class Faults {
  readonly changes$ = new Subject<void>();
  private readonly messages = new Map<string, string>();

  constructor(private readonly log: (message: string) => void) {}

  get all(): string[] {
    return [...this.messages.values()];
  }

  raise(subject: string, message: string): void {
    const { messages } = this;
    if (messages.get(subject) === message) return;
    messages.set(subject, message);
    if (messages.size > MOST_FAULTS) messages.delete([...messages.keys()][0]);
    this.log(message);
    this.changes$.next();
  }

  /** Removes the fault of a subject. If there was one, `news` is logged. */
  clear(subject: string, news?: string): void {
    if (!this.messages.delete(subject)) return;
    if (news !== undefined) this.log(news);
    this.changes$.next();
  }
}
