import { decodeText } from '../../base/decode-text.js';
import { InputError, firstLineOf } from '../../base/errors.js';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { findName, quote } from '../../base/words.js';
import { type Option, optionOf } from '../../options/option.js';
import { file } from '../../options/scalars.js';
import { parseBdf } from './bdf.js';
import { BUILT_IN } from './built-in.js';
import type { Face } from './font.js';
import { type TextLayout, layOutText } from './lay-out.js';
import { LARGEST_FONT_SIZE, nativeSizeOf, openOutlineFont, outlineFace } from './outline-font.js';
import type { TextBlock } from './text-block.js';

/** A loaded font. What it lacks comes from the Chinese pixel fonts, or shows as a box. */
export interface Font {
  layOut(text: string, layout: TextLayout): TextBlock;
}

const NAMES = ['auto', '5x7', '3x5'] as const;
const LIMIT_IN_MEGABYTES = 48;
const OUTLINE_SIGNATURES = ['\0\x01\0\0', 'true', 'OTTO', 'ttcf', 'wOFF', 'wOF2'];

type FaceFor = (lineHeight: number) => Face;

/** `auto`, `5x7`, `3x5`, or a font file. */
export function font(): Option<FileSource, FileSource, true> {
  const { kind } = file();
  return optionOf({
    ...kind,
    expects: 'auto, 5x7, 3x5 or a font file',
    read: (written, name) =>
      (written.kind === 'text' && findName(written.text, NAMES)) || kind.read(written, name),
  });
}

/**
 * Loads `'auto'` (the larger built-in font that fits), `'5x7'`, `'3x5'`, or a BDF, TTF, OTF, WOFF or WOFF2
 * file. `size` is an outline font's, in pixels; without it, the largest that fits.
 */
export async function loadFont(source: FileSource = 'auto', size?: number): Promise<Font> {
  const faceFor = await loadFaces(source, size);
  return { layOut: (text, layout) => layOutText(text, faceFor, layout) };
}

async function loadFaces(source: FileSource, size: number | undefined): Promise<FaceFor> {
  const builtIn = typeof source === 'string' ? findName(source, NAMES) : undefined;
  if (builtIn) {
    refuseSize(size, 'A built-in font');
    return (lineHeight) => BUILT_IN[builtIn === 'auto' ? (lineHeight >= 7 ? '5x7' : '3x5') : builtIn]();
  }
  const name = nameOf(source);
  const bytes = await readSource(source, LIMIT_IN_MEGABYTES).catch((error: unknown) => {
    if (typeof source !== 'string' || /\.\w+$/.test(source)) throw error;
    throw new InputError(
      `There is no font ${quote(source)}. Use auto, 5x7, 3x5, or the path of a font file.`,
    );
  });
  if (OUTLINE_SIGNATURES.includes(bytes.toString('latin1', 0, 4))) return outlineFaces(bytes, name, size);
  if (!/STARTFONT/i.test(bytes.toString('latin1', 0, 4096).replaceAll('\0', ''))) {
    throw new InputError(`${name}: this is not a font that ledloom reads. Use BDF, TTF, OTF, WOFF or WOFF2.`);
  }
  refuseSize(size, 'A BDF font');
  const face = parseBdf(decodeText(bytes, name, { asciiOnly: true }), name);
  return () => face;
}

function refuseSize(size: number | undefined, kind: string): void {
  if (size !== undefined) throw new InputError(`${kind} has one size. Use scale to enlarge it, not size.`);
}

function outlineFaces(bytes: Buffer, name: string, size: number | undefined): FaceFor {
  try {
    const outlines = openOutlineFont(bytes);
    // A pixel font is crisp only at whole multiples of the size it was drawn at.
    const native = nativeSizeOf(outlines);
    const step = native ?? 1;
    const faces = new Map<number, Face>();
    const faceAt = (pixels: number): Face =>
      faces.get(pixels) ?? (faces.set(pixels, outlineFace(outlines, pixels)).get(pixels) as Face);
    return (lineHeight) => {
      if (size !== undefined) return faceAt(size);
      let fitting = native ?? 5;
      const fits = ({ ascent, descent }: Face): boolean => ascent + descent <= lineHeight;
      while (fitting + step <= Math.min(LARGEST_FONT_SIZE, 2 * lineHeight) && fits(faceAt(fitting + step)))
        fitting += step;
      return faceAt(fitting);
    };
  } catch (cause) {
    throw new InputError(
      `${name}: the font is damaged or cut off (${firstLineOf(cause)}). Download it again.`,
      { cause },
    );
  }
}
