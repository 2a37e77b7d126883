import { isUtf8 } from 'node:buffer';
import { firstLineOf } from '../../src/base/errors.js';
import { InputError } from '../../src/index.js';
import { BODIES } from './requests.js';

// From the bytes of a request to its body. `type` is its Content-Type, where it has one.

const KEYS = Object.keys({ ...BODIES.notification, ...BODIES.page }).join('|');
/** The start of an object or of a list of them, even one whose quotes a shell has eaten. `{name: Bob} is here` is words. */
const MEANT_AS_JSON = [
  /^(\[\s*)?\{\s*(["'}]|(text|icon|color|layer)\s*:)/,
  new RegExp(String.raw`^(\[\s*)?\{\s*(${KEYS})\s*:.*[}\]]$`, 'is'),
];
/** A form has something to show. Without that, `name=Ann` and `color=red is the new black` are only words. */
const FORM = new RegExp(String.raw`^(?=(.*&)?(text=|icon=|color=[^&\s]*(&|$)))(${KEYS})=`, 'i');

export function parseJson(body: Buffer): unknown {
  return jsonIn(textIn(body));
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const fix = /^\s*(\[\s*)?\{\s*'/.test(text)
      ? 'It has single quotes, as a template prints an object. Put that through to_json.'
      : 'Send an object, with its names and text in double quotes.';
    throw new InputError(`The body is not JSON: ${firstLineOf(error)}. ${fix}`);
  }
}

/** A page or a notification: JSON, a form, or plain text. Unless its sender says which, its start decides. */
export function parseContent(body: Buffer, type = ''): unknown {
  const words = textIn(body).trim();
  if (/^text\/plain/i.test(type)) return { text: words };
  if (!/json/i.test(type) && FORM.test(words)) return Object.fromEntries(new URLSearchParams(words));
  const isJson = /json/i.test(type) || MEANT_AS_JSON.some((start) => start.test(words));
  const content = isJson ? jsonIn(words) : words;
  return typeof content === 'string' ? { text: content } : content;
}

/** JSON is a page's content under any type: `fetch` calls it plain text unless it is told otherwise. */
export function parsePage(body: Buffer, type = ''): unknown {
  return parseContent(body, /json/i.test(type) ? type : '');
}

/** One value by itself. It stays as it was written, unless it is a list or is in quotes, as JSON has those. */
export function parseBareValue(body: Buffer): unknown {
  const words = textIn(body).trim();
  if (words === 'null') return null;
  if (/^\{\s*"/.test(words))
    throw new InputError(
      'This takes one bare value, such as 21.5. Send an object to "values", with no name after it.',
    );
  return /^(".*"|\[[-+.,\de\s]*\])$/s.test(words) ? jsonIn(words) : words;
}

function textIn(body: Buffer): string {
  if (!isUtf8(body)) throw new InputError('The body is not UTF-8. Send it in that encoding.');
  return new TextDecoder().decode(body);
}
