import { basename } from 'node:path';
import { builtInEffects, image, text } from '../../effects/index.js';
import { InputError } from '../../src/base/errors.js';
import { Subscription } from '../../src/base/rxjs.js';
import { findName } from '../../src/base/words.js';
import { type Effect, loadSceneFile, sequence, slideshow, stack } from '../../src/index.js';
import { layerFrom } from '../../src/scene/assignments.js';
import { demo } from '../demo.js';
import { type Flags, readFlag } from '../flags.js';
import { type InputFile, findInputs } from './find-inputs.js';
import { allLines, latestLine } from './standard-input.js';

/** How long a still stays when several inputs play in turn. */
const SLIDE_TIME = 5000;
const LINE_TIME = 2000;
/** Up to this many named images are loaded before the start, where a bad one is an error. */
const MOST_PRELOADED = 20;

export function isDemo(inputs: readonly string[], flags: Flags): boolean {
  return inputs.length === 0 && flags.text === undefined && flags.effect === undefined;
}

/**
 * The scene that a command line asks for: its inputs in turn, under its effect, under its text. `--set` goes
 * to the effect, or else the text, or else the images. Unless `live`, standard input is read to its end first.
 * Modules are told to clean up when `owner` is unsubscribed.
 */
export async function sceneFrom(
  inputs: readonly string[],
  flags: Flags,
  { live, owner = new Subscription() }: { live: boolean; owner?: Subscription },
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
  const files = await findInputs(inputs);
  if (imageSettings.length > 0 && !files.some(({ kind }) => kind === 'image')) {
    throw new InputError('--set has nothing to apply to. Add --effect NAME, --text WORDS or an image.');
  }

  const imageOf = (src: string): Effect =>
    layerOf({ effect: 'image', src, name: basename(src), fit }, imageSettings);
  const slides = await slidesOf(files, imageOf, owner);
  const layers = slides.length > 1 ? [sequence({ stillDuration: SLIDE_TIME }, ...slides)] : slides;
  if (effect !== undefined)
    layers.push(layerOf({ effect, fit: findName(effect, ['image']) && fit }, settings));
  if (flags.text !== undefined)
    layers.push(await textFrom(flags.text, effect === undefined ? settings : [], live));
  return layers.length > 1 ? stack(...layers) : (layers.at(0) ?? demo());
}

async function slidesOf(
  files: readonly InputFile[],
  imageOf: (file: string) => Effect,
  owner: Subscription,
): Promise<Effect[]> {
  const images = files.filter(({ kind }) => kind === 'image');
  const isMany =
    images.length > MOST_PRELOADED || (images.length > 1 && images.some(({ isListed }) => isListed));
  // A bad --set should be an error, and not a reason to skip every slide.
  if (isMany) imageOf(images[0].file);
  const slides: (Effect | Effect[])[] = [];
  for (const { file, kind } of files) {
    if (kind === 'scene') slides.push(await loadSceneFile(file, builtInEffects));
    else if (kind === 'module')
      slides.push(await (await import('./module-scene.js')).loadModuleScene(file, owner));
    else if (!isMany) slides.push(imageOf(file));
    else {
      if (!Array.isArray(slides.at(-1))) slides.push([]);
      (slides.at(-1) as Effect[]).push({ load: (stage) => imageOf(file).load(stage) });
    }
  }
  return slides.map((slide) =>
    Array.isArray(slide) ? slideshow(slide, { stillDuration: SLIDE_TIME }) : slide,
  );
}

function layerOf(texts: Record<string, string | undefined>, settings: readonly string[]): Effect {
  return layerFrom(texts, settings, builtInEffects);
}

async function textFrom(words: string, settings: readonly string[], live: boolean): Promise<Effect> {
  const showing = (line: string): Effect => layerOf({ effect: 'text', text: line }, settings);
  if (words !== '-') return showing(words);
  if (live) {
    // Lines that each restarted the scroll would leave nothing of a busy log to read.
    const fed = (options: object): Effect =>
      text({ finishPass: !('restart' in options), ...options, text: latestLine() });
    return layerFrom({ effect: 'text' }, settings, [Object.assign(fed, { definition: text.definition })]);
  }
  const lines = await allLines();
  if (lines.length === 0) throw new InputError('--text - got no text. Pipe some lines into it.');
  return sequence({ stillDuration: LINE_TIME }, ...lines.map(showing));
}
