import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { builtInEffects } from '../../effects/index.js';
import { InputError } from '../../src/base/errors.js';
import { fileError, fileReads } from '../../src/base/files.js';
import { findName, listOf } from '../../src/base/words.js';
import { isNamedLikeVideo, startsLikeVideo } from '../../src/media/video/formats.js';
import { log } from '../terminal/log.js';

/** HEIC is not read, but is tried so that its error can say how to convert it. */
const IMAGE_FILE = /\.(a?png|jpe?g|jfif|gif|webp|svgz?|tiff?|avif|bmp|ico|p[bgnp]m|hei[cf])$/i;
const IMAGE_SIGNATURE =
  /^(GIF8[79]a|\x89PNG|\xff\xd8\xff|RIFF....WEBP|BM....\0|II\*\0|MM\0\*|....ftyp|<svg|<\?xml)/s;
/** How Aseprite's JSON starts. The `frames` of a sprite in a scene file are numbers. */
const SHEET_SIGNATURE = /^\s*\{\s*"frames"\s*:\s*(\[\s*)?\{/;
const HEAD_BYTES = 64;
const MOST_NAMED = 5;

/** A file to play. */
export interface InputFile {
  readonly file: string;
  readonly kind: 'image' | 'video' | 'scene' | 'module';
  /** Whether it was found in a folder, and not named. */
  readonly isListed: boolean;
}

/** The files that inputs stand for, in order. */
export async function findInputs(inputs: readonly string[]): Promise<InputFile[]> {
  return (await Promise.all(inputs.map(filesIn))).flat();
}

async function filesIn(input: string): Promise<InputFile[]> {
  const stats = await stat(input).catch(() => undefined);
  if (
    !stats &&
    findName(
      input,
      builtInEffects.map(({ definition }) => definition.name),
    )
  ) {
    throw new InputError(`${input}: no such file or folder. For the effect, write --effect ${input}.`);
  }
  if (!stats?.isDirectory()) return [{ file: input, kind: await kindOf(input), isListed: false }];
  fileReads.publish(input);
  const found = await readdir(input, { withFileTypes: true }).catch((error: unknown) =>
    Promise.reject(fileError(input, error)),
  );
  const names = found
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => name)
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  const playable = names.filter(isPlayable);
  if (playable.length === 0)
    throw new InputError(`${input}: the folder has no images or videos. Add some, or name a file.`);
  const others = names.filter((name) => !isPlayable(name));
  if (others.length > 0) {
    const more = others.length > MOST_NAMED ? [`${others.length - MOST_NAMED} more`] : [];
    log(
      `Skipped in ${input}, as not named like an image or a video: ${listOf([...others.slice(0, MOST_NAMED), ...more], 'and')}.`,
    );
  }
  return playable.map((name) => ({
    file: join(input, name),
    kind: isNamedLikeVideo(name) ? 'video' : 'image',
    isListed: true,
  }));
}

function isPlayable(name: string): boolean {
  return IMAGE_FILE.test(name) || isNamedLikeVideo(name);
}

async function kindOf(file: string): Promise<InputFile['kind']> {
  const named = /\.(ya?ml|json)$/i.test(file) ? 'scene' : /\.[cm]?[jt]s$/i.test(file) ? 'module' : 'image';
  if (isNamedLikeVideo(file)) return 'video';
  // A pipe can be read only once, and that is for whoever plays it.
  const head = (await stat(file).catch(() => undefined))?.isFile() ? await headOf(file) : '';
  if (startsLikeVideo(head)) return 'video';
  return IMAGE_SIGNATURE.test(head) || SHEET_SIGNATURE.test(head) ? 'image' : named;
}

/** Empty if the file cannot be read; whoever opens it next says why. */
async function headOf(file: string): Promise<string> {
  const handle = await open(file).catch(() => undefined);
  const read = await handle?.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0).catch(() => undefined);
  await handle?.close();
  return read?.buffer.toString('latin1', 0, read.bytesRead) ?? '';
}
