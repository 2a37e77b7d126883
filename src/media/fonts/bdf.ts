import { InputError } from '../../base/errors.js';
import { quote } from '../../base/words.js';
import { type Face, type Glyph, faceOf } from './font.js';

const LARGEST_GLYPH = 256;
const MOST_GLYPHS = 120_000;
/** Character sets whose codes are Unicode's. */
const UNICODE_COMPATIBLE = /^(iso10646.*|unicode.*|iso8859-1|iso646.*|ascii.*|fontspecific.*|-?.?)$/i;

interface Draft {
  code?: number;
  advance?: number;
  box?: number[];
  rows: string[];
}

/** Reads a font in Adobe's Glyph Bitmap Distribution Format. */
export function parseBdf(text: string, name: string): Face {
  const reader = new LineReader(text, name);
  const drafts = new Map<number, Required<Draft>>();
  const defaults: Draft = { rows: [] };
  const charset = { registry: '', encoding: '' };
  if (reader.next() !== 'STARTFONT') reader.fail('this is not a BDF font: it must begin with STARTFONT.');

  for (let keyword = reader.next(); keyword !== 'ENDFONT'; keyword = reader.next()) {
    if (keyword === 'FONTBOUNDINGBOX') defaults.box = reader.box();
    else if (keyword === 'DWIDTH') [defaults.advance] = reader.numbers(1, LARGEST_GLYPH);
    else if (keyword === 'CHARSET_REGISTRY') charset.registry = reader.word();
    else if (keyword === 'CHARSET_ENCODING') charset.encoding = reader.word();
    else if (keyword === 'STARTCHAR') {
      const set = `${charset.registry}-${charset.encoding}`;
      if (!UNICODE_COMPATIBLE.test(set)) {
        reader.fail(`the font is encoded as ${quote(set)}, not Unicode. Use its ISO10646 edition.`);
      }
      const draft = readGlyph(reader, defaults);
      if (draft.code >= 0) drafts.set(draft.code, draft);
      if (drafts.size > MOST_GLYPHS)
        reader.fail(`the font is over the limit of ${MOST_GLYPHS} glyphs. Use a subset.`);
    } else if (['ENCODING', 'BITMAP', 'ENDCHAR'].includes(keyword))
      reader.fail(`${keyword} stands outside a glyph. Add STARTCHAR.`);
  }
  if (drafts.size === 0) reader.fail('the font has no glyphs. Export it again.');
  return faceOf((character) => {
    const draft = drafts.get(character.codePointAt(0) ?? 0);
    return draft && glyphFrom(draft);
  });
}

function readGlyph(reader: LineReader, defaults: Draft): Required<Draft> {
  let { code, advance, box } = defaults;
  for (let keyword = reader.next(); keyword !== 'BITMAP'; keyword = reader.next()) {
    if (keyword === 'ENCODING') [code] = reader.numbers(1, 0x7fffffff);
    else if (keyword === 'DWIDTH') [advance] = reader.numbers(1, LARGEST_GLYPH);
    else if (keyword === 'BBX') box = reader.box();
    else if (['ENDCHAR', 'STARTCHAR', 'ENDFONT'].includes(keyword))
      reader.fail('the glyph has no BITMAP. Add one.');
  }
  if (code === undefined || !box)
    return reader.fail(`the glyph has no ${box ? 'ENCODING' : 'BBX'}. Add it before BITMAP.`);
  const [width, height] = box;
  const rows: string[] = [];
  for (let row = reader.next(); row !== 'ENDCHAR'; row = reader.next()) {
    if (!/^[\dA-F]+$/.test(row) || row.length * 4 < width) {
      reader.fail(`${quote(row)} is not a row of ${width} pixels in hexadecimal. Mend it, or add ENDCHAR.`);
    }
    rows.push(row);
  }
  if (width > 0 && height > 0 && rows.length !== height) {
    reader.fail(`the glyph has ${rows.length} rows, but its BBX says ${height}. Make them agree.`);
  }
  return { code, advance: Math.max(0, advance ?? width), box, rows };
}

function glyphFrom({ advance, box: [width, height, left, bottom], rows }: Required<Draft>): Glyph {
  const ink = Uint8Array.from({ length: width * height }, (_, index) => {
    const x = index % width;
    return (parseInt(rows[Math.floor(index / width)][x >> 2], 16) >> (3 - (x & 3))) & 1;
  });
  return { advance, left, top: bottom + height, width, height, ink };
}

class LineReader {
  private readonly lines: string[];
  private line = 0;
  private words: string[] = [];

  constructor(
    text: string,
    private readonly name: string,
  ) {
    this.lines = text.trimEnd().split('\n');
  }

  /** The first word, in capitals, of the next line that says anything. */
  next(): string {
    while (this.line < this.lines.length) {
      const [first, ...rest] = this.lines[this.line++].trim().split(/\s+/);
      this.words = rest;
      if (first !== '' && first.toUpperCase() !== 'COMMENT') return first.toUpperCase();
    }
    return this.fail('the font is cut off before ENDFONT. Save or download it again.');
  }

  word(): string {
    return this.words.join('').replaceAll('"', '');
  }

  numbers(count: number, limit: number): number[] {
    const words = this.words.slice(0, count);
    if (words.length < count || !words.every((word) => /^[-+]?\d+$/.test(word))) {
      this.fail(
        `expected ${count === 1 ? 'a whole number' : `${count} whole numbers`}, not ${quote(this.words.join(' '))}.`,
      );
    }
    const numbers = words.map(Number);
    if (numbers.some((value) => Math.abs(value) > limit))
      this.fail(`a number here is over the limit of ${limit}. Use a smaller font.`);
    return numbers;
  }

  box(): number[] {
    const box = this.numbers(4, LARGEST_GLYPH);
    return box[0] < 0 || box[1] < 0 ? this.fail('a width or height cannot be below 0.') : box;
  }

  fail(problem: string): never {
    throw new InputError(problem, { where: `${this.name}:${Math.max(1, this.line)}` });
  }
}
