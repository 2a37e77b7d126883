import type * as Fontkit from 'fontkit';
import type { Budget } from '../../base/budget.js';
import { decodeText } from '../../base/decode-text.js';
import { InputError } from '../../base/errors.js';
import { gunzipWithin, isGzip } from '../../base/gzip.js';
import { sum } from '../../base/numbers.js';
import type { Charges } from '../shared-loads.js';
import type { Steps } from '../steps.js';
import { parseBdf } from './bitmap/bdf.js';
import { type Face, type Typeface, quickTypeface } from './face.js';
import { LIMIT_IN_MEGABYTES, asRefusal, refuseSize, unlessDamaged } from './font-errors.js';
import { loadFontkit, openOutlineFont, readTables } from './outline/outline-font.js';
import { outlineTypefaces } from './outline/outline-typeface.js';
import { parsePcf } from './bitmap/pcf.js';
import { sfntTables } from './sfnt.js';
import { strikeTypeface } from './bitmap/strike-typeface.js';
import { readStrikes } from './bitmap/strikes.js';

const LIMIT_IN_BYTES = LIMIT_IN_MEGABYTES * 2 ** 20;
const FORMATS = 'Use BDF, PCF, TTF, OTF, OTB, WOFF or WOFF2.';
const SFNT_SIGNATURES = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf'];

/** What a parsed font keeps for each byte of it unpacked. fontkit makes an object of every TrueType point in a WOFF2. */
const KEPT_BYTES = { sfnt: 1.3, woff: 1.3, woff2: 20, pcf: 4, bdf: 8 };
/** Its faces and small tables. */
const FONT_BYTES = 500_000;
/** A WOFF2 that unpacks to this much takes a few tens of ms. */
const QUICK_WOFF2_BYTES = 200_000;

/** A font that has been read. `size` is in pixels, for one that has several. */
export interface FontFile {
  readonly usesFontkit: boolean;
  typefaceAt(size: number | undefined): Typeface;
}

interface Reading extends Charges {
  readonly name: string;
  readonly budget: Budget | undefined;
}

/** Reads a font by its content, whatever its name. */
export function* readFontFile(file: Buffer, reading: Reading): Steps<FontFile> {
  const { name, keep, borrow } = reading;
  try {
    // A gzip file ends with its unpacked length. It is unpacked in parts, which are then joined.
    if (isGzip(file)) borrow(2 * Math.min(LIMIT_IN_BYTES, file.readUInt32LE(file.length - 4)));
    const bytes = isGzip(file) ? gunzipWithin(file, LIMIT_IN_BYTES) : file;
    if (!bytes) throw tooLargeUnpacked(name);
    const signature = bytes.toString('latin1', 0, 4);
    if (SFNT_SIGNATURES.includes(signature))
      return { usesFontkit: true, typefaceAt: yield* readSfnt(bytes, reading) };
    if (signature === 'wOFF' || signature === 'wOF2')
      return { usesFontkit: true, typefaceAt: yield* readWoff(bytes, reading) };
    const isPcf = signature === '\x01fcp';
    if (!isPcf && !/STARTFONT\s/i.test(bytes.toString('latin1', 0, 4096).replaceAll('\0', ''))) {
      throw new InputError(`${name}: this is not a font that ledloom reads. ${FORMATS}`);
    }
    keep(keptBytes(isPcf ? 'pcf' : 'bdf', bytes.length));
    yield;
    if (isPcf) return ofOneSize(parsePcf(bytes, name), 'A PCF font');
    return ofOneSize(yield* parseBdf(decodeText(bytes, name, { asciiOnly: true }), name), 'A BDF font');
  } catch (cause) {
    throw asRefusal(name, cause);
  }
}

function keptBytes(format: keyof typeof KEPT_BYTES, unpacked: number): number {
  return FONT_BYTES + Math.ceil(KEPT_BYTES[format] * unpacked);
}

function ofOneSize(face: Face, kind: string): FontFile {
  return {
    usesFontkit: false,
    typefaceAt(size) {
      refuseSize(size, kind);
      return quickTypeface(() => [face]);
    },
  };
}

function tooLargeUnpacked(name: string): InputError {
  return new InputError(
    `${name}: unpacked, the font is over the limit of ${LIMIT_IN_MEGABYTES} MB. Use a smaller one.`,
  );
}

function* readWoff(bytes: Buffer, { name, keep, budget }: Reading): Steps<FontFile['typefaceAt']> {
  const isWoff2 = bytes.toString('latin1', 0, 4) === 'wOF2';
  const tableCount = isWoff2 ? 0 : bytes.readUInt16BE(12);
  const lengths = Array.from({ length: tableCount }, (_, table) => bytes.readUInt32BE(56 + 20 * table));
  const unpacked = Math.max(bytes.readUInt32BE(16), sum(lengths));
  if (unpacked > LIMIT_IN_BYTES) throw tooLargeUnpacked(name);
  const hasPackedPoints = isWoff2 && bytes.toString('latin1', 4, 8) !== 'OTTO';
  keep(bytes.length + keptBytes(hasPackedPoints ? 'woff2' : 'woff', unpacked));
  yield* loadFontkit();
  const font = openOutlineFont(bytes);
  // The first TrueType outline of a WOFF2 unpacks all the others, in one step.
  if (hasPackedPoints && unpacked > QUICK_WOFF2_BYTES)
    budget?.limitTime('Unpacking a WOFF2 font, which a TTF, OTF or WOFF does not need,', () =>
      unlessDamaged(() => font.getGlyph(0).path),
    );
  yield* readTables(font);
  return outlineTypefaces(font);
}

function* readSfnt(bytes: Buffer, { name, keep }: Reading): Steps<FontFile['typefaceAt']> {
  const tables = sfntTables(bytes);
  keep(keptBytes('sfnt', bytes.length));
  yield* loadFontkit();
  const font = openOutlineFont(bytes);
  yield* readTables(font);
  const hasOutlines = (): boolean =>
    ['glyf', 'CFF ', 'CFF2'].some((tag) => tables.get(tag)?.length) && !isBlank(font);
  // Apple has its own names for the same two tables.
  const locations = tables.get('EBLC') ?? tables.get('bloc');
  const data = tables.get('EBDT') ?? tables.get('bdat');
  if (locations && data && !hasOutlines()) {
    const strikes = readStrikes(locations, data);
    return (size) => strikeTypeface(font, strikes, name, size);
  }
  if (['CBDT', 'sbix', 'SVG '].some((tag) => tables.has(tag)) && !hasOutlines()) {
    throw new InputError(
      `${name}: this font holds colour pictures, which ledloom does not read. Common emoji show as icons in any other font.`,
    );
  }
  return outlineTypefaces(font);
}

/** Many bitmap fonts carry a table of empty outlines, to pass for TrueType. */
function isBlank(font: Fontkit.Font): boolean {
  return font.characterSet.slice(0, 100).every((code) => {
    const glyph = font.glyphForCodePoint(code);
    return glyph.id === 0 || glyph.path.commands.length === 0;
  });
}
