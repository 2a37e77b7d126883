import { clamp } from '../../../base/numbers.js';
import type { Point } from '../../../graphics/geometry.js';
import { FULL_INK, type Glyph } from '../glyph.js';
import { type Outline, spansAt } from './outline.js';

/** A stroke goes on for this share of a pixel on both sides of a scan line. */
const GRAZE = 0.25;
/** How far to the side a slanting stroke may move in that distance. */
const SLANT = 0.3;
/** A stroke that narrows by more than this from the one side to the other is running to a point. */
const TAPER = 0.2;
const ROUNDING = 1e-6;

/**
 * Dropout control, as in TrueType's scan converter: where a stroke passes between two pixel centres, the nearer pixel
 * is lit, unless the other is. A glyph whose strokes all meet centres is itself returned.
 */
export function withDropoutsFilled(glyph: Glyph, outline: Outline): Glyph {
  const { left, top, width, height } = glyph;
  if (width === 0 || height === 0) return glyph;
  const ink = glyph.ink.slice();
  const inBox = outline.map((edge) => mapEdge(edge, ([x, y]) => [x - left, top - y]));
  const transposed = inBox.map((edge) => mapEdge(edge, ([x, y]) => [y, x]));
  const fill = (
    scanned: Outline,
    lines: number,
    length: number,
    indexOf: (at: number, line: number) => number,
  ): void => {
    for (let line = 0; line < lines; line++) {
      for (const middle of dropoutsAt(scanned, line + 0.5)) {
        const [before, after, nearer] = [middle - 0.5, middle + 0.5, middle].map((at) =>
          indexOf(clamp(Math.floor(at), 0, length - 1), line),
        );
        if (!ink[before] && !ink[after]) ink[nearer] = FULL_INK;
      }
    }
  };
  fill(inBox, height, width, (x, y) => y * width + x);
  fill(transposed, width, height, (y, x) => y * width + x);
  for (const [x, y] of lostDots(inBox, (x, y) => ink[y * width + x] > 0)) ink[y * width + x] = FULL_INK;
  return ink.every((light, at) => light === glyph.ink[at]) ? glyph : { ...glyph, ink };
}

/** The middles of the strokes that cross a scan line and cover no pixel centre on it. */
function dropoutsAt(outline: Outline, line: number): number[] {
  return joined(spansAt(outline, line))
    .filter(([from, to]) => to - from > ROUNDING && Math.floor(from - 0.5) === Math.floor(to - 0.5))
    .filter((span) => !isStub(outline, line, span))
    .map(([from, to]) => (from + to) / 2);
}

/** Whether a thin span only grazes a curve, or is the pointed corner of a stroke that is wide enough to show. */
function isStub(outline: Outline, line: number, [from, to]: readonly [number, number]): boolean {
  const widthAt = (step: number): number => {
    const near = joined(spansAt(outline, line + step)).filter(
      ([start, end]) => start < to + SLANT && end > from - SLANT,
    );
    return Math.max(0, ...near.map(([start, end]) => end - start));
  };
  const [before, after] = [widthAt(-GRAZE), widthAt(GRAZE)];
  if (before === 0 || after === 0) return true;
  const inwards = Math.sign(after - before);
  return Math.abs(after - before) > TAPER && widthAt(inwards) >= 1 && widthAt(-inwards) < (to - from) / 2;
}

/** Contours that overlap cut one stroke into several spans. */
function joined(spans: readonly (readonly [number, number])[]): [number, number][] {
  const whole: [number, number][] = [];
  for (const [from, to] of spans) {
    const last = whole.at(-1);
    if (last && from - last[1] < ROUNDING) last[1] = to;
    else whole.push([from, to]);
  }
  return whole;
}

/** The middle pixel of each dot that is so small that no scan line lit any of it. */
function lostDots(outline: Outline, isLit: (x: number, y: number) => boolean): Point[] {
  return contoursOf(outline).flatMap((points): Point[] => {
    const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    // The middle of a counter, such as the eye of an e, is outside the ink.
    if (!spansAt(outline, y).some(([from, to]) => from < x && x < to)) return [];
    for (let row = Math.floor(top); row < bottom; row++) {
      for (let column = Math.floor(left); column < right; column++) if (isLit(column, row)) return [];
    }
    return [[Math.floor(x), Math.floor(y)]];
  });
}

/** The corners of each contour. One ends where the next edge starts elsewhere. */
function contoursOf(outline: Outline): Point[][] {
  const contours: Point[][] = [];
  for (const [from, to] of outline) {
    const contour = contours.at(-1);
    const pen = contour?.at(-1);
    if (contour && pen?.[0] === from[0] && pen[1] === from[1]) contour.push(to);
    else contours.push([from, to]);
  }
  return contours;
}

function mapEdge([from, to]: Outline[number], move: (point: Point) => Point): Outline[number] {
  return [move(from), move(to)];
}
