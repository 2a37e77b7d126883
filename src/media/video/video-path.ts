import { access, constants, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { type FileSource, fileError, fileReads, nameOf } from '../../base/files.js';

/** The absolute path of a plain local file. A video is opened again for each seek, so nothing else will do. */
export async function videoPathOf(source: FileSource): Promise<string> {
  const name = nameOf(source);
  if (source instanceof Uint8Array)
    throw new InputError('A video streams from a file, not from a Buffer. Save it, and pass the path.');
  if (/^\w{2,}:\/\//.test(name))
    throw new InputError(`${name}: ledloom reads only local files. Download it, and pass the path.`);
  fileReads.publish(name);
  const stats = await access(name, constants.R_OK)
    .then(() => stat(name))
    .catch((error: unknown) => Promise.reject(fileError(name, error)));
  if (!stats.isFile()) throw new InputError(`${name}: this is a folder, a pipe or a device. Name a file.`);
  if (stats.size === 0) throw new InputError(`${name}: the file is empty. Save or download it again.`);
  return resolve(name);
}
