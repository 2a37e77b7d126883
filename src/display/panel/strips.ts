import { lerp, sum } from '../../base/numbers.js';
import type { Point } from '../../graphics/geometry.js';

export interface Arc {
  readonly center: Point;
  readonly radius: number;
  /** Degrees clockwise from the top. */
  readonly from: number;
  readonly to: number | undefined;
}

/** Evenly spaced places, with one at each end. On a full circle, the last is one step before the first. */
export function placesOnArc({ center, radius, from, to = from + 360 }: Arc, count: number): Point[] {
  const steps = Math.abs(to - from) === 360 ? count : Math.max(1, count - 1);
  return Array.from({ length: count }, (_, index) => {
    const angle = (lerp(from, to, index / steps) * Math.PI) / 180;
    return [center[0] + radius * Math.sin(angle), center[1] - radius * Math.cos(angle)];
  });
}

/** The same along straight pieces. If they end where they began, the last place is one step before the first. */
export function placesOnLine(points: readonly Point[], count: number): Point[] {
  const lengths = points.slice(1).map((point, index) => distance(point, points[index]));
  const isClosed = distance(points[0], points[points.length - 1]) === 0;
  const step = sum(lengths) / (isClosed ? count : Math.max(1, count - 1));
  return Array.from({ length: count }, (_, index) => {
    let [piece, along] = [0, index * step];
    for (; piece < lengths.length - 1 && along > lengths[piece]; piece++) along -= lengths[piece];
    const [from, to, share] = [points[piece], points[piece + 1], along / (lengths[piece] || 1)];
    return [lerp(from[0], to[0], share), lerp(from[1], to[1], share)];
  });
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
