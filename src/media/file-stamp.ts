import { stat } from 'node:fs/promises';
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
  const { dev, ino, size, mtimeNs, ctimeNs } = stats;
  // Some network drives number no files.
  return { id: [dev, ino || nameOf(source), size, mtimeNs, ctimeNs].join(':'), size: Number(size) };
}

/** The stamp of a file that a scene depends on, whether or not it has to be read again. */
export function stampOfInput(source: FileSource): Promise<FileStamp | undefined> {
  if (!(source instanceof Uint8Array)) fileReads.publish(nameOf(source));
  return stampOf(source);
}
