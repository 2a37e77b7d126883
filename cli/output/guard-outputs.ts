import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../src/base/errors.js';
import { identityOfFile } from '../../src/base/file-identity.js';
import { fileError, fileReads } from '../../src/base/files.js';

/** The same for two paths that name one file, even if that file does not exist yet. */
function placeOf(file: string): string {
  try {
    return identityOfFile(file) ?? join(realpathSync(dirname(file)), basename(file));
  } catch (error) {
    throw fileError(dirname(file), error);
  }
}

/**
 * Refuses outputs whose folder is missing, and two outputs that are the same file. Call the function that it returns
 * before replacing anything: it refuses an output that has been read as an input since.
 */
export function guardOutputs(...outputs: (string | undefined)[]): () => void {
  const files = outputs.filter((output) => output !== undefined);
  const places = files.map(placeOf);
  if (new Set(places).size < places.length)
    throw new InputError(`${files[0]} is named for two outputs. Give each its own file.`);

  let input: string | undefined;
  const noteRead = (file: string | number): void =>
    void (input ??= files[places.indexOf(identityOfFile(file) ?? '')]);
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
