import { InputError, type Point, type Rect, clamp, defineEffect, option } from '../src/index.js';
import { colorOption } from './shared/options.js';

type Circle = readonly [x: number, y: number, radius: number];
type Line = readonly [x1: number, y1: number, x2: number, y2: number];

/** How far a pixel is outside a shape's middle line of pixels; below 0 within. */
type Distance = (x: number, y: number) => number;

const shape = option.record({
  rect: option
    .animatable(option.tuple<Rect>({ x: {}, y: {}, width: {}, height: {} }), [0, 0, 0, 0])
    .optional(),
  circle: option.animatable(option.tuple<Circle>({ x: {}, y: {}, radius: {} }), [0, 0, -1]).optional(),
  line: option
    .animatable(option.tuple<Line>({ x1: {}, y1: {}, x2: {}, y2: {} }), [-1e3, 0, -1e3, 0])
    .optional(),
  polygon: option.list(option.point(), { min: 3 }).optional(),
  color: colorOption,
  fill: option.boolean().default(true).about('Filled, or the outline alone.'),
  thickness: option.number({ above: 0 }).default(1).about('Of a line or an outline, in pixels.'),
});

/** Rectangles, circles, lines and polygons. */
export const shapes = defineEffect({
  name: 'shapes',
  about: 'Rectangles, circles, lines and polygons.',
  main: 'shapes',
  example: {
    shapes:
      '[{ circle: [4, 4, 3], fill: no }, { rect: [10, 1, 5, 4], color: cyan }, { polygon: [[6, 10], [11, 6], [15, 10]], color: orange }]',
  },
  options: {
    shapes: option
      .list(shape)
      .about(
        'Bottom first, each with one of rect [x, y, width, height], circle [x, y, radius], line [x1, y1, x2, y2] or polygon [[x, y], …].',
      ),
    sampling: option.choice(['crisp', 'smooth']).default('crisp').about('Hard or soft edges.'),
  },
  load(options, stage) {
    const parts = options.shapes.map(({ rect, circle, line, polygon, color, fill, thickness }) => {
      if ([rect, circle, line, polygon].filter(Boolean).length !== 1) {
        throw new InputError('Each shape needs exactly one of rect, circle, line and polygon.');
      }
      const rects = rect && stage.track(rect);
      const circles = circle && stage.track(circle);
      const lines = line && stage.track(line);
      const distanceAt = (time: number): Distance => {
        if (rects) return toRect(rects.at(time));
        if (circles) return toCircle(circles.at(time));
        return lines ? toLine(lines.at(time)) : toPolygon(polygon ?? []);
      };
      return { distanceAt, color: stage.track(color), fill, thickness };
    });
    return {
      draw(frame, time) {
        for (const { distanceAt, color, fill, thickness } of parts) {
          const distance = distanceAt(time);
          const paint = color.at(time);
          for (let y = 0; y < frame.height; y++) {
            for (let x = 0; x < frame.width; x++) {
              const outside = (fill ? distance(x, y) : Math.abs(distance(x, y))) - thickness / 2;
              frame.paint(
                x,
                y,
                paint,
                options.sampling === 'smooth' ? clamp(0.5 - outside) : Number(outside < 0),
              );
            }
          }
        }
      },
      nextChange: () => Infinity,
    };
  },
});

// A hair's shift settles edges that fall exactly between two pixels, so that a moving shape keeps its size.
const HAIR = 1e-6;

function toRect([left, top, width, height]: Rect): Distance {
  return (x, y) =>
    Math.max(left - x + HAIR, x - HAIR - (left + width - 1), top - y + HAIR, y - HAIR - (top + height - 1));
}

function toCircle([centreX, centreY, radius]: Circle): Distance {
  return (x, y) => Math.hypot(x - centreX, y - centreY) - radius;
}

function toLine([x1, y1, x2, y2]: Line): Distance {
  const [runX, runY] = [x2 - x1, y2 - y1];
  const lengthSquared = runX ** 2 + runY ** 2 || 1;
  return (x, y) => {
    const along = clamp(((x - x1) * runX + (y - y1) * runY) / lengthSquared);
    return Math.hypot(x - HAIR - x1 - along * runX, y - HAIR - y1 - along * runY);
  };
}

function toPolygon(corners: readonly Point[]): Distance {
  const sides = corners.map((corner, index): Line => [...corner, ...corners[(index + 1) % corners.length]]);
  const toSides = sides.map(toLine);
  return (x, y) => {
    let nearest = Infinity;
    let isInside = false;
    sides.forEach(([x1, y1, x2, y2], index) => {
      nearest = Math.min(nearest, toSides[index](x, y));
      if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) isInside = !isInside;
    });
    return isInside ? -nearest : nearest;
  };
}
