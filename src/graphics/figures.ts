import { clamp } from '../base/numbers.js';
import type { Point, Size } from './geometry.js';

/** How a line, rectangle, circle or polygon is painted. */
export interface ShapeStyle {
  /** Filled, as it is unless set, or the outline alone. */
  readonly fill?: boolean;
  /** Of a line or an outline, in pixels; 1 unless set. */
  readonly thickness?: number;
  /** Hard or soft edges; hard unless set. */
  readonly sampling?: 'crisp' | 'smooth';
}

/** A shape, by its middle line of pixels and the box that this lies in. */
export interface Figure {
  readonly box: readonly [left: number, top: number, right: number, bottom: number];
  /** How far a pixel is outside the middle line; below 0 within. */
  readonly distance: (x: number, y: number) => number;
}

// A hair's shift settles edges that fall exactly between two pixels, so that a moving shape keeps its size.
const HAIR = 1e-6;

export function rectFigure(left: number, top: number, width: number, height: number): Figure {
  const [right, bottom] = [left + width - 1, top + height - 1];
  return {
    box: [left, top, right, bottom],
    distance: (x, y) => Math.max(left - x + HAIR, x - HAIR - right, top - y + HAIR, y - HAIR - bottom),
  };
}

export function circleFigure(centreX: number, centreY: number, radius: number): Figure {
  return {
    box: [centreX - radius, centreY - radius, centreX + radius, centreY + radius],
    distance: (x, y) => Math.hypot(x - centreX, y - centreY) - radius,
  };
}

export function lineFigure(x1: number, y1: number, x2: number, y2: number): Figure {
  const [runX, runY] = [x2 - x1, y2 - y1];
  const lengthSquared = runX ** 2 + runY ** 2 || 1;
  return {
    box: [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)],
    distance(x, y) {
      const along = clamp(((x - x1) * runX + (y - y1) * runY) / lengthSquared);
      return Math.hypot(x - HAIR - x1 - along * runX, y - HAIR - y1 - along * runY);
    },
  };
}

export function polygonFigure(corners: readonly Point[]): Figure {
  const sides = corners.map(([x1, y1], index) => {
    const [x2, y2] = corners[(index + 1) % corners.length];
    return { x1, y1, x2, y2, line: lineFigure(x1, y1, x2, y2) };
  });
  return {
    box: corners.reduce<Figure['box']>(
      ([left, top, right, bottom], [x, y]) => [
        Math.min(left, x),
        Math.min(top, y),
        Math.max(right, x),
        Math.max(bottom, y),
      ],
      [Infinity, Infinity, -Infinity, -Infinity],
    ),
    distance(x, y) {
      let nearest = Infinity;
      let isInside = false;
      for (const { x1, y1, x2, y2, line } of sides) {
        nearest = Math.min(nearest, line.distance(x, y));
        if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) isInside = !isInside;
      }
      return isInside ? -nearest : nearest;
    },
  };
}

/** Visits the pixels that a figure covers. It walks the picture and not the figure, which may be of any size. */
export function eachCoveredPixel(
  { width, height }: Size,
  { box: [left, top, right, bottom], distance }: Figure,
  { fill = true, thickness = 1, sampling = 'crisp' }: ShapeStyle,
  visit: (x: number, y: number, coverage: number) => void,
): void {
  const margin = thickness / 2 + 1;
  const [firstX, lastX] = [Math.max(0, Math.ceil(left - margin)), Math.min(width - 1, right + margin)];
  const [firstY, lastY] = [Math.max(0, Math.ceil(top - margin)), Math.min(height - 1, bottom + margin)];
  for (let y = firstY; y <= lastY; y++) {
    for (let x = firstX; x <= lastX; x++) {
      const outside = (fill ? distance(x, y) : Math.abs(distance(x, y))) - thickness / 2;
      const coverage = sampling === 'smooth' ? clamp(0.5 - outside) : Number(outside < 0);
      if (coverage > 0) visit(x, y, coverage);
    }
  }
}
