import { writeFileSync } from 'node:fs';
import { open, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { identityOf, identityOfFile, statIfPresent } from './file-identity.js';
import { fileError } from './files.js';

// The packages write-file-atomic and atomically ignore a short write, so on a full disk they replace a file with half of one.

const STANDARD_OUTPUT = 1;

type Content = string | Uint8Array | Iterable<string>;

/** A file that is written as a draft beside its target. The old file stays whole until `commit`. */
export interface StagedFile {
  write(content: Content): Promise<void>;
  writeSync(text: string): void;
  commit(): Promise<void>;
  /** Closes the file, and removes the draft unless it was committed. */
  close(): Promise<void>;
}

interface StageOptions {
  /** Writes a new file without a draft, so that it can be read while it grows. It is kept unless it stays empty. */
  readonly inPlace?: boolean;
  /** The permissions. By default, those of the old file are kept. */
  readonly mode?: number;
  /** Whether a lock keeps other writers away. The draft then has a fixed name, so crashes leave no pile of drafts. */
  readonly isLocked?: boolean;
}

export async function stageFile(file: string, options: StageOptions = {}): Promise<StagedFile> {
  const { inPlace = false, mode, isLocked = false } = options;
  const fail = (error: unknown): never => {
    throw fileError(file, error);
  };
  const old = await statIfPresent(file).catch(fail);
  // A pipe, a device or our own standard output has no content to keep, and must not be replaced.
  const isDirect = old ? !old.isFile() || identityOf(old) === identityOfFile(STANDARD_OUTPUT) : inPlace;
  const target = old && !isDirect ? await realpath(file).catch(fail) : file;
  const draftName = `.${basename(target)}${isLocked ? '' : `.${process.pid}`}.part`;
  const draft = isDirect ? file : join(dirname(target), draftName);
  const handle = await open(draft, 'w', mode).catch(fail);
  let isEmpty = true;
  const replaceTarget = async (): Promise<void> => {
    if (old && mode === undefined) await handle.chmod(Number(old.mode));
    await handle.sync();
    await handle.close();
    await rename(draft, target);
    await syncFolder(dirname(target));
  };
  return {
    write(content) {
      isEmpty = false;
      return writeFile(handle, content).catch(fail);
    },
    writeSync(text) {
      isEmpty = false;
      try {
        writeFileSync(handle.fd, text);
      } catch (error) {
        fail(error);
      }
    },
    async commit() {
      if (!isDirect) await replaceTarget().catch(fail);
    },
    async close() {
      await handle.close().catch(fail);
      if (!isDirect || (!old && isEmpty)) await rm(draft, { force: true }).catch(fail);
    },
  };
}

/** Replaces a file whole, so that no failure, kill or power cut leaves half of one. */
export async function saveFile(file: string, content: Content, options?: StageOptions): Promise<void> {
  const staged = await stageFile(file, options);
  try {
    await staged.write(content);
    await staged.commit();
  } finally {
    await staged.close();
  }
}

/** A rename is safe from a power cut only once its folder is written too. Windows cannot open a folder. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
