import { isUtf8 } from 'node:buffer';
import { NOT_UTF8, encodingOf } from './decode-text.js';
import { count } from './words.js';

const LONGEST_LINE = 100_000;
const TOO_LONG = `this line is over the limit of ${count(LONGEST_LINE, 'byte')}. Break it up.`;

export interface StreamLine {
  readonly text: string;
  /** Why it has no text, if so. */
  readonly problem?: string;
  readonly where: string;
}

/** The lines of a stream as they come, read as `decodeText` reads a file. No more than one is kept in memory. */
export async function* linesOf(stream: AsyncIterable<Buffer>, name: string): AsyncIterable<StreamLine> {
  /** Bytes of UTF-8, a character each. It is `undefined` in the rest of a line that is too long. */
  let pending: string | undefined = '';
  let number = 1;
  let endedInReturn = false;
  const lineOf = (raw: string): StreamLine => {
    const where = `${name}:${number}`;
    if (raw.length > LONGEST_LINE) return { text: '', problem: TOO_LONG, where };
    const bytes = Buffer.from(raw, 'latin1');
    return isUtf8(bytes)
      ? { text: bytes.toString().replace(/^\uFEFF/, ''), where }
      : { text: '', problem: NOT_UTF8, where };
  };
  for await (const chunk of asUtf8(stream)) {
    const text: string = chunk.toString('latin1', Number(endedInReturn && chunk[0] === 0x0a));
    if (chunk.length > 0) endedInReturn = text.endsWith('\r');
    for (const [index, piece] of text.split(/\r\n|[\r\n]/).entries()) {
      if (index > 0) {
        if (pending !== undefined) yield lineOf(pending);
        [pending, number] = ['', number + 1];
      }
      if (pending === undefined || (pending += piece).length <= LONGEST_LINE) continue;
      yield lineOf(pending);
      pending = undefined;
    }
  }
  if (pending) yield lineOf(pending);
}

async function* asUtf8(stream: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let head = Buffer.alloc(0);
  let convert: ((chunk: Buffer) => Buffer) | undefined;
  for await (const chunk of stream) {
    if (convert) yield convert(chunk);
    else if ((head = Buffer.concat([head, chunk])).length >= 2) {
      const encoding = encodingOf(head);
      const decoder = new TextDecoder(encoding);
      convert = (bytes) =>
        encoding === 'utf-8' ? bytes : Buffer.from(decoder.decode(bytes, { stream: true }));
      yield convert(head);
    }
  }
  if (!convert) yield head;
}
