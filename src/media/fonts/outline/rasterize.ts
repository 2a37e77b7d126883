import { clamp, sum } from '../../../base/numbers.js';
import { LARGEST_GLYPH } from '../face.js';
import { type Glyph, type GlyphBox, glyphIn } from '../glyph.js';
import { type Outline, spansAt } from './outline.js';

const LINES_A_ROW = 8;
const ROUNDING = 1e-6;
/** Shifts in pixels to try, so that stems fall on LEDs and not between them. */
const NUDGES = [0, -0.125, 0.125, -0.25, 0.25, -0.375, 0.375, -0.5];
/** The same for a bar across the middle, which moves while the top and the foot stay. */
const BENDS = [0, -0.25, 0.25, 0.5, -0.5];
/** Less cover than this is a halo, and more than that is a whole pixel. */
const [HALO, SOLID] = [0.16, 0.85];
/** Among a glyph's pixels from the least covered up, where those of a plain stroke are. Junctions have more. */
const STROKE_RANK = 0.85;
/** The eye makes much of a dim LED, so light in proportion to cover would look blurred. */
const CONTRAST = 1.6;

/** Inks the pixels whose centres are inside, which is exact for a pixel font at its own size. */
export function crispGlyph(outline: Outline, advance: number): Glyph {
  const box = boxAround(outline, advance, 0);
  const rows = Array.from({ length: box.height }, (_, row) => spansAt(outline, box.top - row - 0.5));
  return glyphIn(box, (x, y) => {
    const centre = box.left + x + 0.5;
    return rows[y].some(([from, to]) => from < centre && centre <= to);
  });
}

/** Lights each pixel by how much of it is covered, so that no stroke is too thin to show. */
export function smoothGlyph(outline: Outline, advance: number, { mayNudge }: { mayNudge: boolean }): Glyph {
  const box = boxAround(outline, advance, 1);
  const covers = (mayNudge ? BENDS : [0]).flatMap((bend) => {
    const lines = Array.from({ length: box.height * LINES_A_ROW }, (_, line) => {
      const down = (line + 0.5) / LINES_A_ROW;
      return spansAt(outline, box.top - down + (box.height > 3 ? bend * bulgeAt(down / box.height) : 0));
    });
    return (mayNudge ? NUDGES : [0]).map((nudge) => coverOf(lines, box, nudge));
  });
  const cover = covers.reduce((best, next) => (sharpnessOf(next) > sharpnessOf(best) * 1.01 ? next : best));
  // Measured against the cover of its own strokes, a hairline font is as bright as a bold one.
  const covered = cover.filter((share) => share > ROUNDING).sort();
  const stroke = covered.at(Math.floor(covered.length * STROKE_RANK)) ?? 1;
  return glyphIn(box, (x, y) => {
    const share = cover[y * box.width + x] / stroke;
    return share < HALO ? 0 : clamp(share / SOLID) ** CONTRAST;
  });
}

function bulgeAt(share: number): number {
  return Math.sin(Math.PI * share) ** 2;
}

function coverOf(
  lines: readonly (readonly [number, number][])[],
  box: GlyphBox,
  nudge: number,
): Float32Array {
  const cover = new Float32Array(box.width * box.height);
  lines.forEach((spans, line) => {
    const row = Math.floor(line / LINES_A_ROW) * box.width;
    for (const span of spans) {
      const from = span[0] + nudge - box.left;
      const to = span[1] + nudge - box.left;
      for (let x = Math.floor(from); x < to; x++) {
        cover[row + x] += (Math.min(to, x + 1) - Math.max(from, x)) / LINES_A_ROW;
      }
    }
  });
  return cover;
}

/** 1 if each pixel is either covered or clear. */
function sharpnessOf(cover: Float32Array): number {
  return cover.reduce((total, share) => total + share * share, 0) / sum(cover);
}

function boxAround(outline: Outline, advance: number, margin: number): GlyphBox {
  const upright = outline.filter(([from, to]) => from[1] !== to[1]);
  const points = upright.length > 0 ? upright.flat() : [[0, 0]];
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  const left = Math.floor(Math.min(...xs)) - margin;
  const top = Math.ceil(Math.max(...ys) - ROUNDING);
  const width = Math.ceil(Math.max(...xs)) + margin - left;
  const height = top - Math.floor(Math.min(...ys) + ROUNDING);
  const reach = Math.max(width, height, Math.abs(left), Math.abs(top), advance);
  if (!(reach <= 4 * LARGEST_GLYPH)) throw new Error('a glyph is far larger than its font');
  return { advance, left, top, width, height };
}
