import fc from 'fast-check';
import { keyframes, loadSceneFile } from 'ledloom';
import { bars, builtInEffects } from 'ledloom/effects';
import { join } from 'node:path';
import { Subject } from 'rxjs';
import { expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';
import { scratch } from '../support/scratch.js';
import { picture, staged } from '../support/stage.js';

const plain = { colors: ['white', 'white'], hold: 500, fall: 400 };

it('bars come from a list in a scene file, scaled to the highest', async () => {
  const folder = scratch({
    'scene.yaml': 'layers: [{ effect: bars, values: [2, 6, 3], colors: [white, white] }]',
  });
  const scene = await loadSceneFile(join(folder, 'scene.yaml'), builtInEffects);
  expect((await staged(scene, 11, 3)).art()).toBe(picture`
    ....###....
    ....###.+++
    ###.###.###`);
});

it('any number of bars reach both edges, and none is lost', async () => {
  const counts = fc.integer({ min: 1, max: 80 });
  const gaps = fc.option(fc.nat(5), { nil: undefined });
  await fc.assert(
    fc.asyncProperty(counts, counts, gaps, fc.nat(), async (count, width, gap, spike) => {
      const values = new Float32Array(count).fill(0.5).fill(1, spike % count, (spike % count) + 1);
      const [top, bottom] = (await staged(bars(values, { ...plain, gap }), width, 2)).art().split('\n');
      expect(top).toMatch(/^\.*#+\.*$/);
      expect(bottom).toMatch(/^#(.*#)?$/);
    }),
  );
});

it('silence in decibels is an empty bar, and one row shows brightness', async () => {
  const { art } = await staged(bars([-Infinity, NaN, -30, 0], { ...plain, min: -60, max: 0 }), 4);
  expect(art()).toBe('..+#');
});

it('a peak holds and falls, even one that came between two frames in a reused buffer', async () => {
  const spectrum$ = new Subject<Uint8Array>();
  const { art } = await staged(bars(spectrum$, { ...plain, max: 4 }), 1, 4);
  const buffer = new Uint8Array(1);
  for (const value of [4, 1]) spectrum$.next(buffer.fill(value));
  buffer.fill(3);
  const columns = [0, 500, 600, 700, 800].map((time) => art(time).replaceAll('\n', ''));
  expect(columns).toEqual(['#..#', '#..#', '.#.#', '..##', '...#']);
});

it('the clock runs until the peaks have fallen, and then sleeps', async () => {
  const spectrum$ = new Subject<number[]>();
  const { runTo, duty, frames } = await playing(bars(spectrum$, plain));
  spectrum$.next([1]);
  runTo(5000);
  spectrum$.next([0]);
  runTo(5400);
  expect([duty(0, 0), duty(0, 11)]).toEqual([255, 0]);
  runTo(9000);
  expect(duty(0, 0)).toBe(0);
  expect(frames.at(-1)!.time).toBeLessThan(6000);
});

it('keyframes glide, and their peaks are there at whatever time comes first', async () => {
  const values = keyframes([
    { at: 0, value: [1, 0] },
    { at: 200, value: [0, 1] },
  ]);
  expect((await staged(bars(values, plain), 2, 4)).art(100)).toBe('#.\n..\n##\n##');
  expect((await staged(bars(values, { ...plain, peaks: false }), 2, 4)).art(100)).toBe('..\n..\n##\n##');
});

it('mistakes are named', async () => {
  expect(() => bars(['loud'] as never)).toThrow('bars values must be a number');
  await expect(staged(bars([1], { min: 2, max: 2 }))).rejects.toThrow('Raise the max');
});
