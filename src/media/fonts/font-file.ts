import type * as Fontkit from 'fontkit';
import { decodeText } from '../../base/decode-text.js';
import { InputError } from '../../base/errors.js';
import { gunzipWithin, isGzip } from '../../base/gzip.js';
import { sum } from '../../base/numbers.js';
import { parseBdf } from './bitmap/bdf.js';
import type { Typeface } from './face.js';
import { LIMIT_IN_MEGABYTES, refuseSize, refusingDamage } from './font-errors.js';
import { openOutlineFont } from './outline/outline-font.js';
import { outlineTypeface } from './outline/outline-typeface.js';
import { parsePcf } from './bitmap/pcf.js';
import { sfntTables } from './sfnt.js';
import { strikeTypeface } from './bitmap/strike-typeface.js';
import { readStrikes } from './bitmap/strikes.js';

const LIMIT_IN_BYTES = LIMIT_IN_MEGABYTES * 2 ** 20;
const FORMATS = 'Use BDF, PCF, TTF, OTF, OTB, WOFF or WOFF2.';
const SFNT_SIGNATURES = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf'];

/** Reads a font by its content, whatever its name. `size` is in pixels, for a font that has several. */
export function readFontFile(file: Buffer, name: string, size: number | undefined): Typeface {
  return refusingDamage(name, () => {
    const bytes = isGzip(file) ? gunzipWithin(file, LIMIT_IN_BYTES) : file;
    if (!bytes) throw tooLargeUnpacked(name);
    const signature = bytes.toString('latin1', 0, 4);
    if (SFNT_SIGNATURES.includes(signature)) return readSfnt(bytes, name, size);
    if (signature === 'wOFF' || signature === 'wOF2') return readWoff(bytes, name, size);
    const isPcf = signature === '\x01fcp';
    if (!isPcf && !/STARTFONT\s/i.test(bytes.toString('latin1', 0, 4096).replaceAll('\0', ''))) {
      throw new InputError(`${name}: this is not a font that ledloom reads. ${FORMATS}`);
    }
    refuseSize(size, `A ${isPcf ? 'PCF' : 'BDF'} font`);
    const face = isPcf ? parsePcf(bytes, name) : parseBdf(decodeText(bytes, name, { asciiOnly: true }), name);
    return () => [face];
  });
}

function tooLargeUnpacked(name: string): InputError {
  return new InputError(
    `${name}: unpacked, the font is over the limit of ${LIMIT_IN_MEGABYTES} MB. Use a smaller one.`,
  );
}

function readWoff(bytes: Buffer, name: string, size: number | undefined): Typeface {
  const tableCount = bytes.toString('latin1', 0, 4) === 'wOFF' ? bytes.readUInt16BE(12) : 0;
  const lengths = Array.from({ length: tableCount }, (_, table) => bytes.readUInt32BE(56 + 20 * table));
  if (Math.max(bytes.readUInt32BE(16), sum(lengths)) > LIMIT_IN_BYTES) throw tooLargeUnpacked(name);
  return outlineTypeface(openOutlineFont(bytes), size);
}

function readSfnt(bytes: Buffer, name: string, size: number | undefined): Typeface {
  const tables = sfntTables(bytes);
  const font = openOutlineFont(bytes);
  const hasOutlines = (): boolean =>
    ['glyf', 'CFF ', 'CFF2'].some((tag) => tables.get(tag)?.length) && !isBlank(font);
  // Apple has its own names for the same two tables.
  const locations = tables.get('EBLC') ?? tables.get('bloc');
  const data = tables.get('EBDT') ?? tables.get('bdat');
  if (locations && data && !hasOutlines())
    return strikeTypeface(font, readStrikes(locations, data), name, size);
  if (['CBDT', 'sbix', 'SVG '].some((tag) => tables.has(tag)) && !hasOutlines()) {
    throw new InputError(
      `${name}: this font holds colour pictures, which ledloom does not read. Common emoji show as icons in any other font.`,
    );
  }
  return outlineTypeface(font, size);
}

/** Many bitmap fonts carry a table of empty outlines, to pass for TrueType. */
function isBlank(font: Fontkit.Font): boolean {
  return font.characterSet.slice(0, 100).every((code) => {
    const glyph = font.glyphForCodePoint(code);
    return glyph.id === 0 || glyph.path.commands.length === 0;
  });
}
