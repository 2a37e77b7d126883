import { clamp } from '../../../base/numbers.js';
import { toColor } from '../../../graphics/color.js';
import type { Icon } from '../../icons/icons.js';
import { fittedIcon } from '../../icons/shrink.js';
import type { Face } from '../face.js';
import { type Glyph, glyphIn } from '../glyph.js';

const ICON_SIZE = 8;

/** An icon among the letters of `face`: shrunken for a low line, or enlarged by whole multiples for a large font. */
export function iconGlyph(icon: Icon, face: Face, lineHeight: number, isColored: boolean): Glyph {
  const picture = fittedIcon(icon, { width: Infinity, height: Math.max(1, lineHeight) });
  const zoom = Math.max(1, Math.floor(Math.min(face.ascent + 1, lineHeight) / ICON_SIZE));
  const [width, height] = [picture[0].length * zoom, picture.length * zoom];
  const markAt = (x: number, y: number): string => picture[Math.floor(y / zoom)][Math.floor(x / zoom)];
  // Level with the capitals, as far as that adds no more rows to the line than it must.
  const [lowest, highest] = [face.ascent, height - face.descent].sort((a, b) => a - b);
  const top = clamp(Math.floor((face.ascent + height) / 2), lowest, highest);
  const glyph = glyphIn(
    { advance: width + zoom, left: 0, top, width, height },
    (x, y) => markAt(x, y) !== '.',
  );
  if (!isColored) return glyph;
  const palette = new Map(Object.entries(icon.palette).map(([mark, color]) => [mark, toColor(color)]));
  return {
    ...glyph,
    colors: Array.from(glyph.ink, (_, at) => palette.get(markAt(at % width, Math.floor(at / width)))),
  };
}
