import { lastAtOrBefore } from '../../base/numbers.js';
import type { Color } from '../../graphics/color.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Glyph } from './font.js';

/** Text that is laid out, ready to draw anywhere. */
export interface TextBlock {
  readonly width: number;
  readonly height: number;
  /** Paints it with its top left corner at whole `x` and `y`. The cost depends on the frame, not on the text. */
  draw(frame: Framebuffer, x: number, y: number, color: Color): void;
}

export interface Line {
  readonly glyphs: readonly Glyph[];
  /** The pen's position at each glyph. */
  readonly pens: readonly number[];
  readonly width: number;
}

export const LINE_GAP = 1;

export function lineOf(glyphs: readonly Glyph[]): Line {
  const pens: number[] = [];
  let pen = Math.max(0, -(glyphs.at(0)?.left ?? 0));
  let width = 0;
  for (const glyph of glyphs) {
    pens.push(pen);
    width = Math.max(width, pen + (glyph.width > 0 ? glyph.left + glyph.width : glyph.advance));
    pen += glyph.advance;
  }
  return { glyphs, pens, width };
}

/** `alignment` is 0 for left, 0.5 for centred and 1 for right. */
export function blockOf(
  lines: readonly Line[],
  ascent: number,
  descent: number,
  alignment: number,
  scale: number,
): TextBlock {
  let width = 0;
  let overhang = 0;
  for (const line of lines) {
    width = Math.max(width, line.width);
    for (const glyph of line.glyphs) {
      if (glyph.width === 0) continue;
      ascent = Math.max(ascent, glyph.top);
      descent = Math.max(descent, glyph.height - glyph.top);
      overhang = Math.max(overhang, Math.abs(glyph.left) + glyph.width);
    }
  }
  const pitch = ascent + descent + LINE_GAP;
  return {
    width: width * scale,
    height: (lines.length * pitch - LINE_GAP) * scale,
    draw(frame, x, y, color) {
      const lastRow = Math.min(lines.length, (frame.height - y) / scale / pitch);
      for (let row = Math.max(0, Math.floor(-y / scale / pitch)); row < lastRow; row++) {
        const { glyphs, pens, width: lineWidth } = lines[row];
        const left = x + Math.floor((width - lineWidth) * alignment) * scale;
        const baseline = y + (row * pitch + ascent) * scale;
        const lastPen = (frame.width - left) / scale + overhang;
        for (let index = lastAtOrBefore(pens, -left / scale - overhang) + 1; pens[index] < lastPen; index++) {
          drawGlyph(frame, glyphs[index], left + pens[index] * scale, baseline, color, scale);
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
  color: Color,
  scale: number,
): void {
  const { width, height, ink } = glyph;
  const left = pen + glyph.left * scale;
  const top = baseline - glyph.top * scale;
  if (left >= frame.width || left + width * scale <= 0) return;
  for (let y = 0, index = 0; y < height; y++) {
    for (let x = 0; x < width; x++, index++) {
      if (ink[index] === 0) continue;
      if (scale === 1) frame.paint(left + x, top + y, color);
      else frame.fill(color, [left + x * scale, top + y * scale, scale, scale]);
    }
  }
}
