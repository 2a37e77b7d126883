import { open, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { builtInEffects, image, text } from '../../effects/index.js';
import { InputError } from '../../src/base/errors.js';
import { fileError, fileReads } from '../../src/base/files.js';
import { findName } from '../../src/base/words.js';
import { type Effect, loadSceneFile, sequence, stack } from '../../src/index.js';
import { layerFrom } from '../../src/scene/assignments.js';
import { demo } from '../demo.js';
import { type Flags, readFlag } from '../flags.js';
import { allLines, latestLine } from './standard-input.js';

const IMAGE_FILE = /^[^.].*\.(a?png|jpe?g|jfif|gif|webp|svg|tiff?|avif|bmp)$/i;
const IMAGE_SIGNATURE =
  /^(GIF8[79]a|\x89PNG|\xff\xd8\xff|RIFF....WEBP|BM....\0|II\*\0|MM\0\*|....ftyp|<svg|<\?xml)/s;
/** How long a still stays when several inputs play in turn. */
const SLIDE_TIME = 5000;
const LINE_TIME = 2000;

export function isDemo(inputs: readonly string[], flags: Flags): boolean {
  return inputs.length === 0 && flags.text === undefined && flags.effect === undefined;
}

/**
 * The scene that a command line asks for: its inputs in turn, under its effect, under its text. `--set` goes
 * to the effect, or else the text, or else the images. Unless `live`, standard input is read to its end first.
 */
export async function sceneFrom(
  inputs: readonly string[],
  flags: Flags,
  { live }: { live: boolean },
): Promise<Effect> {
  const settings = flags.set ?? [];
  const fit = readFlag(flags, 'fit', image.definition.options.fit);
  const effect =
    flags.text !== undefined && findName(flags.effect ?? '', ['text']) ? undefined : flags.effect;
  if (
    effect !== undefined &&
    findName(effect, ['text']) &&
    !settings.some((each) => /^\s*text\s*=/i.test(each))
  ) {
    throw new InputError('The text effect needs words. Add --text WORDS.');
  }
  const imageSettings = effect === undefined && flags.text === undefined ? settings : [];
  const files = (await Promise.all(inputs.map(filesIn))).flat();
  const kinds = await Promise.all(files.map(kindOf));
  if (imageSettings.length > 0 && !kinds.includes('image')) {
    throw new InputError('--set has nothing to apply to. Add --effect NAME, --text WORDS or an image.');
  }

  const slides: Effect[] = [];
  for (const [index, file] of files.entries()) {
    if (kinds[index] === 'scene') slides.push(await loadSceneFile(file, builtInEffects));
    else if (kinds[index] === 'module')
      slides.push(await (await import('./module-scene.js')).loadModuleScene(file));
    else slides.push(layerOf({ effect: 'image', src: file, name: basename(file), fit }, imageSettings));
  }
  const layers = slides.length > 1 ? [sequence({ stillDuration: SLIDE_TIME }, ...slides)] : slides;
  if (effect !== undefined)
    layers.push(layerOf({ effect, fit: findName(effect, ['image']) && fit }, settings));
  if (flags.text !== undefined)
    layers.push(await textFrom(flags.text, effect === undefined ? settings : [], live));
  return layers.length > 1 ? stack(...layers) : (layers.at(0) ?? demo());
}

function layerOf(texts: Record<string, string | undefined>, settings: readonly string[]): Effect {
  return layerFrom(texts, settings, builtInEffects);
}

async function textFrom(words: string, settings: readonly string[], live: boolean): Promise<Effect> {
  const showing = (line: string): Effect => layerOf({ effect: 'text', text: line }, settings);
  if (words !== '-') return showing(words);
  if (live) {
    const fed = (options: object): Effect => text({ restart: true, ...options, text: latestLine() });
    return layerFrom({ effect: 'text' }, settings, [Object.assign(fed, { definition: text.definition })]);
  }
  const lines = await allLines();
  if (lines.length === 0) throw new InputError('--text - got no text. Pipe some lines into it.');
  return sequence({ stillDuration: LINE_TIME }, ...lines.map(showing));
}

async function filesIn(input: string): Promise<string[]> {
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
  if (!stats?.isDirectory()) return [input];
  fileReads.publish(input);
  const found = await readdir(input, { withFileTypes: true }).catch((error: unknown) =>
    Promise.reject(fileError(input, error)),
  );
  const names = found
    .filter((entry) => !entry.isDirectory() && IMAGE_FILE.test(entry.name))
    .map(({ name }) => name);
  if (names.length === 0)
    throw new InputError(`${input}: the folder has no images. Add some, or name a file.`);
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(input, name));
}

async function kindOf(file: string): Promise<'image' | 'scene' | 'module'> {
  const named = /\.(ya?ml|json)$/i.test(file) ? 'scene' : /\.[cm]?[jt]s$/i.test(file) ? 'module' : 'image';
  return named === 'image' || IMAGE_SIGNATURE.test(await headOf(file)) ? 'image' : named;
}

/** Empty if the file cannot be read; whoever opens it next says why. */
async function headOf(file: string): Promise<string> {
  const handle = await open(file).catch(() => undefined);
  const read = await handle?.read(Buffer.alloc(16), 0, 16, 0).catch(() => undefined);
  await handle?.close();
  return read?.buffer.toString('latin1', 0, read.bytesRead) ?? '';
}
