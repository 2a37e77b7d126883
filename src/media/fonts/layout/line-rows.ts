import { clamp } from '../../../base/numbers.js';
import type { Cell } from '../shaping/cells.js';
import { type Rows, heightOf } from '../face.js';

/** The rows that the ink takes. The descent of a dash, which ends above the baseline, is below 0. */
export function inkRows(paragraphs: readonly (readonly Cell[])[]): Rows {
  let [ascent, descent] = [-Infinity, -Infinity];
  for (const cells of paragraphs) {
    for (const { glyph } of cells) {
      if (glyph.width === 0) continue;
      ascent = Math.max(ascent, glyph.top);
      descent = Math.max(descent, glyph.height - glyph.top);
    }
  }
  return ascent === -Infinity ? { ascent: 0, descent: 0 } : { ascent, descent };
}

/**
 * The rows of a line: the face's, so that the baseline stays put when words change, and more for taller ink.
 * Where that is over `room`, blank rows are given up, `shareAbove` of them at the top if the ink allows.
 */
export function lineRows(face: Rows, ink: Rows, room: number, shareAbove: number): Rows {
  const full = { ascent: Math.max(face.ascent, ink.ascent), descent: Math.max(face.descent, ink.descent) };
  const excess = heightOf(full) - Math.max(1, room);
  if (excess <= 0) return full;
  const [blankAbove, blankBelow] = [full.ascent - ink.ascent, full.descent - ink.descent];
  if (excess > blankAbove + blankBelow) return ink;
  const above = clamp(Math.ceil(excess * shareAbove), excess - blankBelow, blankAbove);
  return { ascent: full.ascent - above, descent: full.descent - (excess - above) };
}

/** How many of its `excess` rows a line best loses at the top. Descenders go first, and then accents. */
export function rowsToLoseAbove(face: Rows, line: Rows, excess: number): number {
  const rest = Math.max(0, excess - Math.max(0, line.descent));
  const accents = clamp(line.ascent - face.ascent, 0, rest);
  return accents + Math.ceil((rest - accents) / 2);
}
