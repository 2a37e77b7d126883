import { Subject } from '../../src/base/rxjs.js';

/** Past this many, the oldest goes: some are about requests, of which there is no end. */
const MOST_FAULTS = 50;

/** What is wrong around a sign that plays on: its disk, its port, its assets and its pages. Each is logged once. */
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

  /** `news` is logged if there was such a fault. */
  clear(subject: string, news?: string): void {
    if (!this.messages.delete(subject)) return;
    if (news !== undefined) this.log(news);
    this.changes$.next();
  }
}
