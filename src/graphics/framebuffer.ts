import { InputError } from '../base/errors.js';
import { type Color, TRANSPARENT } from './color.js';
import {
  type Figure,
  type ShapeStyle,
  circleFigure,
  eachCoveredPixel,
  lineFigure,
  polygonFigure,
  rectFigure,
} from './figures.js';
import type { Point, Rect } from './geometry.js';

const PIXEL_BYTES = 4 * Float32Array.BYTES_PER_ELEMENT;

/** A picture in linear light. Painting goes over what is there, and is clipped at the edges. */
export class Framebuffer {
  /** Four numbers a pixel, row by row: red, green, blue and alpha, premultiplied. */
  readonly data: Float32Array;
  private bytes: Buffer | undefined;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.data = new Float32Array(width * height * 4);
  }

  /** Makes every pixel transparent. */
  clear(): void {
    this.data.fill(0);
  }

  /** The colour of a pixel; transparent outside the picture. */
  get(x: number, y: number): Color {
    if (!(x >= 0 && y >= 0 && x < this.width && y < this.height)) return TRANSPARENT;
    const { data } = this;
    const at = ((y | 0) * this.width + (x | 0)) * 4;
    return { r: data[at], g: data[at + 1], b: data[at + 2], a: data[at + 3] };
  }

  /** Paints one pixel. `coverage` is the share of it that the colour covers, from 0 to 1. */
  paint(x: number, y: number, color: Color, coverage = 1): void {
    if (color.a === undefined) refuseWrittenColor();
    if (!(x >= 0 && y >= 0 && x < this.width && y < this.height && coverage > 0)) return;
    const share = coverage < 1 ? coverage : 1;
    const at = ((y | 0) * this.width + (x | 0)) * 4;
    over(this.data, at, color.r * share, color.g * share, color.b * share, color.a * share);
  }

  /** Paints a rectangle, or the whole picture. */
  fill(color: Color, rect?: Rect): void {
    if (color.a === undefined) refuseWrittenColor();
    const { data, width, height } = this;
    const { r, g, b, a } = color;
    if (!rect && a === 1) {
      over(data, 0, r, g, b, a);
      for (let filled = 4; filled < data.length; filled *= 2) data.copyWithin(filled, 0, filled);
      return;
    }
    const left = rect ? Math.max(0, Math.round(rect[0])) : 0;
    const top = rect ? Math.max(0, Math.round(rect[1])) : 0;
    const right = rect ? Math.min(width, Math.round(rect[0] + rect[2])) : width;
    const bottom = rect ? Math.min(height, Math.round(rect[1] + rect[3])) : height;
    for (let y = top; y < bottom; y++) {
      for (let at = (y * width + left) * 4, end = (y * width + right) * 4; at < end; at += 4)
        over(data, at, r, g, b, a);
    }
  }

  /** Paints a line from one pixel to another, both included. */
  line(x1: number, y1: number, x2: number, y2: number, color: Color, style?: ShapeStyle): void {
    this.paintFigure(lineFigure(x1, y1, x2, y2), color, style);
  }

  /** Paints a rectangle that, unlike that of `fill`, can be an outline or lie between pixels. */
  rect(x: number, y: number, width: number, height: number, color: Color, style?: ShapeStyle): void {
    this.paintFigure(rectFigure(x, y, width, height), color, style);
  }

  /** Paints a circle around the pixel at `x`, `y`. A radius of 0 is that pixel alone. */
  circle(x: number, y: number, radius: number, color: Color, style?: ShapeStyle): void {
    this.paintFigure(circleFigure(x, y, radius), color, style);
  }

  /** Paints a closed polygon. Where it overlaps itself, it has a hole. */
  polygon(corners: readonly Point[], color: Color, style?: ShapeStyle): void {
    this.paintFigure(polygonFigure(corners), color, style);
  }

  /** Paints another picture with its top left corner at the pixel nearest to `x`, `y`. */
  draw(picture: Framebuffer, x = 0, y = 0): void {
    const { data } = this;
    const source = picture.data;
    if (source.length === data.length && data[3] === 0 && this.isOneColor()) return this.copy(picture, x, y);
    eachOverlappingRow(this, picture, Math.round(x), Math.round(y), (to, from, length) => {
      for (const end = to + length; to < end; to += 4, from += 4) {
        const alpha = source[from + 3];
        if (alpha !== 0) over(data, to, source[from], source[from + 1], source[from + 2], alpha);
      }
    });
  }

  /** Like `draw`, but replaces the pixels, transparent ones too. */
  copy(picture: Framebuffer, x = 0, y = 0): void {
    const { data } = this;
    const source = picture.data;
    eachOverlappingRow(this, picture, Math.round(x), Math.round(y), (to, from, length) => {
      if (length === source.length) data.set(source, to);
      else for (const end = to + length; to < end;) data[to++] = source[from++];
    });
  }

  /** @internal Comparing the pixels with themselves, one along, is native and far quicker than a loop. */
  isOneColor(): boolean {
    const bytes = (this.bytes ??= Buffer.from(this.data.buffer));
    return (
      bytes.length > 0 && bytes.compare(bytes, PIXEL_BYTES, bytes.length, 0, bytes.length - PIXEL_BYTES) === 0
    );
  }

  private paintFigure(figure: Figure, color: Color | undefined, style: ShapeStyle = {}): void {
    if (color === undefined) {
      throw new InputError('A shape takes its numbers and then a Color, as in circle(x, y, radius, color).');
    }
    eachCoveredPixel(this, figure, style, (x, y, coverage) => this.paint(x, y, color, coverage));
  }
}

function refuseWrittenColor(): never {
  throw new InputError("A framebuffer takes a Color. Make one once, with toColor('red').");
}

export function over(data: Float32Array, at: number, r: number, g: number, b: number, a: number): void {
  if (a === 1) {
    data[at] = r;
    data[at + 1] = g;
    data[at + 2] = b;
    data[at + 3] = 1;
    return;
  }
  const showing = 1 - a;
  data[at] = r + data[at] * showing;
  data[at + 1] = g + data[at + 1] * showing;
  data[at + 2] = b + data[at + 2] * showing;
  data[at + 3] = a + data[at + 3] * showing;
}

/** Visits what `source`, placed at `x`, `y`, shares with `target`, as offsets into their data. */
export function eachOverlappingRow(
  target: Framebuffer,
  source: Framebuffer,
  x: number,
  y: number,
  visit: (targetOffset: number, sourceOffset: number, length: number) => void,
): void {
  const left = Math.max(0, x);
  const top = Math.max(0, y);
  const length = (Math.min(target.width, x + source.width) - left) * 4;
  const bottom = Math.min(target.height, y + source.height);
  if (length <= 0 || bottom <= top) return;
  if (x === 0 && target.width === source.width) {
    // The rows lie end to end in both pictures, so they count as one.
    visit(top * length, (top - y) * length, (bottom - top) * length);
    return;
  }
  for (let row = top; row < bottom; row++) {
    visit((row * target.width + left) * 4, ((row - y) * source.width + left - x) * 4, length);
  }
}
