import type * as Fontkit from 'fontkit';
import { lazily } from '../../../base/lazily.js';
import { lazyLibrary } from '../../../base/require.js';
import { type Steps, loadedApart } from '../../steps.js';
import { type Face, codedFace } from '../face.js';
import { unlessDamaged } from '../font-errors.js';
import { cachedGlyph } from '../glyph-cache.js';
import { type Glyph, merged, moved, trimmed } from '../glyph.js';
import { withDropoutsFilled } from './dropouts.js';
import { hinter } from './hinted.js';
import { outlineOf } from './outline.js';
import { crispGlyph } from './rasterize.js';

export interface OutlineStyle {
  /** Pixels to the em. */
  readonly size: number;
  readonly isSmooth?: boolean;
  /** Whether its outlines keep to whole pixels at this size, so that no stroke can drop out. */
  readonly isPixelFont?: boolean;
  /** How many pixels above the baseline its crisp glyphs stand. */
  readonly raise?: number;
}

/** Up to this size, a stroke that is widened to a pixel may run into its dot or into the next letter. */
const LARGEST_CROWDED_SIZE = 16;

/** What fontkit takes once it is loaded. */
export const FONTKIT_BYTES = 7_000_000;

const fontkit = lazyLibrary<typeof Fontkit>('fontkit');

export function loadFontkit(): Steps<unknown> {
  return loadedApart(fontkit);
}

export function openOutlineFont(bytes: Uint8Array): Fontkit.Font {
  const opened = fontkit().create(bytes);
  return 'fonts' in opened ? opened.fonts[0] : opened;
}

/** fontkit unpacks and parses a table at its first use. This has it do so for those that every glyph needs. */
export function* readTables(font: Fontkit.Font): Steps {
  const reads = [
    () => font.hasGlyphForCodePoint(0),
    () => font.getGlyph(0).path,
    () => font.getGlyph(0).advanceWidth,
  ];
  for (const read of reads) {
    yield 'long';
    unlessDamaged<unknown>(read);
  }
  yield;
}

/** fontkit keeps the outline of each glyph for good, at 5 KB for a Chinese one, and has no call to let go of them. */
function forgetOutlines(font: Fontkit.Font): void {
  Object.assign(font, { _glyphs: {}, _glyphsByCharacters: {} });
}

export function outlineFace(
  font: Fontkit.Font,
  { size, isSmooth = false, isPixelFont = false, raise = 0 }: OutlineStyle,
): Face {
  const scale = size / font.unitsPerEm;
  const drawCrisp = (glyph: Fontkit.Glyph, joins: boolean): Glyph => {
    const outline = outlineOf(glyph.path.commands, (x, y) => [x * scale, y * scale + raise]);
    const sampled = crispGlyph(outline, Math.round(glyph.advanceWidth * scale));
    const filled = isPixelFont ? sampled : withDropoutsFilled(sampled, outline);
    const mayTouch = filled !== sampled && !joins && size <= LARGEST_CROWDED_SIZE;
    return mayTouch ? hinter(font, scale, 'crisp')(glyph, false) : filled;
  };
  const draw = (isSmooth && unlessDamaged(() => hinter(font, scale, 'smooth'))) || drawCrisp;
  const drawShaped = (glyph: Fontkit.Glyph): Glyph =>
    cachedGlyph(draw, glyph.id, () => trimmed(draw(glyph, true)));
  const reading = <T>(read: () => T): T | undefined => {
    forgetOutlines(font);
    return unlessDamaged(read);
  };
  return {
    ...codedFace((codePoint) =>
      reading(() =>
        font.hasGlyphForCodePoint(codePoint) ? draw(font.glyphForCodePoint(codePoint), false) : undefined,
      ),
    ),
    hasRules: lazily(() => unlessDamaged(() => font.availableFeatures.length > 0) ?? false),
    joinsArabic: () => unlessDamaged(() => font.availableFeatures.includes('init')) ?? false,
    shape: (word) => reading(() => lettersOf(font.layout(word), drawShaped, scale)),
  };
}

/** The glyphs of a run in reading order, with each mark merged into its letter. */
function lettersOf(
  run: Fontkit.GlyphRun,
  draw: (glyph: Fontkit.Glyph) => Glyph,
  scale: number,
): Glyph[] | undefined {
  if (run.glyphs.some(({ id }) => id === 0)) return undefined;
  const isBackwards = run.direction === 'rtl';
  const placed = run.glyphs.map((glyph, index) => ({ glyph, ...run.positions[index] }));
  const letters: Glyph[] = [];
  for (const { glyph, xAdvance, xOffset, yOffset } of isBackwards ? placed.reverse() : placed) {
    const drawn = moved(draw(glyph), Math.round(xOffset * scale), Math.round(yOffset * scale));
    const letter = xAdvance === 0 ? letters.pop() : undefined;
    // A mark is placed from the pen, which from left to right has already passed its letter.
    if (letter) letters.push(merged(letter, moved(drawn, isBackwards ? 0 : letter.advance, 0)));
    else letters.push({ ...drawn, advance: Math.max(0, Math.round(xAdvance * scale)) });
  }
  return letters;
}
