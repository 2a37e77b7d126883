import { clamp, sum } from '../../../base/numbers.js';
import { toColor } from '../../../graphics/color.js';
import type { Icon } from '../../icons/icons.js';
import type { Face } from '../face.js';
import { type Glyph, glyphIn } from '../glyph.js';
import { type Picture, cropped, squeezed } from '../picture.js';

const ICON_SIZE = 8;
/** A little under half, which keeps most strokes of one pixel. */
const ENOUGH_COVER = 0.45;

/** An icon among the letters of `face`: shrunken for a low line, or enlarged by whole multiples for a large font. */
export function iconGlyph(icon: Icon, face: Face, lineHeight: number, isColored: boolean): Glyph {
  const picture = fitted(cropped(icon.rows), lineHeight);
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

function fitted(picture: Picture, height: number): Picture {
  if (picture.length <= height) return picture;
  // One row is hardly missed, but leaving out more breaks an outline up.
  if (picture.length === height + 1) return squeezed(picture, height);
  const [width, rows] = [picture[0].length, Math.max(1, height)];
  // Columns go two at a time, since most icons are the same on both sides.
  const pairs = Math.floor((width * (1 - rows / picture.length)) / 2);
  return resampled(picture, width - 2 * pairs, rows);
}

/** Each new pixel is lit if enough of it is covered, with the mark that covers most. */
function resampled(picture: Picture, width: number, height: number): Picture {
  const [across, down] = [picture[0].length / width, picture.length / height];
  const shareOf = (old: number, at: number, size: number): number =>
    Math.max(0, Math.min((at + 1) * size, old + 1) - Math.max(at * size, old)) / size;
  const markAt = (x: number, y: number): string => {
    const covers = new Map<string, number>();
    picture.forEach((row, oldY) => {
      for (const { 0: mark, index: oldX } of row.matchAll(/[^.]/g)) {
        covers.set(mark, (covers.get(mark) ?? 0) + shareOf(oldX, x, across) * shareOf(oldY, y, down));
      }
    });
    const [[commonest]] = [...covers].sort(([, a], [, b]) => b - a);
    return sum([...covers.values()]) >= ENOUGH_COVER ? commonest : '.';
  };
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => markAt(x, y)).join(''),
  );
}
