import { stat } from 'node:fs/promises';
import type { SchedulerLike, Subscription } from 'rxjs';
import { concatMap, defer, repeat, timer } from '../../src/base/rxjs.js';
import type { Faults } from './faults.js';
import type { RequestedPages } from './requested-pages.js';

const POLL_INTERVAL = 2000;

/** The folder's own date tells nothing of its subfolders, so dormant pages are also tried at every so many looks. */
const LOOKS_BETWEEN_TRIES = 15;

/** Reports while the folder of `--assets` is away, and wakes the pages that wait for its files. */
export function watchAssets(
  folder: string,
  faults: Faults,
  scheduler: SchedulerLike,
  pages: Pick<RequestedPages, 'wakeDormant'>,
): Subscription {
  let known: string | undefined;
  let wait = 0;
  let looks = 0;
  const look = async (): Promise<void> => {
    wait = POLL_INTERVAL;
    looks++;
    const stats = await stat(folder).catch(() => undefined);
    // A disk that is mounted on the folder gives it another device.
    const identity = stats?.isDirectory() ? [stats.dev, stats.ino, stats.mtimeMs].join() : undefined;
    if (identity === undefined)
      faults.raise(
        'assets',
        `The folder of --assets, ${folder}, is not there. Its files will show once it is.`,
      );
    else faults.clear('assets', `The folder of --assets, ${folder}, is there now.`);
    const hasChanged = identity !== undefined && identity !== known;
    known = identity;
    if (hasChanged || looks % LOOKS_BETWEEN_TRIES === 0) await pages.wakeDormant();
  };
  return defer(() => timer(wait, scheduler).pipe(concatMap(look)))
    .pipe(repeat())
    .subscribe();
}
