import type { Point } from '../../graphics/geometry.js';
import { type Outline, circle, moved } from '../../graphics/outline.js';

/** The lights of a digit in the order of its LEDs: its 7 or 14 segments, and then its point. */
export function segmentOutlines(center: Point, [width, height]: Point, segments: 7 | 14): Outline[] {
  const stroke = Math.min(width, height / 1.5) * (segments === 7 ? 0.17 : 0.125);
  const [x, y] = [(width - stroke) / 2, (height - stroke) / 2];
  const bar = (from: Point, to: Point): Outline => pointedBar(from, to, stroke);
  const frame = [
    bar([-x, -y], [x, -y]),
    bar([x, -y], [x, 0]),
    bar([x, 0], [x, y]),
    bar([-x, y], [x, y]),
    bar([-x, 0], [-x, y]),
    bar([-x, -y], [-x, 0]),
  ];
  // The inner segments stop short of the frame and of each other.
  const diagonal = (across: number, down: number): Outline => ({
    corners: [
      [across * 1.05 * stroke, down * 1.3 * stroke],
      [across * (x - 1.05 * stroke), down * (y - 1.3 * stroke)],
    ],
    radius: 0.38 * stroke,
  });
  const upright = (down: number): Outline => bar([0, 0], [0, down * (y - 0.55 * stroke)]);
  const inner =
    segments === 7
      ? [bar([-x, 0], [x, 0])]
      : [
          bar([-x, 0], [0, 0]),
          bar([0, 0], [x, 0]),
          ...[-1, 1].flatMap((down) => [diagonal(-1, down), upright(down), diagonal(1, down)]),
        ];
  const point = circle([width / 2 + stroke, y], 0.6 * stroke);
  return [...frame, ...inner, point].map((outline) => moved(outline, center));
}

/** The two dots of a colon. */
export function colonOutlines([x, y]: Point, [width, height]: Point): Outline[] {
  const radius = Math.min(width, height / 2) / 2;
  return [-1, 1].map((down) => circle([x, y + down * (height / 2 - radius)], radius));
}

/** A hexagon between two corners of a digit, with a small gap at each end. */
function pointedBar(from: Point, to: Point, stroke: number): Outline {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [alongX, alongY] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const [gap, half] = [0.13 * stroke, stroke / 2];
  const at = (along: number, aside: number): Point => [
    from[0] + along * alongX - aside * alongY,
    from[1] + along * alongY + aside * alongX,
  ];
  const [start, end] = [gap, length - gap];
  const corners = [
    at(start, 0),
    at(start + half, -half),
    at(end - half, -half),
    at(end, 0),
    at(end - half, half),
    at(start + half, half),
  ];
  return { corners, radius: 0 };
}
