import { stat } from 'node:fs/promises';
import { versionOf } from '../base/file-identity.js';
import { type FileSource, fileReads, nameOf } from '../base/files.js';

/** One version of one file, by whatever path. */
export interface FileStamp {
  readonly id: string;
  readonly size: number;
}

/** `undefined` for a Buffer or a pipe, which may change unseen, and for what is not there. */
export async function stampOf(source: FileSource): Promise<FileStamp | undefined> {
  if (source instanceof Uint8Array) return undefined;
  const stats = await stat(source, { bigint: true }).catch(() => undefined);
  if (!stats?.isFile()) return undefined;
  // Some network drives give every file the inode number 0, so there the path has to tell files apart.
  const id = stats.ino === 0n ? `${versionOf(stats)}:${nameOf(source)}` : versionOf(stats);
  return { id, size: Number(stats.size) };
}

/** The stamp of a file that a scene depends on, whether or not it has to be read again. */
export function stampOfInput(source: FileSource): Promise<FileStamp | undefined> {
  if (!(source instanceof Uint8Array)) fileReads.publish(nameOf(source));
  return stampOf(source);
}
