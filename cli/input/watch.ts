import { type FSWatcher, existsSync, watch } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileReads } from '../../src/base/files.js';

/** Editors save in several steps; this lets them finish. */
const SETTLE_TIME = 80;

/**
 * Calls `onChange` when any file that ledloom reads from now on is saved, and returns the way to stop. It
 * watches folders, because many editors save by replacing the file.
 */
export function watchReadFiles(onChange: () => void): () => void {
  const files = new Set<string>();
  const watchers = new Map<string, FSWatcher>();
  let settling: NodeJS.Timeout | undefined;

  const watchFolder = (folder: string): void => {
    if (watchers.has(folder)) return;
    try {
      const watcher = watch(folder, (_event, name) => {
        if (!files.has(folder) && !files.has(join(folder, name ?? ''))) return;
        clearTimeout(settling);
        settling = setTimeout(onChange, SETTLE_TIME);
      });
      watchers.set(
        folder,
        watcher.on('error', () => watchers.delete(folder)),
      );
    } catch {
      // A path that is not there is reported by the load that asked for it.
    }
  };
  const onRead = (path: unknown): void => {
    const file = resolve(String(path));
    files.add(file);
    watchFolder(dirname(file));
    const isFolder = existsSync(`${file}/`);
    if (isFolder) watchFolder(file);
  };

  fileReads.subscribe(onRead);
  return () => {
    fileReads.unsubscribe(onRead);
    clearTimeout(settling);
    for (const watcher of watchers.values()) watcher.close();
  };
}
