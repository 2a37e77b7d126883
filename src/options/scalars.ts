import { InputError, messageOf } from '../base/errors.js';
import type { FileSource } from '../base/files.js';
import { findName, listOf, suggest } from '../base/words.js';
import { type Color, type ColorInput, mixColors, toColor } from '../graphics/color.js';
import { number } from './numbers.js';
import { type Option, optionOf, refuse, refuseIfLive, refuseShape, textOf } from './option.js';

/** What a word says, if it says yes or no. */
export function truthOf(word: string): boolean | undefined {
  if (/^\s*(true|yes|on|1)\s*$/i.test(word)) return true;
  return /^\s*(false|no|off|0)\s*$/i.test(word) ? false : undefined;
}

/** True or false; a file may also say yes, no, on or off. */
export function boolean(): Option<boolean, boolean, true> {
  const expects = 'true or false';
  return optionOf({
    expects,
    schema: { type: 'boolean' },
    check: (input, name) => (typeof input === 'boolean' ? input : refuse(name, expects, input)),
    read(written, name) {
      const word = textOf(written, name, expects);
      return truthOf(word) ?? word;
    },
  });
}

/** Text, letter for letter as written: `007` stays `007`. Code may pass a number. */
export function text(): Option<string | number, string, true> {
  return optionOf({
    expects: 'text',
    schema: { type: ['string', 'number', 'boolean'] },
    check: (input, name) =>
      typeof input === 'string' || typeof input === 'number' ? String(input) : refuse(name, 'text', input),
    read(written, name) {
      if (written.kind === 'text') return written.text;
      const orTemplate = written.kind === 'map' ? " To show a live value, write { template: '{NAME}' }." : '';
      return refuseShape(name, 'text', written, `Put it in quotes.${orTemplate}`);
    },
  });
}

/** One of some words, in any letter case. `expects` describes them in errors, if they are too many to list. */
export function choice<const Word extends string>(
  words: readonly Word[],
  expects = listOf(words),
): Option<Word, Word, true> {
  return optionOf({
    expects,
    schema: { enum: words },
    check(input, name) {
      if (typeof input !== 'string') refuse(name, expects, input);
      return findName(input, words) ?? refuse(name, expects, input, suggest(input, words, ''));
    },
    read: (written, name) => textOf(written, name, expects),
  });
}

/** A CSS colour, a grey level from 0 to 255, or `[r, g, b]`. */
export function color(): Option<ColorInput, Color, true> {
  const expects = 'a colour';
  const byte = number({ min: 0, max: 255 });
  return optionOf({
    expects,
    form: 'color',
    schema: { type: ['string', 'integer', 'array'] },
    check(input, name) {
      refuseIfLive(name, input);
      try {
        return toColor(input as ColorInput);
      } catch (error) {
        throw new InputError(`${name}: ${messageOf(error)}`, { subject: name });
      }
    },
    read: (written, name) =>
      written.kind === 'list'
        ? written.items.map((item) => byte.read(item, name))
        : textOf(written, name, expects),
    mix: mixColors,
  });
}

/** A path (in a scene file, relative to that file), a `file:` URL or a Buffer. */
export function file(): Option<FileSource, FileSource, true> {
  const expects = 'a path';
  return optionOf({
    expects,
    form: 'file',
    schema: { type: 'string' },
    check: (input, name) =>
      (typeof input === 'string' && input !== '') || input instanceof URL || input instanceof Uint8Array
        ? input
        : refuse(name, 'a path, a file URL or a Buffer', input),
    read(written, name) {
      const path = textOf(written, name, expects);
      return written.kind === 'text' && written.resolvePath ? written.resolvePath(path) : path;
    },
  });
}

/** Something that only code can give, such as a function. */
export function code<T>(expects: string, accepts: (input: unknown) => boolean): Option<T, T, true> {
  return optionOf({
    expects,
    check: (input, name) => (accepts(input) ? (input as T) : refuse(name, expects, input)),
    read(_written, name) {
      throw new InputError(`${name} must be ${expects}, which takes code. Use a .ts or .js scene.`);
    },
  });
}

export function isFunction(input: unknown): boolean {
  return typeof input === 'function';
}
