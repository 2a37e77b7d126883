import fc from 'fast-check';
import { life } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { staged } from '../support/stage.js';

it.each([
  [3, 3],
  [18, 1],
  [1, 18],
  [16, 4],
  [8, 8],
  [16, 12],
  [32, 8],
])('life on %ix%i is never dark, and never still or only blinking for long', async (width, height) => {
  for (let seed = 1; seed <= 25; seed++) {
    const { art } = await staged(
      life({ seed, interval: 1, generations: seed % 2 ? 60 : 10_000 }),
      width,
      height,
    );
    const living = Array.from({ length: 150 }, (_, time) => art(time).replaceAll('+', '.'));
    expect(
      living.findIndex((cells) => !cells.includes('#')),
      `seed ${seed}`,
    ).toBe(-1);
    const repeats = living.map((cells, time) => Number(cells === living[time - 2])).join('');
    expect(repeats, `seed ${seed}`).not.toContain('1'.repeat(7));
  }
});

it('life is sown again at the same moments, however a time is reached', async () => {
  const times = fc.nat(200);
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.array(times), times, async (seed, detours, time) => {
      const effect = life({ seed, interval: 1 });
      const [direct, wandering] = [await staged(effect, 6, 6), await staged(effect, 6, 6)];
      detours.forEach(wandering.frame);
      expect(wandering.greys(time)).toEqual(direct.greys(time));
    }),
  );
});

it('life with no density stays dark', async () => {
  expect((await staged(life({ density: 0 }), 4, 1)).art(3000)).toBe('....');
});
