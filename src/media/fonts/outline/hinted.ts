import type * as Fontkit from 'fontkit';
import { type Glyph, FULL_INK, merged, moved, trimmed } from '../glyph.js';
import { withDropoutsFilled } from './dropouts.js';
import { outlineOf } from './outline.js';
import { crispGlyph, smoothGlyph } from './rasterize.js';
import { rowGrid } from './row-grid.js';

type Contour = { readonly commands: Fontkit.PathCommand[]; bottom: number; top: number };

/** An accent or a dot starts above this share of the em. */
const LOWEST_ACCENT = 0.45;
/** Ink this bright is part of a stroke, and would run into a neighbour. */
const STROKE = 0.3 * FULL_INK;

/**
 * Draws the glyphs of a font at a few pixels to the em, bent to the LEDs so that they stay legible. Crisp ones keep
 * their heights, to match the unhinted glyphs beside them, and only get dark pixels around their parts.
 */
export function hinter(
  font: Fontkit.Font,
  scale: number,
  look: 'smooth' | 'crisp',
): (glyph: Fontkit.Glyph, joins: boolean) => Glyph {
  const lowestAccent = LOWEST_ACCENT * font.unitsPerEm;
  const rowOf = look === 'smooth' ? rowGrid(font, scale) : (y: number) => y * scale;
  return ({ path, advanceWidth }, joins) => {
    const advance = Math.round(advanceWidth * scale);
    // Letters that join are stretched to their whole advance, so that no gap opens between them.
    const across = joins && advance > 0 ? advance / advanceWidth : scale;
    const draw = (contours: readonly Contour[], up: (y: number) => number): Glyph => {
      const outline = outlineOf(
        contours.flatMap(({ commands }) => commands),
        (x, y) => [x * across, up(y)],
      );
      if (look === 'crisp') return withDropoutsFilled(crispGlyph(outline, advance), outline);
      return smoothGlyph(outline, advance, { mayNudge: !joins });
    };
    const contours = contoursOf(path.commands);
    if (joins || advance === 0) return draw(contours, rowOf);

    const { body, accents } = apart(contours, lowestAccent);
    const letter = trimmed(draw(body, rowOf));
    if (accents.length === 0) return spaced(letter);
    // An accent gets whole rows of its own, clear of its letter, and so its full light.
    const [bottom, top] = [accents[0].bottom, Math.max(...accents.map((accent) => accent.top))];
    const rows = Math.max(1, Math.round((top - bottom) * scale));
    const floor = Math.max(letter.top + 1, Math.floor(rowOf(bottom)));
    const drawAccent = (parts: readonly Contour[]): Glyph =>
      trimmed(draw(parts, (y) => floor + (rows * (y - bottom)) / (top - bottom || 1)));
    const isPair = accents.length === 2 && accents[1].bottom === bottom;
    const accent = isPair ? pair(drawAccent([accents[0]]), drawAccent([accents[1]])) : drawAccent(accents);
    return spaced(merged(letter, accent));
  };
}

/** From the lowest up. */
function contoursOf(commands: readonly Fontkit.PathCommand[]): Contour[] {
  const contours: Contour[] = [];
  for (const each of commands) {
    if (each.command === 'moveTo' || contours.length === 0) {
      contours.push({ commands: [], bottom: Infinity, top: -Infinity });
    }
    const contour = contours[contours.length - 1];
    const heights = each.args.filter((_, index) => index % 2 === 1);
    contour.commands.push(each);
    contour.bottom = Math.min(contour.bottom, ...heights);
    contour.top = Math.max(contour.top, ...heights);
  }
  return contours.sort((a, b) => a.bottom - b.bottom);
}

function apart(
  contours: readonly Contour[],
  lowestAccent: number,
): Record<'body' | 'accents', readonly Contour[]> {
  let reach = Math.max(lowestAccent, contours.at(0)?.top ?? 0);
  const split = contours.findIndex(({ bottom, top }) => {
    const isClear = bottom > reach;
    reach = Math.max(reach, top);
    return isClear;
  });
  return split < 0
    ? { body: contours, accents: [] }
    : { body: contours.slice(0, split), accents: contours.slice(split) };
}

/** Two dots, with a dark column between them. */
function pair(one: Glyph, other: Glyph): Glyph {
  const [left, right] = one.left <= other.left ? [one, other] : [other, one];
  return merged(left, moved(right, Math.max(0, left.left + left.width + 1 - right.left), 0));
}

/** With a dark column after it, which rounding its advance may have taken away. */
function spaced(glyph: Glyph): Glyph {
  const columns = Array.from(glyph.ink).flatMap((light, at) =>
    light >= STROKE ? glyph.left + (at % glyph.width) : [],
  );
  if (columns.length === 0) return glyph;
  const [first, last] = [Math.min(...columns), Math.max(...columns)];
  // Back into its own side bearing first, so that digits keep one width.
  const shift = Math.max(-first, Math.min(0, glyph.advance - last - 2));
  return { ...moved(glyph, shift, 0), advance: Math.max(glyph.advance, last + shift + 2) };
}
