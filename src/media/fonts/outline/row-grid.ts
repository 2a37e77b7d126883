import type * as Fontkit from 'fontkit';
import { lastAtOrBefore, lerp } from '../../../base/numbers.js';

/**
 * Turns a height in the font's units into pixels, stretched a little so that the tops of small letters and of
 * capitals, and the ends of descenders, meet the edge of a row. Flat strokes there then light one row fully.
 */
export function rowGrid(font: Fontkit.Font, scale: number): (y: number) => number {
  const extent = (letter: string): Fontkit.BBOX | undefined => {
    const code = letter.charCodeAt(0);
    return font.hasGlyphForCodePoint(code) ? font.glyphForCodePoint(code).path.bbox : undefined;
  };
  const heights = [0];
  const rows = [0];
  const snap = (height: number | undefined, toRow: (pixels: number) => number): void => {
    if (height === undefined || !Number.isFinite(height)) return;
    const row = toRow(height * scale);
    const last = rows.length - 1;
    if (height > heights[last] && row > rows[last]) [heights[last + 1], rows[last + 1]] = [height, row];
    else if (height < heights[0] && row < rows[0]) {
      heights.unshift(height);
      rows.unshift(row);
    }
  };
  snap(extent('p')?.minY, Math.round);
  // Small letters are the harder to read, so they get the benefit of the doubt.
  snap(extent('x')?.maxY, (pixels) => Math.round(pixels + 0.2));
  snap(extent('H')?.maxY, (pixels) => Math.round(pixels + 0.1));
  const ascender = extent('d')?.maxY ?? 0;
  const last = rows.length - 1;
  // An ascender that is less than a row taller would only smudge the row above.
  if (last > 0 && ascender > heights[last]) {
    rows.push(rows[last] + Math.round((ascender - heights[last]) * scale));
    heights.push(ascender);
  }
  return (y) => {
    const below = lastAtOrBefore(heights, y);
    const nearest = Math.max(0, below);
    if (below < 0 || below === heights.length - 1) return rows[nearest] + (y - heights[nearest]) * scale;
    return lerp(rows[below], rows[below + 1], (y - heights[below]) / (heights[below + 1] - heights[below]));
  };
}
