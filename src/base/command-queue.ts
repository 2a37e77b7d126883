import { Subject, concatMap } from './rxjs.js';

/** Runs commands in the order of the calls, each once the one before has settled. */
export class CommandQueue<Tag = never> {
  private commands$: Subject<() => Promise<unknown>> | undefined;
  private readonly tags: (Tag | undefined)[] = [];

  /** The tags of the commands that have not settled, oldest first. */
  get pending(): readonly (Tag | undefined)[] {
    return this.tags;
  }

  run<T>(command: () => T | Promise<T>, tag?: Tag): Promise<T> {
    this.tags.push(tag);
    const commands$ = (this.commands$ ??= this.open());
    const settle = async (): Promise<T> => {
      try {
        return await command();
      } finally {
        this.tags.shift();
      }
    };
    return new Promise((resolve, reject) => commands$.next(() => settle().then(resolve, reject)));
  }

  private open(): Subject<() => Promise<unknown>> {
    const commands$ = new Subject<() => Promise<unknown>>();
    commands$.pipe(concatMap((command) => command())).subscribe();
    return commands$;
  }
}
