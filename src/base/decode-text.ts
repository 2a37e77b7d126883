import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { InputError } from './errors.js';

export const NOT_UTF8 =
  'this line is not UTF-8; the file may be in a legacy encoding such as GBK or Windows-1252. Save it as UTF-8.';

export const HAS_ZERO_BYTES =
  'this has zero bytes, so it is binary, UTF-32, or UTF-16 without a byte-order mark. Save it as UTF-8.';

/** Text is UTF-8, unless it starts with a byte-order mark of UTF-16. */
export function decoderFor([first, second]: Buffer): TextDecoder {
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le');
  if (first === 0xfe && second === 0xff) return new TextDecoder('utf-16be');
  return new TextDecoder('utf-8');
}

/**
 * Text as editors save it, with plain line feeds. A legacy code page cannot be told from its neighbours, so
 * it is refused, unless the caller reads only the ASCII in the file.
 */
export function decodeText(bytes: Buffer, name: string, { asciiOnly = false } = {}): string {
  const decoder = decoderFor(bytes);
  const text = decoder.decode(bytes);
  if (text.includes('\0')) throw new InputError(`${name}: ${HAS_ZERO_BYTES}`);
  if (decoder.encoding === 'utf-8' && !asciiOnly && !isUtf8(bytes)) {
    const lines = bytes.toString('latin1').split(/\r\n?|\n/);
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw new InputError(NOT_UTF8, { where: `${name}:${line}` });
  }
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}
