import fc from 'fast-check';
import { text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import type { Glyph } from '../../src/media/fonts/glyph.js';
import { withDropoutsFilled } from '../../src/media/fonts/outline/dropouts.js';
import type { Outline } from '../../src/media/fonts/outline/outline.js';
import { crispGlyph } from '../../src/media/fonts/outline/rasterize.js';
import { FONTS } from '../fixtures/text/art-in.js';
import { picture, staged } from '../support/stage.js';

const polygon = (...points: [number, number][]): Outline =>
  points.map((point, at) => [point, points[(at + 1) % points.length]]);
const bar = (x: number, y: number, width: number, height: number) =>
  polygon([x, y], [x, y + height], [x + width, y + height], [x + width, y]);
const drawn = (...contours: Outline[]) => withDropoutsFilled(crispGlyph(contours.flat(), 0), contours.flat());
const rowsOf = ({ ink, width }: Glyph) =>
  Array.from(ink, (light) => (light ? '#' : '.'))
    .join('')
    .match(new RegExp(`.{${width}}`, 'g'))!;

it('a bar, a stem and a dot that miss every pixel centre still show', () => {
  const h = [bar(0.2, 0, 0.6, 5), bar(3.2, 0, 0.6, 5), bar(0.2, 2.6, 3.6, 0.3)];
  const i = [bar(5.1, 0, 0.2, 3), bar(5.1, 4.1, 0.2, 0.2)];
  expect(rowsOf(drawn(...h, ...i)).join('\n')).toBe(picture`
    #..#.#
    #..#..
    ####.#
    #..#.#
    #..#.#`);
});

it('a hairline at any slant and place lights each row that it crosses', () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);
  fc.assert(
    fc.property(between(0, 1), between(-8, 8), between(0.05, 0.95), (x, lean, thickness) => {
      const rows = rowsOf(
        drawn(polygon([x, 0], [x + lean, 8], [x + lean + thickness, 8], [x + thickness, 0])),
      );
      expect(rows.map((row) => row.includes('#'))).toEqual(Array(8).fill(true));
    }),
    { numRuns: 300 },
  );
});

it('the pointed corner of a thick stroke, and a small counter, gain nothing', () => {
  const wedge = polygon([0, 0], [4, 4.9], [8, 0]);
  const counter = polygon([3.9, 1.9], [4.1, 1.9], [4.1, 2.1], [3.9, 2.1]);
  expect(drawn(wedge, counter)).toEqual(crispGlyph(wedge, 0));
});

it.each([5, 6, 7, 8, 9, 10, 12, 30])('an H in a hairline font keeps its bar in %i rows', async (rows) => {
  const { art } = await staged(text('H', { font: `${FONTS}/hairline.ttf`, antialias: false }), 32, rows);
  expect(art()).toMatch(/#\.+#.*\n\.*#{3,}\.*\n(.*\n)?\.*#\.+#/);
});
