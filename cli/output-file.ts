import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../src/base/errors.js';
import { fileError, fileReads } from '../src/base/files.js';

function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.dev}/${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Refuses at once outputs that could not be written. The function that it returns refuses those that have
 * turned out to be inputs too; call that before writing.
 */
export function guardOutputs(...outputs: (string | undefined)[]): () => void {
  const files = outputs.filter((output) => output !== undefined);
  if (files.length === 0) return () => undefined;
  if (files[0] === files[1])
    throw new InputError(`${files[0]} is named for two outputs. Give each its own file.`);
  for (const file of files) {
    try {
      accessSync(dirname(file), constants.F_OK);
    } catch (error) {
      throw fileError(dirname(file), error);
    }
  }
  const read = new Set<string | undefined>();
  const onRead = (path: unknown): void => void read.add(identityOf(String(path)));
  fileReads.subscribe(onRead);
  return () => {
    fileReads.unsubscribe(onRead);
    read.delete(undefined);
    const input = files.find((file) => read.has(identityOf(file)));
    if (input)
      throw new InputError(
        `${input} is an input, and would be overwritten. Choose another name for the output.`,
      );
  };
}
