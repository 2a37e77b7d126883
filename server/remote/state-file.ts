import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { open, readFile, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { decodeText } from '../../src/base/decode-text.js';
import { CannotRun, firstLineOf } from '../../src/base/errors.js';
import { fileError } from '../../src/base/files.js';
import { type Unlock, lock } from '../../src/base/lock.js';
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
  /** The page that keeps its turn. */
  pinned: text().optional(),
  pages: list(
    record({
      name: text(),
      body: code<object>('an object', isPlainObject),
      expires: number().optional(),
      /** Where a broker retains it. */
      topic: text().optional(),
    }),
    { min: 0 },
  ),
  /** Pages that overran while a broker retains them, and so would bring them back. */
  takenOff: list(
    record({ name: text(), body: code<object>('an object', isPlainObject), reason: text() }),
  ).optional(),
};

/** What outlives a restart. Times are as `Date.now()` gives them. */
export type Saved = Omit<Values<typeof savedFields>, 'version'>;

/** What was found in the file. */
export interface Found {
  readonly saved?: Saved;
  /** That it was damaged, and where it is now. */
  readonly damage?: string;
}

/**
 * The file of `--state`. It is replaced whole, so that no kill or power cut leaves half of one; and only after it has
 * been read, so that nothing in it is ever lost. One call at a time.
 */
export class StateFile {
  private locked: { readonly path: string; readonly unlock: Unlock } | undefined;
  /** What tells the file as it was last read or written from any other, and what it held then. */
  private known: { readonly identity: string; readonly content?: string } | undefined;
  /** What we had written in files that have gone away since. One that comes back has nothing new to tell. */
  private readonly left = new Set<string>();

  constructor(private readonly name: string) {}

  /** Reads it, unless it is as we left it. Another may be there, as when a disk has been mounted since. */
  async readIfNew(): Promise<Found> {
    const path = await this.lockedPath();
    const identity = await identityOf(path, this.name);
    if (identity === this.known?.identity) return {};
    if (this.known?.content !== undefined) this.left.add(this.known.content);
    const found = identity === ABSENT ? {} : await this.read(path);
    this.known = { identity: found.damage === undefined ? identity : ABSENT };
    return found;
  }

  /** Call `readIfNew` first. */
  async write(saved: Saved): Promise<void> {
    const path = await this.lockedPath();
    const content = `${JSON.stringify({ version: VERSION, ...saved }, undefined, 2)}\n`;
    if (content === this.known?.content) return;
    await replaceFile(path, content).catch((error: unknown) => Promise.reject(fileError(this.name, error)));
    this.known = { identity: await identityOf(path, this.name), content };
  }

  async close(): Promise<void> {
    await this.locked?.unlock();
    this.locked = undefined;
  }

  private async lockedPath(): Promise<string> {
    const { name } = this;
    const folder = await realpath(dirname(name)).catch(() => resolve(dirname(name)));
    const path = await realpath(name).catch(() => join(folder, basename(name)));
    if (path === this.locked?.path) return path;
    await this.close();
    const unlock = await lock(`state/${createHash('sha256').update(path).digest('hex').slice(0, 24)}`);
    if (!unlock)
      throw new CannotRun(
        `Another sign keeps its state in ${name}. Stop that one, or give --state another name.`,
      );
    this.locked = { path, unlock };
    return path;
  }

  private async read(path: string): Promise<Found> {
    const { name } = this;
    const bytes = await readFile(path).catch((error: unknown) => Promise.reject(fileError(name, error)));
    if (bytes.length === 0 || this.left.delete(bytes.toString())) return {};
    let json: unknown;
    try {
      json = JSON.parse(decodeText(bytes, name));
      return { saved: checkFields(savedFields, json, 'The state') };
    } catch (cause) {
      if (isPlainObject(json) && Number(json.version) > VERSION)
        throw new InputError(
          `${name} is from a later ledloom, and is left as it is. Update ledloom, or give --state another name.`,
        );
      const aside = basename(
        await keepAside(path).catch((error: unknown) => Promise.reject(fileError(name, error))),
      );
      return {
        damage: `${name} cannot be read, so the sign starts afresh. It is kept as ${aside}. (${firstLineOf(cause)})`,
      };
    }
  }
}

const ABSENT = 'absent';

async function identityOf(path: string, name: string): Promise<string> {
  try {
    const { dev, ino, size, mtimeMs } = await stat(path);
    return [dev, ino, size, mtimeMs].join();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return ABSENT;
    throw fileError(name, error);
  }
}

async function keepAside(path: string): Promise<string> {
  let aside = `${path}.damaged`;
  for (let number = 2; existsSync(aside); number++) aside = `${path}.damaged-${number}`;
  await rename(path, aside);
  return aside;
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
