import { type Font, InputError, type Stage } from '../../src/index.js';

export type SizeCheck = NonNullable<Parameters<Font['layOut']>[1]['onSize']>;

/** What a character takes once it is laid out, and what a glyph takes besides its pixels. */
const CHARACTER_BYTES = 600;
const GLYPH_BYTES = 500;
/** Drawing this many pixels of glyphs takes seconds. */
const MOST_GLYPH_PIXELS = 25_000_000;
/** The ms to place a character, to read a glyph's outline, and to draw one row of that glyph. */
const TIMES = { character: 0.002, glyph: 0.3, row: 0.015 };
const FIX = 'Use a smaller size, or less text.';

/** Reserves memory for `copies` of the largest text so far, and refuses a text that is too large. */
export function memoryCheck(stage: Stage, copies: number): SizeCheck | undefined {
  const { budget } = stage;
  if (!budget) return undefined;
  let reserved = 0;
  return ({ characters, glyphs, rows }) => {
    const pixels = glyphs * rows ** 2;
    if (pixels > MOST_GLYPH_PIXELS)
      throw new InputError(
        `The text has ${glyphs.toLocaleString('en')} different characters of ${rows} rows, which is over the limit of ` +
          `${MOST_GLYPH_PIXELS.toLocaleString('en')} pixels. ${FIX}`,
      );
    const bytes = copies * (characters * CHARACTER_BYTES + glyphs * GLYPH_BYTES + pixels);
    if (bytes <= reserved) return;
    stage.onStop(budget.reserve('The text', { bytes: bytes - reserved }));
    reserved = bytes;
  };
}

/** For text that is laid out within a frame, as a live value is when it changes. */
export function checkTime(
  { budget }: Stage,
  { characters, newGlyphs, rows }: Parameters<SizeCheck>[0],
): void {
  budget?.spend(
    `Text of ${characters.toLocaleString('en')} characters and ${rows} rows`,
    characters * TIMES.character + newGlyphs * (TIMES.glyph + rows * TIMES.row),
    FIX,
  );
}
