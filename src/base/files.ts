import { channel } from 'node:diagnostics_channel';
import { closeSync, openSync, readSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { InputError, firstLineOf } from './errors.js';

/** A path, a `file:` URL or the bytes themselves. */
export type FileSource = string | URL | Uint8Array;

/** Told the path of each file that is about to be read, so that `--watch` learns what a scene depends on. */
export const fileReads = channel('ledloom:file-read');

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder. Check the path.',
  ENOTDIR: 'no such file or folder. Check the path.',
  EACCES: 'permission denied. Check who may open it.',
  EISDIR: 'this is a folder. Name a file.',
  EPIPE: 'its reader has gone.',
  ENOSPC: 'the disk is full. Free some space.',
};

const bufferNames = new WeakMap<Uint8Array, string>();

/** Gives some bytes a name for errors and warnings, such as the name of an upload. */
export function named<Bytes extends Uint8Array>(bytes: Bytes, name: string): Bytes {
  bufferNames.set(bytes, name);
  return bytes;
}

export function nameOf(source: FileSource): string {
  if (source instanceof Uint8Array) return bufferNames.get(source) ?? 'the given Buffer';
  return typeof source === 'string' ? source : pathOf(source);
}

function pathOf(url: URL): string {
  if (url.protocol === 'file:') return fileURLToPath(url);
  throw new InputError(
    `${url.href}: ledloom reads only local files. Download it, and pass the path or a Buffer.`,
  );
}

export function fileError(name: string, cause: unknown): InputError {
  const problem = FILE_PROBLEMS[(cause as NodeJS.ErrnoException).code ?? ''] ?? firstLineOf(cause);
  return new InputError(`${name}: ${problem}`, { cause });
}

/** The first `length` bytes of a file, or all of a shorter one. */
export function readHead(file: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    return head.subarray(0, readSync(descriptor, head));
  } catch (error) {
    throw fileError(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads a whole file, refusing an empty or oversized one before it costs any time. */
export async function readSource(source: FileSource, limitInMegabytes: number): Promise<Buffer> {
  const name = nameOf(source);
  const checkSize = (size: number): void => {
    if (size === 0) throw new InputError(`${name}: the file is empty. Save or download it again.`);
    if (size > limitInMegabytes * 2 ** 20) {
      throw new InputError(
        `${name}: the file is over the limit of ${limitInMegabytes} MB. Use a smaller one.`,
      );
    }
  };
  if (source instanceof Uint8Array) {
    checkSize(source.length);
    return Buffer.from(source.buffer, source.byteOffset, source.length);
  }
  fileReads.publish(name);
  try {
    const stats = await stat(source);
    if (stats.isFile()) checkSize(stats.size);
    else if (stats.isCharacterDevice() || stats.isBlockDevice()) {
      throw new InputError(`${name}: this is a device. Name a file.`);
    }
    const bytes = await readFile(source);
    checkSize(bytes.length);
    return bytes;
  } catch (error) {
    throw error instanceof InputError ? error : fileError(name, error);
  }
}
