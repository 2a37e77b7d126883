import fc from 'fast-check';
import { Framebuffer, toColor } from 'ledloom';
import { expect, it } from 'vitest';
import { artOf, picture } from '../support/stage.js';

const WHITE = toColor('white');

function drawn(width: number, height: number, draw: (frame: Framebuffer) => void) {
  const frame = new Framebuffer(width, height);
  draw(frame);
  return frame;
}

const art = (...drawing: Parameters<typeof drawn>) => artOf(drawn(...drawing));

it('a line has both its ends', () => {
  expect(art(7, 3, (frame) => frame.line(0, 0, 6, 2, WHITE))).toBe(picture`
    ##.....
    ..###..
    .....##`);
});

it('a smooth line between two rows lights both in part', () => {
  expect(art(3, 3, (frame) => frame.line(0, 0.5, 2, 0.5, WHITE, { sampling: 'smooth' }))).toBe(picture`
    +++
    +++
    ...`);
});

it('circles and rectangles are filled or outlined', () => {
  const shapes = art(17, 5, (frame) => {
    frame.circle(2, 2, 2, WHITE);
    frame.circle(8, 2, 2, WHITE, { fill: false });
    frame.rect(12, 0, 5, 5, WHITE, { fill: false });
    frame.circle(14, 2, 0, WHITE);
  });
  expect(shapes).toBe(picture`
    .###...###..#####
    #####.#...#.#...#
    #####.#...#.#.#.#
    #####.#...#.#...#
    .###...###..#####`);
});

it('a polygon is closed, and paints each pixel once', () => {
  const corners = [
    [3, 0],
    [6, 3],
    [0, 3],
  ] as const;
  const frame = drawn(7, 4, (frame) => frame.polygon(corners, toColor('#fff8'), { fill: false }));
  expect(artOf(frame)).toBe(picture`
    ...+...
    ..+.+..
    .+...+.
    +++++++`);
  expect(frame.get(0, 3)).toEqual(frame.get(3, 3));
});

it('a shape far larger than the picture is clipped', () => {
  expect(art(3, 3, (frame) => frame.line(-1e9, -1e9, 1e9, 1e9, WHITE))).toBe('#..\n.#.\n..#');
  expect(art(3, 1, (frame) => frame.circle(0, 0, 1e300, WHITE))).toBe('###');
});

it('any numbers at all leave valid light', () => {
  const wild = fc.oneof(
    fc.double(),
    fc.integer({ min: -9, max: 9 }),
    fc.constantFrom(NaN, Infinity, -Infinity),
  );
  const styles = fc.record({
    fill: fc.boolean(),
    thickness: wild,
    sampling: fc.constantFrom('crisp', 'smooth'),
  });
  fc.assert(
    fc.property(fc.tuple(wild, wild, wild, wild), styles, ([a, b, c, d], style) => {
      const { data } = drawn(5, 4, (frame) => {
        frame.line(a, b, c, d, WHITE, style);
        frame.rect(a, b, c, d, WHITE, style);
        frame.circle(a, b, c, WHITE, style);
        frame.polygon(
          [
            [a, b],
            [c, d],
            [b, c],
          ],
          WHITE,
          style,
        );
      });
      expect(data.every((light) => light >= 0 && light <= 1.0001)).toBe(true);
    }),
  );
});

it('a colour that is missing or not made yet is refused', () => {
  const frame = new Framebuffer(3, 3);
  expect(() => frame.circle(1, 1, 1, 'red' as never)).toThrow("toColor('red')");
  expect(() => frame.circle(1, 1, 1, undefined as never)).toThrow('its numbers and then a Color');
});
