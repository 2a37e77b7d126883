import { type Effect, layer, render, slideshow } from 'ledloom';
import { solid } from 'ledloom/effects';
import { NEVER, finalize } from 'rxjs';
import { expect, it } from 'vitest';
import { collect, playing } from '../support/virtual-display.js';

const LINEAR = { gamma: 1 };
const slide = (level: number, duration?: number) => layer(solid(level), { duration });
const broken: Effect = { load: () => Promise.reject(new Error('bad.png: it is cut off.')) };

/** When each duty first goes out to a TM1931. */
async function changesOf(scene: Effect, options = {}) {
  const changes: string[] = [];
  const onTransfer = ({ bytes }, time) =>
    bytes.length > 18 && bytes[1] > 0 && changes.push(`${bytes[1]}@${Math.round(time)}`);
  const { duration, warnings } = await render(
    scene,
    { chip: 'tm1931', refresh: 0, ...LINEAR },
    { ...options, fps: 1000, onTransfer },
  );
  return { changes: changes.join(' '), duration, warnings };
}

it('each slide lasts its own length, a still the usual one, and render is exact however slowly they load', async () => {
  const slow: Effect = {
    load: async (stage) => (await new Promise((done) => setTimeout(done, 30)), slide(20, 100).load(stage)),
  };
  expect(
    await changesOf(slideshow([slide(10, 300), slow, slide(30)], { stillDuration: 1000 }), { loop: 2 }),
  ).toEqual({
    changes: '10@0 20@300 30@400 10@1400 20@1700 30@1800',
    duration: 2800,
    warnings: [],
  });
});

it('bad slides are skipped wherever they are, with one warning, and only bad ones are an error', async () => {
  expect(
    await changesOf(slideshow([broken, slide(10, 100), broken, slide(20, 100), broken]), { loop: 2 }),
  ).toEqual({
    changes: '10@0 20@100 10@200 20@300',
    duration: 400,
    warnings: ['Skipped bad.png: it is cut off.'],
  });
  await expect(render(slideshow([broken, broken]))).rejects.toThrow('bad.png');
});

it('of many slides, three at most are loaded at a time', async () => {
  let [loaded, most] = [0, 0];
  const counted: Effect = {
    load(stage) {
      most = Math.max(most, ++loaded);
      return layer(solid(NEVER.pipe(finalize(() => loaded--))), { duration: 20 }).load(stage);
    },
  };
  expect((await render(slideshow(new Array(500).fill(counted)), { chip: 'tm1931' })).duration).toBeCloseTo(
    10_000,
  );
  expect([most <= 3, loaded]).toEqual([true, 0]);
});

it('a slide that is late holds the one before, and then gets all its time', async () => {
  let arrive;
  const late: Effect = {
    load: (stage) => new Promise((done) => (arrive = done)).then(() => slide(20, 500).load(stage)),
  };
  const { runTo, light, player } = await playing(slideshow([slide(10, 100), late, slide(30)]), LINEAR);
  const warnings = collect(player.warnings$);
  const dutyAt = async (time: number) => (await new Promise(setImmediate), runTo(time), Math.round(light()));
  expect(await dutyAt(20_100)).toBe(10);
  arrive();
  expect([await dutyAt(20_120), await dutyAt(20_590), await dutyAt(20_650), warnings]).toEqual([
    20,
    20,
    30,
    [],
  ]);
});

it('a seek goes to the slide that would be showing', async () => {
  const { runTo, duty, player } = await playing(
    slideshow([10, 20, 30, 40].map((level) => slide(level))),
    LINEAR,
  );
  player.seek(16_000);
  for (let time = 0; time <= 100; time += 20) await new Promise(setImmediate).then(() => runTo(time));
  expect(duty()).toBe(40);
});
