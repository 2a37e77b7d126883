import { fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../src/base/errors.js';
import { fileError, fileReads } from '../../src/base/files.js';

/** What tells a file from all others, by whatever name or descriptor it is reached. */
export function identityOf(file: string | number): string | undefined {
  try {
    const stats = typeof file === 'number' ? fstatSync(file) : statSync(file);
    return stats.isFile() ? `${stats.dev}/${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function placeOf(file: string): string {
  try {
    return identityOf(file) ?? join(realpathSync(dirname(file)), basename(file));
  } catch (error) {
    throw fileError(dirname(file), error);
  }
}

/**
 * Refuses at once outputs that could not be written, or only over each other. The function that it returns
 * refuses those that have turned out to be inputs too; call that before they replace anything.
 */
export function guardOutputs(...outputs: (string | undefined)[]): () => void {
  const files = outputs.filter((output) => output !== undefined);
  const places = files.map(placeOf);
  if (new Set(places).size < places.length)
    throw new InputError(`${files[0]} is named for two outputs. Give each its own file.`);

  let input: string | undefined;
  const noteRead = (file: string | number): void =>
    void (input ??= files[places.indexOf(identityOf(file) ?? '')]);
  // A folder's pictures are read in their turn, which may never come.
  const picturesIn = (folder: string): string[] =>
    files.filter((file) => /\.(gif|png|webp)$/i.test(file)).map((file) => join(folder, basename(file)));
  noteRead(0);
  if (files.length > 0)
    fileReads.subscribe((path) => [String(path), ...picturesIn(String(path))].forEach(noteRead));
  const refuseInputs = (): void => {
    if (input)
      throw new InputError(
        `${input} is an input, and would be overwritten. Choose another name for the output.`,
      );
  };
  refuseInputs();
  return refuseInputs;
}
