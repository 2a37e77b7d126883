import { shader } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { staged } from '../support/stage.js';

type Shade = (x: number, y: number, time: number) => number | [number, number, number];

async function warningsOf(shade: Shade, until: number) {
  const { frame, warnings } = await staged(shader(shade), 8, 2);
  for (let time = 0; time <= until; time += 10) frame(time);
  return warnings;
}

it.each<[string, Shade, number]>([
  ['fractions', () => [1, 0.5, 0], 0],
  ['noughts and ones', (x) => [x % 2, 0, 0], 0],
  ['fractions that start at black', (_x, _y, time) => [Math.sin(time / 500) ** 2, 0, 0], 1000],
])('a shader of %s is told the scale of a colour', async (_name, shade, until) => {
  expect(await warningsOf(shade, until)).toEqual([expect.stringContaining('from 0 to 255')]);
});

it('a shader of bytes is told the scale of a level, once', async () => {
  expect(await warningsOf((x, _y, time) => x * 16 + Math.floor(time / 100), 2000)).toEqual([
    expect.stringContaining('up to 112, but a level goes from 0 to 1'),
  ]);
});

it.each<[string, Shade]>([
  ['is black', () => [0, 0, 0]],
  ['has dark pixels', (x) => [x ** 2, 0.5, 0]],
  ['fades in and out', (_x, _y, time) => [255 * Math.sin(time / 500) ** 2, 0, 0]],
  ['overshoots', (x) => 40 / (1 + x ** 2)],
])('a shader that %s gets no warning', async (_name, shade) => {
  expect(await warningsOf(shade, 2000)).toEqual([]);
});
