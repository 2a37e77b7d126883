import { basename } from 'node:path';
import type { Budgeted } from '../../base/budget.js';
import { InputError } from '../../base/errors.js';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { findName, quote } from '../../base/words.js';
import { type Option, optionOf } from '../../options/option.js';
import { file } from '../../options/scalars.js';
import { stampOfInput } from '../file-stamp.js';
import { SharedLoads } from '../shared-loads.js';
import { type Steps, atOnce, inPieces } from '../steps.js';
import { BUILT_IN_NAMES, builtInTypeface } from './built-in/built-in.js';
import { type FontFile, readFontFile } from './font-file.js';
import type { TextSpan } from './shaping/clusters.js';
import type { Typeface } from './face.js';
import { LIMIT_IN_MEGABYTES, asRefusal, refuseSize } from './font-errors.js';
import { type TextLayout, layOutText } from './layout/lay-out.js';
import type { TextBlock } from './layout/text-block.js';

/** A loaded font. What it lacks comes from the icons and the fallback fonts, or shows as a box. */
export interface Font {
  layOut(text: string | readonly TextSpan[], layout: TextLayout): TextBlock;
  /** The same as work that can be paused, for `inPieces`. */
  layOutInSteps(text: string | readonly TextSpan[], layout: TextLayout): Steps<TextBlock>;
}

const files = new SharedLoads<FontFile>((file) => file);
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
 * A file is read once for all who use it, and counts against the budget of `stage`, if that has one.
 */
export async function loadFont(
  source: FileSource = 'auto',
  size?: number,
  stage: Budgeted = {},
): Promise<Font> {
  const builtIn = typeof source === 'string' ? findName(source, BUILT_IN_NAMES) : undefined;
  if (builtIn) {
    refuseSize(size, 'A built-in font');
    return fontOf(builtInTypeface(builtIn), undefined);
  }
  const file = await loadFile(source, stage);
  try {
    return fontOf(file(size), file);
  } catch (cause) {
    throw asRefusal(nameOf(source), cause);
  }
}

/** A font refers to its file, because the weak cache shares a file only while something does. */
function fontOf(typeface: Typeface, file: FontFile | undefined): Font {
  const layOutInSteps: Font['layOutInSteps'] = (text, layout) =>
    layOutText(typeof text === 'string' ? [{ text }] : text, typeface, layout);
  const font: Font = { layOut: (text, layout) => atOnce(layOutInSteps(text, layout)), layOutInSteps };
  return Object.assign(font, { file });
}

async function loadFile(source: FileSource, stage: Budgeted): Promise<FontFile> {
  const name = nameOf(source);
  const stamp = await stampOfInput(source);
  return files.get({
    key: stamp?.id,
    what: `The font ${basename(name)}`,
    stage,
    async load(willKeep) {
      const bytes = await readSource(source, LIMIT_IN_MEGABYTES).catch((error: unknown) => {
        if (typeof source !== 'string' || /\.\w+$/.test(source)) throw error;
        throw new InputError(`There is no font ${quote(source)}. Use ${NAMES}, or the path of a font file.`);
      });
      return inPieces(readFontFile(bytes, { name, willKeep, budget: stage.budget }));
    },
  });
}
