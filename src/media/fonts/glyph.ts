import type { Color } from '../../graphics/color.js';

/** Where a glyph's picture lies. `top` is how far its first row is above the baseline. */
export interface GlyphBox {
  readonly advance: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** A character's picture. */
export interface Glyph extends GlyphBox {
  /** The light of each pixel, row by row, up to `FULL_INK`. */
  readonly ink: Uint8Array;
  /** An icon's own colours, pixel by pixel. */
  readonly colors?: readonly (Color | undefined)[];
  /** Whether an accent was left out for want of rows. */
  readonly lacksMarks?: boolean;
}

export const FULL_INK = 255;

/** `lightAt` gives a share of full light, or whether a pixel is lit. */
export function glyphIn(box: GlyphBox, lightAt: (x: number, y: number) => number | boolean): Glyph {
  const { advance, left, top, width, height } = box;
  const ink = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) ink[y * width + x] = Math.round(Number(lightAt(x, y)) * FULL_INK);
  }
  return { advance, left, top, width, height, ink };
}

/** The light at `x` right of the pen, in the row whose top is `y` above the baseline. */
export function lightOf({ left, top, width, height, ink }: Glyph, x: number, y: number): number {
  const [column, row] = [x - left, top - y];
  return column >= 0 && column < width && row >= 0 && row < height ? ink[row * width + column] / FULL_INK : 0;
}

/** A glyph without the blank rows and columns around its ink. */
export function trimmed(glyph: Glyph): Glyph {
  const { advance, width, height, ink } = glyph;
  let [left, right, top, bottom] = [width, 0, height, 0];
  ink.forEach((inked, index) => {
    if (!inked) return;
    const [x, y] = [index % width, Math.floor(index / width)];
    [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x + 1), Math.min(top, y), y + 1];
  });
  if (right === 0) return glyphIn({ advance, left: 0, top: 0, width: 0, height: 0 }, () => 0);
  const box = {
    advance,
    left: glyph.left + left,
    top: glyph.top - top,
    width: right - left,
    height: bottom - top,
  };
  return { ...glyph, ...glyphIn(box, (x, y) => lightOf(glyph, box.left + x, box.top - y)) };
}

export function moved(glyph: Glyph, right: number, up: number): Glyph {
  return { ...glyph, left: glyph.left + right, top: glyph.top + up };
}

/** Two glyphs from the same pen as one, with the advance of the first. */
export function merged(first: Glyph, second: Glyph): Glyph {
  if (second.width === 0) return first;
  if (first.width === 0) return { ...second, advance: first.advance };
  const left = Math.min(first.left, second.left);
  const top = Math.max(first.top, second.top);
  const width = Math.max(first.left + first.width, second.left + second.width) - left;
  const height = top - Math.min(first.top - first.height, second.top - second.height);
  return glyphIn({ advance: first.advance, left, top, width, height }, (x, y) =>
    Math.max(lightOf(first, left + x, top - y), lightOf(second, left + x, top - y)),
  );
}
