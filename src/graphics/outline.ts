// The page uses this too, so it imports only types.
import type { Point, Rect } from './geometry.js';

/**
 * A convex polygon, grown by a radius. One corner makes a circle, two a capsule, and four a box with round corners.
 */
export interface Outline {
  /** Clockwise. */
  readonly corners: readonly Point[];
  readonly radius: number;
}

export function circle(center: Point, radius: number): Outline {
  return { corners: [center], radius };
}

export function roundedBox([x, y]: Point, [width, height]: Point, radius: number): Outline {
  const [across, down] = [width / 2 - radius, height / 2 - radius];
  const corners: Point[] = [
    [x - across, y - down],
    [x + across, y - down],
    [x + across, y + down],
    [x - across, y + down],
  ];
  return { corners, radius };
}

/** The signed distance from a point to the nearest of some outlines. It is negative inside. */
export function distanceTo(outlines: readonly Outline[], x: number, y: number): number {
  let nearest = Infinity;
  for (const { corners, radius } of outlines) {
    let [squared, isInside] = [Infinity, corners.length > 2];
    for (let index = 0; index < corners.length; index++) {
      const from = corners[index];
      const to = corners[(index + 1) % corners.length];
      const [edgeX, edgeY, awayX, awayY] = [to[0] - from[0], to[1] - from[1], x - from[0], y - from[1]];
      const along = Math.max(
        0,
        Math.min(1, (awayX * edgeX + awayY * edgeY) / (edgeX ** 2 + edgeY ** 2 || 1)),
      );
      squared = Math.min(squared, (awayX - along * edgeX) ** 2 + (awayY - along * edgeY) ** 2);
      isInside &&= edgeX * awayY >= edgeY * awayX;
    }
    nearest = Math.min(nearest, (isInside ? -1 : 1) * Math.sqrt(squared) - radius);
  }
  return nearest;
}

/** The smallest rectangle that holds some outlines. */
export function boxOf(outlines: readonly Outline[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { corners, radius } of outlines) {
    for (const [x, y] of corners) {
      [left, right] = [Math.min(left, x - radius), Math.max(right, x + radius)];
      [top, bottom] = [Math.min(top, y - radius), Math.max(bottom, y + radius)];
    }
  }
  return [left, top, right - left, bottom - top];
}

/** The outline moved by `offset`, and then scaled. */
export function moved({ corners, radius }: Outline, offset: Point, scale = 1): Outline {
  return {
    corners: corners.map(([x, y]) => [(x + offset[0]) * scale, (y + offset[1]) * scale]),
    radius: radius * scale,
  };
}
