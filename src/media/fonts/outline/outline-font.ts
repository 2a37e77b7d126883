import type * as Fontkit from 'fontkit';
import { lazily } from '../../../base/lazily.js';
import { type Face, codedFace } from '../face.js';
import { unlessDamaged } from '../font-errors.js';
import { cachedGlyph } from '../glyph-cache.js';
import { type Glyph, merged, moved, trimmed } from '../glyph.js';
import { withDropoutsFilled } from './dropouts.js';
import { hinter } from './hinted.js';
import type { OutlineFile } from './outline-file.js';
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

export function outlineFace(
  file: OutlineFile,
  { size, isSmooth = false, isPixelFont = false, raise = 0 }: OutlineStyle,
): Face {
  const scale = size / file.font.unitsPerEm;
  const drawCrisp = (glyph: Fontkit.Glyph, joins: boolean): Glyph => {
    const outline = outlineOf(glyph.path.commands, (x, y) => [x * scale, y * scale + raise]);
    const sampled = crispGlyph(outline, Math.round(glyph.advanceWidth * scale));
    const filled = isPixelFont ? sampled : withDropoutsFilled(sampled, outline);
    const mayTouch = filled !== sampled && !joins && size <= LARGEST_CROWDED_SIZE;
    return mayTouch ? hinter(file.font, scale, 'crisp')(glyph, false) : filled;
  };
  const rasterize = (isSmooth && unlessDamaged(() => hinter(file.font, scale, 'smooth'))) || drawCrisp;
  const draw = (glyph: Fontkit.Glyph, joins: boolean): Glyph => {
    file.noteRead(glyph);
    return rasterize(glyph, joins);
  };
  const drawShaped = (glyph: Fontkit.Glyph): Glyph =>
    cachedGlyph(draw, glyph.id, () => trimmed(draw(glyph, true)));
  return {
    ...codedFace((codePoint) =>
      unlessDamaged(() =>
        file.font.hasGlyphForCodePoint(codePoint)
          ? draw(file.font.glyphForCodePoint(codePoint), false)
          : undefined,
      ),
    ),
    hasRules: lazily(() => unlessDamaged(() => file.font.availableFeatures.length > 0) ?? false),
    joinsArabic: () => unlessDamaged(() => file.font.availableFeatures.includes('init')) ?? false,
    shape: (word) => unlessDamaged(() => lettersOf(file.font.layout(word), drawShaped, scale)),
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
