import { lastAtOrBefore } from '../../../base/numbers.js';
import type { Color } from '../../../graphics/color.js';
import type { Framebuffer } from '../../../graphics/framebuffer.js';
import type { Rect } from '../../../graphics/geometry.js';
import type { Cell } from '../shaping/cells.js';
import { type Rows, heightOf } from '../face.js';
import { FULL_INK, type Glyph } from '../glyph.js';
import { type Line, lineOf, reachOf } from './line.js';

/** Text that is laid out, ready to draw anywhere. */
export interface TextBlock {
  readonly width: number;
  readonly height: number;
  /** How many characters it shows. */
  readonly length: number;
  /** Whether its first line is read from the right. */
  readonly isRightToLeft: boolean;
  /** Characters that no font has. They show as a box, or without their marks. */
  readonly missing: readonly string[];
  /** Characters whose script needs an outline font's rules to join or reorder them, which this font lacks. */
  readonly unshaped: readonly string[];
  /** Characters that lost marks for want of rows. */
  readonly cramped: readonly string[];
  /** If it is taller than the height that it was laid out for, how many rows are best lost at the top. */
  readonly overflowAbove: number;
  /** Where its ink starts and ends across, without the spaces and bearings at its sides. */
  readonly inkColumns: readonly [from: number, to: number];
  /** The columns of a character and the rows of its line. Characters count in reading order. */
  boxOf(index: number): Rect;
  /** The characters of each line, from left to right, to draw one by one. */
  characters(): TextCharacter[][];
  /** Paints it with its top left corner at whole `x` and `y`. The cost depends on the frame, not on the text. */
  draw(frame: Framebuffer, x: number, y: number, color: Color, painting?: Painting): void;
}

/** One character of a block. */
export interface TextCharacter {
  readonly text: string;
  /** Its place in the reading order of the block. */
  readonly index: number;
  /** The columns up to the next character, and the rows of its line. */
  readonly box: Rect;
  /** What it paints, if anything. */
  readonly ink: Rect | undefined;
  /** Paints it alone, as the block would with its top left corner at whole `x` and `y`. */
  draw(frame: Framebuffer, x: number, y: number, color: Color, painting?: Pick<Painting, 'colorOf'>): void;
}

/** What can change from one drawing of a block to the next. */
interface Painting {
  /** Paints only this many characters, in reading order. */
  readonly length?: number;
  /** The colour of a span, by its index, if it has its own. */
  readonly colorOf?: (span: number) => Color | undefined;
}

export const LINE_GAP = 1;

/** `alignment` is 0 for left, 0.5 for centred and 1 for right. */
export function blockOf(
  cellsByLine: readonly (readonly Cell[])[],
  rows: Rows,
  alignment: number,
  scale: number,
): Omit<TextBlock, 'isRightToLeft' | 'missing' | 'unshaped' | 'cramped' | 'overflowAbove'> {
  const firstIndices: number[] = [];
  const columns: number[] = [];
  let [length, width, overhang] = [0, 0, 0];
  const lines = cellsByLine.map((cells) => {
    const line = lineOf(cells, length);
    firstIndices.push(length);
    length += cells.length;
    columns.length = length;
    width = Math.max(width, line.width);
    line.cells.forEach(({ glyph, index }, column) => {
      columns[index] = column;
      overhang = Math.max(overhang, Math.abs(glyph.left) + glyph.width);
    });
    return line;
  });
  const pitch = heightOf(rows) + LINE_GAP;
  const indentOf = (line: Line): number => Math.floor((width - line.width) * alignment);
  let [inkFrom, inkTo] = [width, 0];
  for (const line of lines) {
    if (line.inkTo === 0) continue;
    inkFrom = Math.min(inkFrom, indentOf(line) + line.inkFrom);
    inkTo = Math.max(inkTo, indentOf(line) + line.inkTo);
  }
  const characterAt = (row: number, column: number): TextCharacter => {
    const { glyph, text, span, index } = lines[row].cells[column];
    const pen = (indentOf(lines[row]) + lines[row].pens[column]) * scale;
    const baseline = (row * pitch + rows.ascent) * scale;
    return {
      text,
      index,
      box: [pen, row * pitch * scale, glyph.advance * scale, heightOf(rows) * scale],
      ink:
        glyph.width > 0
          ? [
              pen + glyph.left * scale,
              baseline - glyph.top * scale,
              glyph.width * scale,
              glyph.height * scale,
            ]
          : undefined,
      draw(frame, x, y, color, painting) {
        const own = painting?.colorOf?.(span);
        drawGlyph(frame, glyph, x + pen, y + baseline, scale, own ?? color, own ? undefined : glyph.colors);
      },
    };
  };
  return {
    width: width * scale,
    height: (lines.length * pitch - LINE_GAP) * scale,
    length,
    inkColumns: [Math.min(inkFrom, inkTo) * scale, inkTo * scale],
    boxOf(index) {
      if (!(index in columns)) return [0, 0, 0, 0];
      const row = lastAtOrBefore(firstIndices, index);
      const line = lines[row];
      const left = indentOf(line) + line.pens[columns[index]];
      const reach = reachOf(line.cells[columns[index]].glyph);
      return [left * scale, row * pitch * scale, reach * scale, heightOf(rows) * scale];
    },
    characters: () => lines.map(({ cells }, row) => cells.map((_, column) => characterAt(row, column))),
    draw(frame, x, y, color, { length: shown = length, colorOf } = {}) {
      const lastRow = Math.min(lines.length, (frame.height - y) / scale / pitch);
      for (let row = Math.max(0, Math.floor(-y / scale / pitch)); row < lastRow; row++) {
        const { cells, pens } = lines[row];
        const left = x + indentOf(lines[row]) * scale;
        const baseline = y + (row * pitch + rows.ascent) * scale;
        const lastPen = (frame.width - left) / scale + overhang;
        for (let at = lastAtOrBefore(pens, -left / scale - overhang) + 1; pens[at] < lastPen; at++) {
          const { glyph, span, index } = cells[at];
          if (index >= shown) continue;
          const own = colorOf?.(span);
          const colors = own ? undefined : glyph.colors;
          drawGlyph(frame, glyph, left + pens[at] * scale, baseline, scale, own ?? color, colors);
        }
      }
    },
  };
}

function drawGlyph(
  frame: Framebuffer,
  glyph: Glyph,
  pen: number,
  baseline: number,
  scale: number,
  color: Color,
  colors: Glyph['colors'],
): void {
  const { width, height, ink } = glyph;
  const left = pen + glyph.left * scale;
  const top = baseline - glyph.top * scale;
  if (left >= frame.width || left + width * scale <= 0) return;
  for (let y = 0, index = 0; y < height; y++) {
    for (let x = 0; x < width; x++, index++) {
      if (ink[index] === 0) continue;
      const paint = colors?.[index] ?? color;
      const cover = ink[index] / FULL_INK;
      if (scale === 1) frame.paint(left + x, top + y, paint, cover);
      else frame.fill(covering(paint, cover), [left + x * scale, top + y * scale, scale, scale]);
    }
  }
}

function covering(color: Color, share: number): Color {
  return share === 1
    ? color
    : { r: color.r * share, g: color.g * share, b: color.b * share, a: color.a * share };
}
