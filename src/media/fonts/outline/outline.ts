import type * as Fontkit from 'fontkit';
import type { Point } from '../../../graphics/geometry.js';

/** A glyph's contours as straight edges, in pixels, with y upwards. */
export type Outline = readonly (readonly [Point, Point])[];

const CURVE_STEPS = 8;

/** `place` turns the font's units into pixels. */
export function outlineOf(
  commands: readonly Fontkit.PathCommand[],
  place: (x: number, y: number) => Point,
): Outline {
  const edges: [Point, Point][] = [];
  let start: Point = [0, 0];
  let pen = start;
  const lineTo = (point: Point): void => {
    edges.push([pen, point]);
    pen = point;
  };
  for (const { command, args } of commands) {
    const points = Array.from({ length: args.length / 2 }, (_, index) =>
      place(args[2 * index], args[2 * index + 1]),
    );
    if (command === 'moveTo' || command === 'closePath') lineTo(start);
    if (command === 'moveTo') pen = start = points[0];
    else if (points.length === 1) lineTo(points[0]);
    else if (points.length > 1) {
      const controls = [pen, ...points];
      for (let step = 1; step <= CURVE_STEPS; step++) lineTo(alongCurve(controls, step / CURVE_STEPS));
    }
  }
  lineTo(start);
  return edges.filter(([from, to]) => from[0] !== to[0] || from[1] !== to[1]);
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

/** The stretches of the level line at `y` that the outline winds around. */
export function spansAt(outline: Outline, y: number): [from: number, to: number][] {
  const crossings = outline
    .filter(([from, to]) => from[1] <= y !== to[1] <= y)
    .map(([[x1, y1], [x2, y2]]) => ({ x: x1 + ((y - y1) * (x2 - x1)) / (y2 - y1), turn: Math.sign(y2 - y1) }))
    .sort((a, b) => a.x - b.x);
  const spans: [number, number][] = [];
  let winding = 0;
  crossings.forEach(({ x, turn }, index) => {
    if (winding !== 0) spans.push([crossings[index - 1].x, x]);
    winding += turn;
  });
  return spans;
}
