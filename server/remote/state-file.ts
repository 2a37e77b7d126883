import { open, readFile, realpath, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CommandQueue } from '../../src/base/command-queue.js';
import { firstLineOf } from '../../src/base/errors.js';
import { fileError } from '../../src/base/files.js';
import { InputError, type LiveValue } from '../../src/index.js';
import { list } from '../../src/options/compounds.js';
import { type Values, checkFields, isPlainObject, record } from '../../src/options/fields.js';
import { fraction, number, oneOfNumbers } from '../../src/options/numbers.js';
import { boolean, code, text } from '../../src/options/scalars.js';

const VERSION = 1;

const savedFields = {
  version: oneOfNumbers([VERSION]),
  on: boolean(),
  /** `at` is when it was set, which decides whether the schedule has taken over since. */
  chosen: record({ brightness: fraction(), at: number() }).optional(),
  effect: record({
    name: text(),
    options: code<Readonly<Record<string, string>>>('an object', isPlainObject),
  }).optional(),
  values: code<Readonly<Record<string, LiveValue>>>('an object', isPlainObject),
  pages: list(
    record({ name: text(), body: code<object>('an object', isPlainObject), expires: number().optional() }),
    { min: 0 },
  ),
};

/** What outlives a restart. Times are as `Date.now()` gives them. */
export type Saved = Omit<Values<typeof savedFields>, 'version'>;

/** The file of `--state`. It is replaced whole, so that no kill or power cut leaves half of one. */
export class StateFile {
  private readonly saves = new CommandQueue();
  private written = '';

  private constructor(private readonly path: string) {}

  /** A file that is something else is refused, and never written over. */
  static async open(file: string): Promise<{ file: StateFile; saved: Saved | undefined }> {
    const content = await readFile(file, 'utf8').catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT') return '';
      throw fileError(file, error);
    });
    const saved = content === '' ? undefined : parseSaved(content, file);
    return { file: new StateFile(await realpath(file).catch(() => file)), saved };
  }

  /** Settles once the state, as it is when its turn comes, is on the disk. */
  async save(current: () => Saved): Promise<void> {
    await this.saves.run(async () => {
      const content = `${JSON.stringify({ version: VERSION, ...current() }, undefined, 2)}\n`;
      if (content === this.written) return;
      await replaceFile(this.path, content).catch((error: unknown) =>
        Promise.reject(fileError(this.path, error)),
      );
      this.written = content;
    });
  }
}

function parseSaved(content: string, file: string): Saved {
  try {
    const json: unknown = JSON.parse(content);
    if (isPlainObject(json) && Number(json.version) > VERSION)
      throw new InputError('It is from a later ledloom.');
    return checkFields(savedFields, json, 'The state');
  } catch (cause) {
    throw new InputError(
      `${file} is not a state file that this ledloom can read. Move it away, or give --state another name. (${firstLineOf(cause)})`,
      { cause },
    );
  }
}

async function replaceFile(path: string, content: string): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.part`);
  const file = await open(draft, 'w', 0o600);
  await file
    .writeFile(content)
    .then(() => file.sync())
    .finally(() => file.close());
  await rename(draft, path);
  // The new name is safe from a power cut only once its folder is written too. Windows cannot open one.
  const folder = await open(dirname(path)).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
