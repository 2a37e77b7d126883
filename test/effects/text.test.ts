import { Framebuffer } from 'ledloom';
import { text } from 'ledloom/effects';
import { expect, it, vi } from 'vitest';
import { playing } from '../support/virtual-display.js';
import { picture, staged } from '../support/stage.js';

const font = 'test/stored/tiny.bdf';

it('stands aligned when it fits, and then never changes', async () => {
  const { art, node } = await staged(text('Hi', { font }), 7, 5);
  expect(art(5000)).toBe(picture`
    .......
    .#.#...
    .###.#.
    .#.#.#.
    .......`);
  expect(node.nextChange(0)).toBe(Infinity);
  expect((await staged(text('i', { font, align: 'right', valign: 'bottom' }), 3, 4)).art()).toBe(
    '...\n...\n..#\n..#',
  );
});

it.each([
  ['left', '.#.\n.##\n.#.'],
  ['right', '.#.\n##.\n.#.'],
  ['up', '...\n#.#\n###'],
  ['down', '###\n#.#\n...'],
] as const)('scrolls %s', async (direction, art) => {
  expect((await staged(text('H', { font, direction, scroll: 'always', speed: 10 }), 3, 3)).art(100)).toBe(
    art,
  );
});

it('comes round again after its gap, or ends once it has left', async () => {
  const options = { font, scroll: 'always', speed: 10 } as const;
  expect((await staged(text('i', { ...options, gap: 1 }), 5, 3)).art(400)).toBe('.....\n#.#.#\n#.#.#');
  expect((await staged(text('HH', { ...options, loop: false }), 5, 3)).node.duration).toBe(1200);
});

it('ends without a loop, whether or not it fits', async () => {
  const once = text('HH', { font: '3x5', speed: 10, loop: false });
  const [narrow, wide] = [await staged(once, 5, 5), await staged(once, 13, 5)];
  expect([narrow.node.duration, wide.node.duration]).toEqual([1200, 2000]);
  expect(wide.art(0)).toBe(wide.art(1900));
});

it('steps at the exact time of each pixel', async () => {
  const { runTo, frames } = await playing(text('Hello world', { speed: 8 }));
  runTo(520);
  expect(frames.map(({ time }) => Math.round(time))).toEqual([0, 125, 250, 375, 500]);
});

it('shares light between pixels on request', async () => {
  const { greys } = await staged(text('i', { font, scroll: 'always', speed: 10, sampling: 'smooth' }), 3, 3);
  expect(greys(50).slice(-3)).toEqual([0, 188, 188]);
});

it('takes several lines, and wraps them when it scrolls up', async () => {
  const lines = picture`
    #.#
    ###
    #.#
    ...
    ...
    .#.
    .#.`;
  expect((await staged(text('H\ni', { font }), 3, 7)).art()).toBe(lines);
  expect((await staged(text('H i', { font, direction: 'up' }), 3, 7)).art()).toBe(lines);
});

it('picks the font that fits', async () => {
  const litRows = async (height: number) =>
    (await staged(text('H'), 8, height)).art().match(/^.*#.*$/gm)!.length;
  expect([await litRows(6), await litRows(8)]).toEqual([5, 7]);
});

it('paints no more for 100,000 characters than for 20', async () => {
  const paints = [];
  for (const repeats of [10, 50_000]) {
    const { node } = await staged(text('Hi'.repeat(repeats), { font, speed: 10 }), 16, 3);
    const frame = new Framebuffer(16, 3);
    const paint = vi.spyOn(frame, 'paint');
    node.draw(frame, 600 * (repeats >> 1));
    paints.push(paint.mock.calls.length);
  }
  expect(paints[0]).toBeGreaterThan(0);
  expect(paints[1]).toBe(paints[0]);
});
