import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';

/** The same for one file, by whatever path or descriptor it is reached. */
export function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** Changes when a file or folder is edited or replaced, and when a disk is mounted over it. */
export function versionOf(stats: BigIntStats): string {
  return [identityOf(stats), stats.size, stats.mtimeNs, stats.ctimeNs].join(':');
}

/** The identity of a regular file, by path or descriptor. Anything else, such as a pipe or a missing file, has none. */
export function identityOfFile(file: string | number): string | undefined {
  try {
    const stats =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return stats.isFile() ? identityOf(stats) : undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` if nothing is at the path. Any other failure rejects. */
export async function statIfPresent(path: string): Promise<BigIntStats | undefined> {
  try {
    return await stat(path, { bigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
