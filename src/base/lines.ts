import type { TextDecoder } from 'node:util';
import { HAS_ZERO_BYTES, NOT_UTF8, decoderFor } from './decode-text.js';
import { count } from './words.js';

// Node's readline and the package split2 cannot report a line that is too long and then go on with the next.

const LONGEST_LINE = 100_000;
const TOO_LONG = `this line is over the limit of ${count(LONGEST_LINE, 'character')}. Break it up.`;
/** What a decoder gives for bytes that are not valid in its encoding. */
const REPLACEMENT_CHARACTER = '\uFFFD';

export interface StreamLine {
  readonly text: string;
  /** Why the line cannot be used, if so. */
  readonly problem?: string;
  readonly where: string;
}

/** The lines of a stream as they come, in the encodings that `decodeText` reads. Only one is kept in memory. */
export async function* linesOf(stream: AsyncIterable<Buffer>, name: string): AsyncIterable<StreamLine> {
  let number = 0;
  for await (const line of splitLines(decode(stream))) {
    number++;
    // Files that were joined with `cat` each bring their own byte-order mark.
    yield { text: line.replace(/^\uFEFF/, ''), problem: problemOf(line), where: `${name}:${number}` };
  }
}

function problemOf(line: string): string | undefined {
  if (line.length > LONGEST_LINE) return TOO_LONG;
  if (line.includes('\0')) return HAS_ZERO_BYTES;
  return line.includes(REPLACEMENT_CHARACTER) ? NOT_UTF8 : undefined;
}

/** A line is given as soon as it passes the limit, and the rest of it is dropped. */
async function* splitLines(texts: AsyncIterable<string>): AsyncIterable<string> {
  let line = '';
  let previous = '';
  for await (const text of texts) {
    for (const [piece] of text.matchAll(/[\r\n]|[^\r\n]+/g)) {
      const isCut = line.length > LONGEST_LINE;
      if (piece === '\r' || piece === '\n') {
        if (!isCut && previous + piece !== '\r\n') yield line;
        line = '';
      } else if (!isCut) {
        line += piece;
        if (line.length > LONGEST_LINE) yield line;
      }
      previous = piece;
    }
  }
  if (line !== '' && line.length <= LONGEST_LINE) yield line;
}

async function* decode(stream: AsyncIterable<Buffer>): AsyncIterable<string> {
  let bytes = Buffer.alloc(0);
  let decoder: TextDecoder | undefined;
  for await (const chunk of stream) {
    bytes = Buffer.concat([bytes, chunk]);
    // A byte-order mark of UTF-16 has two bytes.
    if (!decoder && bytes.length < 2) continue;
    decoder ??= decoderFor(bytes);
    yield decoder.decode(bytes, { stream: true });
    bytes = Buffer.alloc(0);
  }
  yield (decoder ?? decoderFor(bytes)).decode(bytes);
}
