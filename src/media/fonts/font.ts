/** A character's picture. `top` is how far its first row is above the baseline. */
export interface Glyph {
  readonly advance: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** 1 where there is ink, row by row. */
  readonly ink: Uint8Array;
}

/** A font at one size. `ascent` and `descent` span its plain letters; accents may reach further. */
export interface Face {
  readonly ascent: number;
  readonly descent: number;
  glyphOf(character: string): Glyph | undefined;
}

/** A glyph without the blank rows and columns around its ink. */
function trimmed(glyph: Glyph): Glyph {
  const { width, height, ink } = glyph;
  let [left, right, top, bottom] = [width, 0, height, 0];
  ink.forEach((inked, index) => {
    if (!inked) return;
    const [x, y] = [index % width, Math.floor(index / width)];
    [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x + 1), Math.min(top, y), y + 1];
  });
  if (right === 0) return { ...glyph, left: 0, top: 0, width: 0, height: 0, ink: new Uint8Array() };
  const kept = right - left;
  return {
    advance: glyph.advance,
    left: glyph.left + left,
    top: glyph.top - top,
    width: kept,
    height: bottom - top,
    ink: Uint8Array.from(
      { length: kept * (bottom - top) },
      (_, index) => ink[(top + Math.floor(index / kept)) * width + left + (index % kept)],
    ),
  };
}

/** A face measured by its ink. A font's own line height leaves room that a small display does not have. */
export function faceOf(draw: (character: string) => Glyph | undefined): Face {
  const cache = new Map<string, Glyph | undefined>();
  const glyphOf = (character: string): Glyph | undefined => {
    if (!cache.has(character)) {
      const glyph = draw(character);
      cache.set(character, glyph && trimmed(glyph));
    }
    return cache.get(character);
  };
  const samples = Array.from('Hdg0国').flatMap((character) => glyphOf(character) ?? []);
  return {
    ascent: Math.max(1, ...samples.map(({ top }) => top)),
    descent: Math.max(0, ...samples.map(({ top, height }) => height - top)),
    glyphOf,
  };
}
