import {
  builtInEffects,
  clock,
  fire,
  gradient,
  life,
  meter,
  shader,
  shapes,
  sparkline,
  text,
} from 'ledloom/effects';
import { Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { exampleOf } from '../../src/scene/assignments.js';
import { hasExample } from '../../src/scene/option-rows.js';
import { picture, staged } from '../support/stage.js';

const withExamples = builtInEffects.filter(({ definition }) => hasExample(definition));

describe.each(withExamples.map((effect) => [effect.definition.name, effect] as const))(
  '%s',
  (name, effect) => {
    it.each([
      [18, 1],
      [8, 8],
      [16, 12],
      [64, 48],
    ])('lights %ix%i, in one colour and in RGB, with valid light', async (width, height) => {
      for (const color of [false, true]) {
        const { frame } = await staged(exampleOf(effect), width, height, color);
        const values = [2600, 900, 3400].flatMap((time) => [...frame(time).data]);
        expect(values.filter((value) => !(value >= 0 && value <= 1.0001))).toEqual([]);
        // These examples are drawn for more than one row.
        if (height > 1 || !['sprite', 'shapes'].includes(name))
          expect(values.some((value, at) => at % 4 < 3 && value > 0.2)).toBe(true);
      }
    });
  },
);

it('a gradient is even to the eye', async () => {
  expect((await staged(gradient(), 6)).greys()).toEqual([0, 51, 102, 153, 204, 255]);
});

it('a shader gives a level or a colour for x, y and the time', async () => {
  expect(
    (
      await staged(
        shader((x, y, time) => Number(x + y === time)),
        3,
        2,
      )
    ).art(2),
  ).toBe('..#\n.#.');
  expect((await staged(shader(() => 'orange'))).rgb()).toEqual([255, 165, 0]);
});

it('shapes are filled or outlined', async () => {
  const scene = shapes([
    { rect: [0, 0, 4, 4], fill: false },
    { circle: [7, 2, 1.2] },
    { line: [0, 5, 9, 5] },
  ]);
  expect((await staged(scene, 10, 6)).art()).toBe(picture`
    ####......
    #..#..###.
    #..#..###.
    ####..###.
    ..........
    ##########`);
});

it('a seed decides a pattern', async () => {
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => staged(fire({ seed }), 8, 8)));
  expect(again.greys(700)).toEqual(first.greys(700));
  expect(other.greys(700)).not.toEqual(first.greys(700));
});

it("life follows Conway's rules, around the edges", async () => {
  const { greys } = await staged(life({ interval: 1 }), 8, 8);
  const [before, after] = [3, 4].map((time) => greys(time).map((grey) => grey === 255));
  const around = (cell: number) =>
    [7, 0, 1].flatMap((dy) =>
      [7, 0, 1].filter((dx) => (dx || dy) && before[(((cell >> 3) + dy) % 8) * 8 + ((cell + dx) % 8)]),
    ).length;
  expect(after).toEqual(before.map((alive, cell) => around(cell) === 3 || (alive && around(cell) === 2)));
  expect(after).toContain(true);
});

it('a meter fills by its value, the last LED in part', async () => {
  expect((await staged(meter(45, { max: 100, colors: ['white', 'white'] }), 10)).art()).toBe('####+.....');
  expect((await staged(meter(9, { direction: 'up', colors: ['white', 'white'] }), 1, 2)).art()).toBe('#\n#');
});

it('a sparkline takes live values one by one', async () => {
  const values$ = new Subject<number>();
  const { art } = await staged(sparkline(values$, { style: 'bars', min: 0, max: 2 }), 4, 3);
  for (const value of [2, 0, 1]) values$.next(value);
  expect(art()).toBe(picture`
    .#..
    .#.#
    .###`);
});

it('a sparkline stretches a list over the whole width', async () => {
  expect((await staged(sparkline([0, 3, 0], { style: 'line' }), 7, 4)).art()).toBe(picture`
    ...#...
    ..#.#..
    .#...#.
    #.....#`);
  expect((await staged(sparkline([1, 2], { style: 'bars', min: 1 }), 7, 2)).art()).toBe('....###\n###.###');
  expect((await staged(sparkline([]), 3, 1)).art()).toBe('...');
});

it('a clock shows the time of its zone, and on one row in binary', async () => {
  expect((await staged(clock({ timeZone: 'Asia/Shanghai', blink: false }), 32, 7)).art()).toBe(
    (await staged(text('17:41'), 32, 7)).art(),
  );
  expect((await staged(clock({ from: '05:03' }), 12)).art()).toBe('++#+#.++++##');
  await expect(staged(clock({ timeZone: 'Mars/Olympus' }))).rejects.toThrow('There is no time zone');
});
