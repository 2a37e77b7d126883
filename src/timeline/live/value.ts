import { InputError } from '../../base/errors.js';
import { quote } from '../../base/words.js';
import { number } from '../../options/numbers.js';
import { optionOf, refuse, refuseShape } from '../../options/option.js';
import { type Written, writtenText } from '../../options/written.js';

/** What a named value can be. A list is for such options as a position, or the heights of `bars`. */
export type LiveValue = number | string | boolean | readonly number[];

const LONGEST_TEXT = 1000;
const LONGEST_LIST = 1024;
const NAME = /^[\p{L}_][\p{L}\p{N}_.-]{0,63}$/u;

export function checkValueName(name: string): string {
  if (NAME.test(name)) return name;
  const fix = /[<>=]/.test(name)
    ? 'Write a condition as { live: NAME, above: 30 }, or with below or is.'
    : 'Start with a letter, and use up to 64 letters, digits, _, - and dots.';
  throw new InputError(`${quote(name)} cannot name a value. ${fix}`);
}

const expects = `a number, text of up to ${LONGEST_TEXT} characters, or a list of up to ${LONGEST_LIST} numbers`;
const anyNumber = number();

export const liveValue = optionOf<LiveValue>({
  expects,
  schema: { type: ['number', 'string', 'boolean', 'array'] },
  check(input, name) {
    if (typeof input === 'boolean') return input;
    if (typeof input === 'number') return anyNumber.check(input, name);
    if (Array.isArray(input) && input.length <= LONGEST_LIST)
      return input.map((item) =>
        typeof item === 'string' ? anyNumber.read(writtenText(item), name) : anyNumber.check(item, name),
      );
    if (typeof input !== 'string' || input.length > LONGEST_TEXT) refuse(name, expects, input);
    // Text becomes a number only if no digit is lost: 007 and 1.50 stay text.
    return Number.isFinite(Number(input)) && String(Number(input)) === input ? Number(input) : input;
  },
  read(written, name) {
    if (written.kind === 'map') refuseShape(name, expects, written);
    return written.kind === 'text' ? written.text : written.items.map((item) => anyNumber.read(item, name));
  },
});

/** A value as a file would have it, so that any option can read it as its own kind. */
export function writtenValue(value: LiveValue): Written {
  return typeof value === 'object'
    ? { kind: 'list', items: value.map(writtenValue) }
    : writtenText(String(value));
}
