import { firstLineOf } from '../../src/base/errors.js';
import { quote } from '../../src/base/words.js';
import { InputError, type LiveValue } from '../../src/index.js';

const LIST_OF_NUMBERS = /^\[[-+.,\de\s]*\]$/;

/** Reads `NAME=VALUE` or a JSON object. No shell takes the quotes off a line of standard input, so this does. */
export function parseValues(written: string): Record<string, LiveValue> {
  const line = unquoted(written.trim());
  if (line.startsWith('{')) return parseJson(line) as Record<string, LiveValue>;
  const equals = line.indexOf('=');
  const name = unquoted(line.slice(0, Math.max(0, equals)).trim());
  if (!name) throw new InputError(`${quote(written)} sets no value. Write NAME=VALUE, or a JSON object.`);
  return { [name]: parseValue(line.slice(equals + 1).trim()) };
}

function parseValue(written: string): LiveValue {
  if (LIST_OF_NUMBERS.test(written)) return parseJson(written) as number[];
  const text = unquoted(written);
  return (LIST_OF_NUMBERS.test(text) ? (tryJson(text) as number[] | undefined) : undefined) ?? text;
}

/** Takes off one pair of quotes that encloses all of the text. Double quotes may hold JSON's escapes. */
function unquoted(text: string): string {
  const decoded = text.startsWith('"') ? tryJson(text) : undefined;
  if (typeof decoded === 'string') return decoded;
  return /^("[^"]*"|'[^']*')$/.test(text) ? text.slice(1, -1) : text;
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new InputError(`${quote(json)} is not JSON (${firstLineOf(error)}).`);
  }
}

function tryJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
