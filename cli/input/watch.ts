import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { firstLineOf } from '../../src/base/errors.js';
import { versionOf } from '../../src/base/file-identity.js';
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
 * Calls `reload` when a file changes that ledloom has read, one load at a time. It polls the paths, because
 * `fs.watch` misses a changed link, a replaced folder and a folder that is made later.
 */
export class Watcher {
  private readonly versions = new Map<string, string>();
  private readonly timer = setInterval(() => this.poll(), POLL_INTERVAL);
  private isChanged = false;
  private isLoading = false;

  constructor(private readonly reload: () => Promise<unknown>) {
    fileReads.subscribe(this.onRead);
  }

  /** Delays reloads until `load` has settled. */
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
    const { versions } = this;
    const file = resolve(String(path));
    const isOneOfMany = versions.has(dirname(file)) && versions.size > MOST_IN_FOLDERS;
    if (!versions.has(file) && !isOneOfMany) versions.set(file, currentVersion(file));
  };

  private poll(): void {
    let isChanging = false;
    for (const [file, before] of this.versions) {
      const version = currentVersion(file);
      this.versions.set(file, version);
      isChanging ||= version !== before;
    }
    this.isChanged ||= isChanging;
    if (!this.isChanged || isChanging || this.isLoading) return;
    this.isChanged = false;
    this.versions.clear();
    void this.during(this.reload());
  }
}

function currentVersion(file: string): string {
  try {
    return versionOf(statSync(file, { bigint: true }));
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
