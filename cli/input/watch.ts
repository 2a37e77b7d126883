import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { firstLineOf } from '../../src/base/errors.js';
import { fileReads } from '../../src/base/files.js';
import { settlesWithin } from '../../src/base/pending.js';
import { log } from '../terminal/log.js';

/** A change is acted on once it has stood for one such interval, so that a save or a copy is over. */
const POLL_INTERVAL = 150;
/** Of the files in a folder that is watched itself, this many are watched one by one. */
const MOST_IN_FOLDERS = 64;
/** A load that takes longer than this, in ms, no longer holds up the next. */
const LONGEST_LOAD = 30_000;

/**
 * Calls `reload` when a file changes that ledloom has read, one load at a time. It looks at the paths by
 * turns: unlike the system's notices, that also sees through links, replaced folders and those yet to be made.
 */
export class Watcher {
  private readonly signatures = new Map<string, string>();
  private readonly timer = setInterval(() => this.poll(), POLL_INTERVAL);
  private isChanged = false;
  private isLoading = false;

  constructor(private readonly reload: () => Promise<unknown>) {
    fileReads.subscribe(this.onRead);
  }

  /** Keeps reloads back while something else loads. */
  async during<T>(load: Promise<T>): Promise<T> {
    this.isLoading = true;
    void settlesWithin(load, LONGEST_LOAD).then(() => (this.isLoading = false));
    return load;
  }

  close(): void {
    fileReads.unsubscribe(this.onRead);
    clearInterval(this.timer);
  }

  private readonly onRead = (path: unknown): void => {
    const { signatures } = this;
    const file = resolve(String(path));
    const isOneOfMany = signatures.has(dirname(file)) && signatures.size > MOST_IN_FOLDERS;
    if (!signatures.has(file) && !isOneOfMany) signatures.set(file, signatureOf(file));
  };

  private poll(): void {
    let isChanging = false;
    for (const [file, before] of this.signatures) {
      const signature = signatureOf(file);
      this.signatures.set(file, signature);
      isChanging ||= signature !== before;
    }
    this.isChanged ||= isChanging;
    if (!this.isChanged || isChanging || this.isLoading) return;
    this.isChanged = false;
    this.signatures.clear();
    void this.during(this.reload());
  }
}

function signatureOf(file: string): string {
  try {
    const { dev, ino, size, mtimeMs, ctimeMs } = statSync(file);
    return [dev, ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return '';
  }
}

export function logReload(reload: Promise<void>): Promise<void> {
  return reload.then(
    () => log('Reloaded.'),
    (error: unknown) => log(`${firstLineOf(error)} The last good scene plays on.`),
  );
}
