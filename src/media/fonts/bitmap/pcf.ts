import { InputError } from '../../../base/errors.js';
import { type Charset, charsetOf, unknownCharset } from './charset.js';
import { type Face, MOST_GLYPHS, codedFace } from '../face.js';
import { TOO_MANY_GLYPHS, checkGlyphSize } from '../font-errors.js';
import { type Glyph, type GlyphBox, glyphIn } from '../glyph.js';

const TABLES = { properties: 1, metrics: 4, bitmaps: 8, encodings: 32 };
/** The fields of the word that opens each table. */
const FORMAT = { rowPadding: 0x3, bigEndian: 0x4, highBitFirst: 0x8, scanUnit: 0x30, compressed: 0x100 };
const NO_GLYPH = 0xffff;

/** Reads a font in X11's Portable Compiled Format. */
export function parsePcf(bytes: Buffer, name: string): Face {
  const properties = readProperties(new Table(bytes, 'properties'));
  const [registry, encoding] = ['REGISTRY', 'ENCODING'].map((key) => properties.get(`CHARSET_${key}`) ?? '');
  const charset = charsetOf(registry, encoding);
  if (!charset) throw new InputError(`${name}: ${unknownCharset(registry, encoding)}`);
  const boxes = readMetrics(new Table(bytes, 'metrics'), name);
  const glyphAt = readBitmaps(new Table(bytes, 'bitmaps'), boxes);
  const indices = readEncodings(new Table(bytes, 'encodings'), charset, boxes.length);
  return codedFace((codePoint) => {
    const index = indices.get(codePoint);
    return index === undefined ? undefined : glyphAt(index);
  });
}

/** The properties whose values are text. */
function readProperties(table: Table): Map<string, string> {
  const count = table.unsigned(4);
  const entries = table.list(count, 9, () => [table.unsigned(4), table.unsigned(1), table.unsigned(4)]);
  table.take(-count & 3);
  const strings = table.take(table.unsigned(4));
  const stringAt = (at: number): string => strings.toString('latin1', at, at + 64).split('\0')[0];
  return new Map(
    entries.flatMap(([key, isText, value]) => (isText ? [[stringAt(key), stringAt(value)]] : [])),
  );
}

function readMetrics(table: Table, name: string): GlyphBox[] {
  const isCompressed = table.has(FORMAT.compressed);
  const count = table.unsigned(isCompressed ? 2 : 4);
  if (count > MOST_GLYPHS) throw new InputError(`${name}: ${TOO_MANY_GLYPHS}`);
  const next = (): number => (isCompressed ? table.unsigned(1) - 0x80 : (table.unsigned(2) << 16) >> 16);
  return table.list(count, isCompressed ? 5 : 12, () => {
    const [left, right, advance, top, descent] = [next(), next(), next(), next(), next()];
    if (!isCompressed) table.take(2);
    const box = { advance: Math.max(0, advance), left, top, width: right - left, height: top + descent };
    checkGlyphSize(name, box);
    return box;
  });
}

function readBitmaps(table: Table, boxes: readonly GlyphBox[]): (index: number) => Glyph {
  if (table.unsigned(4) !== boxes.length) throw new Error('its tables disagree on the number of glyphs');
  const starts = table.list(boxes.length, 4, () => table.unsigned(4));
  const lengthsByPadding = table.list(4, 4, () => table.unsigned(4));
  const bits = table.take(lengthsByPadding[table.format & FORMAT.rowPadding]);
  const padding = 1 << (table.format & FORMAT.rowPadding);
  const strideOf = ({ width }: GlyphBox): number => Math.ceil(width / 8 / padding) * padding;
  if (boxes.some((box, index) => starts[index] + strideOf(box) * box.height > bits.length)) {
    throw new Error('a glyph lies outside its table');
  }
  const isHighBitFirst = table.has(FORMAT.highBitFirst);
  // Where the order of bytes is not that of bits, the bytes of each unit are stored backwards.
  const unit = 1 << ((table.format & FORMAT.scanUnit) >> 4);
  const swap = isHighBitFirst === table.has(FORMAT.bigEndian) ? 0 : unit - 1;
  return (index) =>
    glyphIn(boxes[index], (x, y) => {
      const byte = bits[(starts[index] + y * strideOf(boxes[index]) + (x >> 3)) ^ swap];
      return (byte >> (isHighBitFirst ? 7 - (x & 7) : x & 7)) & 1;
    });
}

/** The index of each code point's glyph. */
function readEncodings(table: Table, charset: Charset, glyphCount: number): Map<number, number> {
  const [firstLow, lastLow, firstHigh, lastHigh] = table.list(5, 2, () => table.unsigned(2));
  const indices = new Map<number, number>();
  for (let high = firstHigh; high <= Math.min(lastHigh, 0xff); high++) {
    for (let low = firstLow; low <= Math.min(lastLow, 0xff); low++) {
      const index = table.unsigned(2);
      const codePoint = index !== NO_GLYPH && index < glyphCount ? charset((high << 8) | low) : undefined;
      if (codePoint !== undefined) indices.set(codePoint, index);
    }
  }
  if (indices.size === 0) throw new Error('no glyph has a code');
  return indices;
}

/** Reads one table from its start, in the byte order that it states. */
class Table {
  readonly format: number;
  private at: number;

  constructor(
    private readonly bytes: Buffer,
    kind: keyof typeof TABLES,
  ) {
    const end = 8 + 16 * bytes.readUInt32LE(4);
    let entry = 8;
    while (entry < end && bytes.readUInt32LE(entry) !== TABLES[kind]) entry += 16;
    if (entry === end) throw new Error(`it has no table of ${kind}`);
    const start = bytes.readUInt32LE(entry + 12);
    this.format = bytes.readUInt32LE(start);
    this.at = start + 4;
  }

  has(flag: number): boolean {
    return (this.format & flag) !== 0;
  }

  unsigned(size: number): number {
    const { bytes, at } = this;
    this.at += size;
    return this.has(FORMAT.bigEndian) ? bytes.readUIntBE(at, size) : bytes.readUIntLE(at, size);
  }

  take(length: number): Buffer {
    this.need(length);
    return this.bytes.subarray(this.at, (this.at += length));
  }

  list<T>(length: number, sizeOfEach: number, read: () => T): T[] {
    this.need(length * sizeOfEach);
    return Array.from({ length }, read);
  }

  private need(length: number): void {
    if (this.at + length > this.bytes.length) throw new RangeError('past the end');
  }
}
