import { InputError } from '../base/errors.js';
import { findName, quote } from '../base/words.js';
import { findEntry } from '../options/fields.js';
import { textOf } from '../options/option.js';
import type { Written, WrittenMap } from '../options/written.js';

export const FORMAT_VERSION = 1;

/** Keys that say nothing about the content. `define` is a place for YAML anchors. */
const HEADER_KEYS = ['version', '$schema', 'define'];

/** Checks a file's version and gives the rest of it. A bare list stands for the list under `mainKey`. */
export function contentOf(document: Written, kind: 'scene' | 'display', mainKey: string): WrittenMap {
  const { where } = document;
  if (document.kind === 'list')
    return { kind: 'map', entries: [{ key: mainKey, value: document, where }], where };
  if (document.kind === 'text') {
    const found = document.text === '' ? 'the file has nothing in it' : `this is not a ${kind} file`;
    throw new InputError(`${found}. Start it with "${mainKey}:" and a list.`, { where });
  }
  const version = findEntry(document.entries, 'version');
  if (version && Number(textOf(version.value, 'version', 'a number')) !== FORMAT_VERSION) {
    throw new InputError(
      `this ledloom reads ${kind} files of version ${FORMAT_VERSION}, not ${quote(textOf(version.value, 'version', ''))}. ` +
        'Update ledloom, or correct the version.',
      { where: version.where },
    );
  }
  return { ...document, entries: document.entries.filter(({ key }) => !findName(key, HEADER_KEYS)) };
}
