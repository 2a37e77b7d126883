import { Subject } from '../base/rxjs.js';

/** What is wrong with a display's hardware and stops nothing. While nothing subscribes, it becomes a process warning. */
export class HardwareWarnings {
  readonly messages$ = new Subject<string>();
  private readonly subjects = new Set<string>();

  has(subject: string): boolean {
    return this.subjects.has(subject);
  }

  /** Only the first message about a subject is passed on. */
  add(subject: string, message: string): void {
    if (this.has(subject)) return;
    this.subjects.add(subject);
    if (this.messages$.observed) this.messages$.next(message);
    else process.emitWarning(message, 'HardwareWarning');
  }
}
