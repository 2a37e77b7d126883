import { isUtf8 } from 'node:buffer';
import { InputError } from './errors.js';

export const NOT_UTF8 =
  'this line is not UTF-8; the file may be in a legacy encoding such as GBK or Windows-1252. Save it as UTF-8.';

/** UTF-16 shows itself by a byte-order mark, or else by the zero bytes beside ASCII characters. */
export function encodingOf([first, second]: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/**
 * Text as editors save it, with plain line feeds. A legacy code page cannot be told from its neighbours, so
 * it is refused, unless the caller reads only the ASCII in the file.
 */
export function decodeText(bytes: Buffer, name: string, { asciiOnly = false } = {}): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8' && !asciiOnly && !isUtf8(bytes)) {
    const lines = bytes.toString('latin1').split(/\r\n?|\n/);
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw new InputError(NOT_UTF8, { where: `${name}:${line}` });
  }
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) {
    throw new InputError(`${name}: this is binary or UTF-32, not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  }
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}
