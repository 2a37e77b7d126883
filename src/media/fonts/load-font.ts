import { InputError } from '../../base/errors.js';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { findName, quote } from '../../base/words.js';
import { type Option, optionOf } from '../../options/option.js';
import { file } from '../../options/scalars.js';
import { BUILT_IN_NAMES, builtInTypeface } from './built-in/built-in.js';
import type { TextSpan } from './shaping/clusters.js';
import type { Typeface } from './face.js';
import { LIMIT_IN_MEGABYTES, refuseSize } from './font-errors.js';
import { type TextLayout, layOutText } from './layout/lay-out.js';
import type { TextBlock } from './layout/text-block.js';

/** A loaded font. What it lacks comes from the icons and the fallback fonts, or shows as a box. */
export interface Font {
  layOut(text: string | readonly TextSpan[], layout: TextLayout): TextBlock;
}

const NAMES = BUILT_IN_NAMES.join(', ');

/** `auto`, `5x7`, `3x5`, `3x4`, or a font file. */
export function font(): Option<FileSource, FileSource, true> {
  const { kind } = file();
  return optionOf({
    ...kind,
    expects: `${NAMES} or a font file`,
    read: (written, name) =>
      (written.kind === 'text' && findName(written.text, BUILT_IN_NAMES)) || kind.read(written, name),
  });
}

/**
 * Loads `'auto'` (the largest built-in font that fits), `'5x7'`, `'3x5'`, `'3x4'`, or a BDF, PCF, TTF, OTF, OTB,
 * WOFF or WOFF2 file. `size` is in pixels, for a font that has several; without it, the largest that fits.
 */
export async function loadFont(source: FileSource = 'auto', size?: number): Promise<Font> {
  const typeface = await loadTypeface(source, size);
  return {
    layOut: (text, layout) => layOutText(typeof text === 'string' ? [{ text }] : text, typeface, layout),
  };
}

async function loadTypeface(source: FileSource, size: number | undefined): Promise<Typeface> {
  const builtIn = typeof source === 'string' ? findName(source, BUILT_IN_NAMES) : undefined;
  if (builtIn) {
    refuseSize(size, 'A built-in font');
    return builtInTypeface(builtIn);
  }
  const bytes = await readSource(source, LIMIT_IN_MEGABYTES).catch((error: unknown) => {
    if (typeof source !== 'string' || /\.\w+$/.test(source)) throw error;
    throw new InputError(`There is no font ${quote(source)}. Use ${NAMES}, or the path of a font file.`);
  });
  // Most scenes have no font file, and need not load its readers.
  const { readFontFile } = await import('./font-file.js');
  return readFontFile(bytes, nameOf(source), size);
}
