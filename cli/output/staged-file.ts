import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../../src/base/files.js';
import { identityOf } from './guard-outputs.js';

/** A file being written. What was there before stays whole until `commit`. */
export interface StagedFile {
  write(content: string | Uint8Array): void;
  commit(): void;
  /** Gives it up, unless it was committed. */
  discard(): void;
}

/** With `inPlace`, a file that is new can be followed while it grows, and is kept as far as it came. */
export function stageFile(file: string, { inPlace = false } = {}): StagedFile {
  const naming = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw fileError(file, error);
    }
  };
  const old = naming(() => statSync(file, { throwIfNoEntry: false }));
  // A pipe, a device or our own standard output has no content to keep, and must not be replaced.
  const isDirect = old ? !old.isFile() || identityOf(file) === identityOf(1) : inPlace;
  const target = old && !isDirect ? realpathSync(file) : file;
  const draft = isDirect ? file : join(dirname(target), `.${basename(target)}.${process.pid}.part`);
  const descriptor = naming(() => openSync(draft, 'w'));
  let state: 'empty' | 'written' | 'closed' = 'empty';
  return {
    write(content) {
      state = 'written';
      naming(() => writeFileSync(descriptor, content));
    },
    commit() {
      if (!isDirect) {
        naming(() => {
          if (old) fchmodSync(descriptor, old.mode);
          fsyncSync(descriptor);
          renameSync(draft, target);
        });
      }
      closeSync(descriptor);
      state = 'closed';
    },
    discard() {
      if (state === 'closed') return;
      closeSync(descriptor);
      if (!isDirect || (!old && state === 'empty')) rmSync(draft, { force: true });
      state = 'closed';
    },
  };
}

export function saveFile(file: string, content: string | Uint8Array): void {
  const staged = stageFile(file);
  try {
    staged.write(content);
    staged.commit();
  } finally {
    staged.discard();
  }
}
