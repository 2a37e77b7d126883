import type * as Fontkit from 'fontkit';
import { requireNow } from '../../base/require.js';
import { type Face, type Glyph, faceOf } from './font.js';

type Point = readonly [number, number];
type Edge = readonly [Point, Point];

export const LARGEST_FONT_SIZE = 256;
const CURVE_STEPS = 8;

export function openOutlineFont(bytes: Uint8Array): Fontkit.Font {
  const opened = (requireNow('fontkit') as typeof Fontkit).create(bytes);
  return 'fonts' in opened ? opened.fonts[0] : opened;
}

/** The font at `size` pixels to the em, with its glyphs `raise` pixels above the baseline. */
export function outlineFace(font: Fontkit.Font, size: number, raise = 0): Face {
  const scale = size / font.unitsPerEm;
  return faceOf((character) => {
    try {
      const codePoint = character.codePointAt(0) ?? 0;
      if (!font.hasGlyphForCodePoint(codePoint)) return undefined;
      const { path, advanceWidth } = font.glyphForCodePoint(codePoint);
      const glyph = fill(edgesOf(path.commands, scale), Math.round(advanceWidth * scale));
      return glyph && { ...glyph, top: glyph.top + raise };
    } catch {
      // fontkit parses a glyph only now, and a damaged one counts as missing.
      return undefined;
    }
  });
}

/** The size that a pixel font was drawn at, told by the grid that its outlines keep to. */
export function nativeSizeOf(font: Fontkit.Font): number | undefined {
  const coordinates = Array.from('HSgo2').flatMap((character) =>
    font.glyphForCodePoint(character.charCodeAt(0)).path.commands.flatMap(({ args }) => args),
  );
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  const size =
    font.unitsPerEm / coordinates.reduce((grid, value) => gcd(grid, Math.abs(Math.round(value))), 0);
  return size >= 4 && size <= 32 ? size : undefined;
}

function edgesOf(commands: readonly Fontkit.PathCommand[], scale: number): Edge[] {
  const edges: Edge[] = [];
  let start: Point = [0, 0];
  let pen = start;
  const lineTo = (point: Point): void => {
    edges.push([pen, point]);
    pen = point;
  };
  for (const { command, args } of commands) {
    const points = Array.from({ length: args.length / 2 }, (_, index): Point => [
      args[2 * index] * scale,
      args[2 * index + 1] * scale,
    ]);
    if (command === 'moveTo' || command === 'closePath') lineTo(start);
    if (command === 'moveTo') pen = start = points[0];
    else if (points.length === 1) lineTo(points[0]);
    else if (points.length > 1) {
      const controls = [pen, ...points];
      for (let step = 1; step <= CURVE_STEPS; step++) lineTo(alongCurve(controls, step / CURVE_STEPS));
    }
  }
  lineTo(start);
  return edges.filter(([from, to]) => from[1] !== to[1]);
}

/** De Casteljau's construction. */
function alongCurve(controls: readonly Point[], t: number): Point {
  if (controls.length === 1) return controls[0];
  const between = controls.slice(1).map(([x, y], index): Point => {
    const [fromX, fromY] = controls[index];
    return [fromX + (x - fromX) * t, fromY + (y - fromY) * t];
  });
  return alongCurve(between, t);
}

/** Inks the pixels whose centres the outline winds around, which is exact for a pixel font at its own size. */
function fill(edges: readonly Edge[], advance: number): Glyph | undefined {
  const points = edges.length > 0 ? edges.flat() : [[0, 0]];
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  const left = Math.floor(Math.min(...xs));
  const top = Math.ceil(Math.max(...ys));
  const width = Math.ceil(Math.max(...xs)) - left;
  const height = top - Math.floor(Math.min(...ys));
  if (Math.max(width, height) > 4 * LARGEST_FONT_SIZE) return undefined;
  const ink = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    const y = top - row - 0.5;
    const crossings = edges
      .filter(([from, to]) => from[1] <= y !== to[1] <= y)
      .map(([[x1, y1], [x2, y2]]) => ({
        x: x1 + ((y - y1) * (x2 - x1)) / (y2 - y1),
        turn: Math.sign(y2 - y1),
      }));
    for (let column = 0; column < width; column++) {
      const winding = crossings.reduce(
        (turns, { x, turn }) => (x < left + column + 0.5 ? turns + turn : turns),
        0,
      );
      ink[row * width + column] = Number(winding !== 0);
    }
  }
  return { advance, left, top, width, height, ink };
}
