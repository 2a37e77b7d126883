import { inVisualOrder } from '../shaping/bidi.js';
import type { Cell } from '../shaping/cells.js';
import type { Glyph } from '../glyph.js';

export interface Line {
  /** From left to right, each with its place in the reading order of the block. */
  readonly cells: readonly (Cell & { readonly index: number })[];
  /** The pen's position at each cell. */
  readonly pens: readonly number[];
  readonly width: number;
  readonly inkFrom: number;
  readonly inkTo: number;
}

export function lineOf(inReadingOrder: readonly Cell[], firstIndex: number): Line {
  const cells = inVisualOrder(
    inReadingOrder.map(({ glyph, text, span, level, offset }, at) => ({
      glyph,
      text,
      span,
      level,
      offset,
      index: firstIndex + at,
    })),
  );
  const pens: number[] = [];
  let [pen, right, inkFrom, inkTo] = [0, 0, Infinity, 0];
  for (const { glyph } of cells) {
    pens.push(pen);
    right = Math.max(right, pen + reachOf(glyph));
    if (glyph.width > 0) {
      inkFrom = Math.min(inkFrom, pen + glyph.left);
      inkTo = Math.max(inkTo, pen + reachOf(glyph));
    }
    pen += glyph.advance;
  }
  // Ink may reach back past the first pen.
  const shift = Math.max(0, -inkFrom);
  return {
    cells,
    pens: pens.map((each) => each + shift),
    width: right + shift,
    inkFrom: inkFrom + shift,
    inkTo: inkTo + shift,
  };
}

/** How far right of the pen a glyph ends. */
export function reachOf({ left, width, advance }: Glyph): number {
  return width > 0 ? left + width : advance;
}
