import { loadSceneFile, render } from 'ledloom';
import { builtInEffects, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { example } from './support/panel.js';
import { staged } from './support/stage.js';

const shapeOf = (art: string) => art.replaceAll('+', '#');

describe.each([
  [16, 12, false],
  [32, 12, true],
  [64, 48, true],
])('at %ix%i', (width, height, color) => {
  const load = async (name: string) =>
    staged(await loadSceneFile(`examples/${name}.yaml`, builtInEffects), width, height, color);
  const words = async (...input: Parameters<typeof text>) =>
    (await staged(text(...input), width, height, color)).art();

  it.each(['fireworks', 'starfield', 'logo-reveal', 'odometer'])('%s shows, and moves on', async (name) => {
    const { greys, warnings } = await load(name);
    const [first, second] = [11_300, 14_100].map(greys);
    expect(Math.max(...first, ...second)).toBeGreaterThan(120);
    expect(first).not.toEqual(second);
    expect(warnings).toEqual([]);
  });

  it('the logo stands whole between its gather and its burst', async () => {
    const { art } = await load('logo-reveal');
    const logo = await words('LED', { scale: 3, shrink: true });
    expect([1000, 2000, 3500, 4000].map((time) => shapeOf(art(time)) === logo)).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  it('the odometer rolls over to 1000', async () => {
    const { art } = await load('odometer');
    const style = { font: '3x5', scale: 4, shrink: true };
    const [before, after] = [await words('0999', style), await words('1000', style)];
    expect([3300, 4300].map((time) => shapeOf(art(time)))).toEqual([before, after]);
    expect([before, after]).not.toContain(shapeOf(art(3750)));
  });
});

it.each(['fryer', 'keyboard', 'rings'])('the %s plays on its panel', async (name) => {
  const scene = await loadSceneFile(`examples/panels/${name}.yaml`, builtInEffects);
  const { snapshot, warnings, errors } = await render(scene, await example(name), { duration: 1500 });
  expect([String(snapshot).replace(/[^#+]/g, '').length > 10, warnings, errors]).toEqual([true, [], []]);
});
