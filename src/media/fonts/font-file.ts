import type * as Fontkit from 'fontkit';
import type { Budget } from '../../base/budget.js';
import { decodeText } from '../../base/decode-text.js';
import { InputError } from '../../base/errors.js';
import { gunzipWithin, isGzip } from '../../base/gzip.js';
import { sum } from '../../base/numbers.js';
import type { Steps } from '../steps.js';
import { parseBdf } from './bitmap/bdf.js';
import { type Face, type Typeface, quickTypeface } from './face.js';
import { LIMIT_IN_MEGABYTES, asRefusal, refuseSize } from './font-errors.js';
import { OutlineFile, hasPackedPoints } from './outline/outline-file.js';
import { outlineTypefaces } from './outline/outline-typeface.js';
import { parsePcf } from './bitmap/pcf.js';
import { sfntTables } from './sfnt.js';
import { strikeTypeface } from './bitmap/strike-typeface.js';
import { readStrikes } from './bitmap/strikes.js';

const LIMIT_IN_BYTES = LIMIT_IN_MEGABYTES * 2 ** 20;
const FORMATS = 'Use BDF, PCF, TTF, OTF, OTB, WOFF or WOFF2.';
const SFNT_SIGNATURES = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf'];

/** What a parsed font keeps for each byte of it unpacked. fontkit makes an object of every TrueType point in a WOFF2. */
const KEPT_BYTES = { sfnt: 1.3, woff: 1.3, woff2: 40, pcf: 4, bdf: 8 };
/** The faces and small tables of any font, and the outlines that fontkit has cached. */
const FONT_BYTES = 3_000_000;
/** A WOFF2 is unpacked in one step, at about this many bytes in a ms. */
const WOFF2_SPEED = { cff: 40_000, trueType: 5000 };

/** A font that has been read. `size` is in pixels, for one that has several. */
export type FontFile = (size: number | undefined) => Typeface;

interface Reading {
  readonly willKeep: (bytes: number) => void;
  readonly name: string;
  readonly budget: Budget | undefined;
}

/** Reads a font by its content, whatever its name. */
export function* readFontFile(file: Buffer, reading: Reading): Steps<FontFile> {
  const { name, willKeep } = reading;
  try {
    const bytes = isGzip(file) ? gunzipWithin(file, LIMIT_IN_BYTES) : file;
    if (!bytes) throw tooLargeUnpacked(name);
    const signature = bytes.toString('latin1', 0, 4);
    if (SFNT_SIGNATURES.includes(signature)) return yield* readSfnt(bytes, reading);
    if (signature === 'wOFF' || signature === 'wOF2') return yield* readWoff(bytes, reading);
    const isPcf = signature === '\x01fcp';
    if (!isPcf && !/STARTFONT\s/i.test(bytes.toString('latin1', 0, 4096).replaceAll('\0', ''))) {
      throw new InputError(`${name}: this is not a font that ledloom reads. ${FORMATS}`);
    }
    willKeep(keptBytes(isPcf ? 'pcf' : 'bdf', bytes.length));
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
  return (size) => {
    refuseSize(size, kind);
    return quickTypeface(() => [face]);
  };
}

function tooLargeUnpacked(name: string): InputError {
  return new InputError(
    `${name}: unpacked, the font is over the limit of ${LIMIT_IN_MEGABYTES} MB. Use a smaller one.`,
  );
}

function* readWoff(bytes: Buffer, { name, willKeep, budget }: Reading): Steps<FontFile> {
  const isWoff2 = bytes.toString('latin1', 0, 4) === 'wOF2';
  const tableCount = isWoff2 ? 0 : bytes.readUInt16BE(12);
  const lengths = Array.from({ length: tableCount }, (_, table) => bytes.readUInt32BE(56 + 20 * table));
  const unpacked = Math.max(bytes.readUInt32BE(16), sum(lengths));
  if (unpacked > LIMIT_IN_BYTES) throw tooLargeUnpacked(name);
  const isTrueTypeWoff2 = hasPackedPoints(bytes);
  willKeep(bytes.length + keptBytes(isTrueTypeWoff2 ? 'woff2' : 'woff', unpacked));
  if (isWoff2) {
    const time = unpacked / WOFF2_SPEED[isTrueTypeWoff2 ? 'trueType' : 'cff'];
    budget?.spend('Unpacking this WOFF2 font', time, 'Use its TTF, OTF or WOFF.');
  }
  const file = new OutlineFile(bytes);
  yield* file.readTables();
  return outlineTypefaces(file);
}

function* readSfnt(bytes: Buffer, { name, willKeep }: Reading): Steps<FontFile> {
  const tables = sfntTables(bytes);
  willKeep(keptBytes('sfnt', bytes.length));
  const file = new OutlineFile(bytes);
  yield* file.readTables();
  const { font } = file;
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
  return outlineTypefaces(file);
}

/** Many bitmap fonts carry a table of empty outlines, to pass for TrueType. */
function isBlank(font: Fontkit.Font): boolean {
  return font.characterSet.slice(0, 100).every((code) => {
    const glyph = font.glyphForCodePoint(code);
    return glyph.id === 0 || glyph.path.commands.length === 0;
  });
}
