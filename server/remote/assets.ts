import { stat } from 'node:fs/promises';
import type { SchedulerLike, Subscription } from 'rxjs';
import { versionOf } from '../../src/base/file-identity.js';
import { concatMap, defer, repeat, timer } from '../../src/base/rxjs.js';
import type { Faults } from './faults.js';
import type { RequestedPages } from './requested-pages.js';

const POLL_INTERVAL = 2000;

/** A change in a subfolder does not change the folder's version, so waiting pages are also retried at every so many polls. */
const POLLS_BETWEEN_TRIES = 15;

/** Reports while the folder of `--assets` is away, and wakes the pages that wait for its files. */
export function watchAssets(
  folder: string,
  faults: Faults,
  scheduler: SchedulerLike,
  pages: Pick<RequestedPages, 'wakeDormant'>,
): Subscription {
  let known: string | undefined;
  let wait = 0;
  let polls = 0;
  const poll = async (): Promise<void> => {
    wait = POLL_INTERVAL;
    polls++;
    const stats = await stat(folder, { bigint: true }).catch(() => undefined);
    const version = stats?.isDirectory() ? versionOf(stats) : undefined;
    if (version === undefined)
      faults.raise(
        'assets',
        `The folder of --assets, ${folder}, is not there. Its files will show once it is.`,
      );
    else faults.clear('assets', `The folder of --assets, ${folder}, is there now.`);
    const hasChanged = version !== undefined && version !== known;
    known = version;
    if (hasChanged || polls % POLLS_BETWEEN_TRIES === 0) await pages.wakeDormant();
  };
  return defer(() => timer(wait, scheduler).pipe(concatMap(poll)))
    .pipe(repeat())
    .subscribe();
}
