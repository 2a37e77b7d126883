import { type DisplayOptions, layer, sequence, stack, tune } from 'ledloom';
import { plasma, solid, text } from 'ledloom/effects';
import { expect, it } from 'vitest';

const SECOND = { duration: 1000 };

function rowOf(chips: number, more: object = {}): DisplayOptions {
  return { tiles: Array.from({ length: chips }, (_, index) => ({ chip: 'tm2673', x: 16 * index })), ...more };
}

it('one long frame is too much, however low the mean load', async () => {
  const cut = sequence(layer(solid({ color: 'black' }), { duration: 500 }), solid());
  const { isEnough, busLoad, lowestClock } = await tune(cut, { busSpeed: 100_000 }, SECOND);
  expect(busLoad.mean).toBeLessThan(0.05);
  expect([isEnough, lowestClock]).toEqual([false, 400_000]);
});

it('a slow first picture is no reason for a faster clock, nor are the frames that it pushes out', async () => {
  const scene = stack(solid({ color: 'gray' }), layer(plasma(), { region: [0, 0, 4, 4] }));
  expect(await tune(scene, rowOf(4, { busSpeed: 100_000 }), SECOND)).toMatchObject({
    isEnough: true,
    droppedFrames: 0,
    lowestClock: 100_000,
    whatIf: [],
    overload: undefined,
  });
});

it('lists the present clock among the usual ones that the chips allow', async () => {
  const { clocks } = await tune(plasma(), { chip: 'tm2623', busSpeed: 250_000 }, SECOND);
  expect(clocks.map(({ speed, isPresent }) => [speed, isPresent])).toEqual([
    [100_000, false],
    [250_000, true],
    [400_000, false],
  ]);
});

it('keeps a bus at the limit of its own chips while another goes faster', async () => {
  const tiles = [
    { chip: 'tm2673', bus: 1 },
    { chip: 'tm2623', bus: 2, x: 16 },
  ] as const;
  const { clocks } = await tune(plasma(), { tiles, emulate: true }, SECOND);
  expect(clocks.at(-1)).toMatchObject({ speed: 1_000_000, slowerBuses: [{ bus: 2, speed: 400_000 }] });
});

it('says when no clock is enough, and puts first the changes that are', async () => {
  const { lowestClock, whatIf } = await tune(plasma(), rowOf(12, { fullFrames: true }), SECOND);
  expect(lowestClock).toBeUndefined();
  expect(whatIf.map(({ change, isEnough }) => [change, isEnough])).toEqual([
    ['a clock of 1 MHz and a second bus', true],
    ['--fps 15', true],
    ['a clock of 1 MHz', false],
    ["a second bus for half of bus 1's chips", false],
  ]);
});

it('leaves out a second bus that would not share the load', async () => {
  const scene = layer(plasma(), { region: [0, 0, 16, 12] });
  const { whatIf } = await tune(scene, rowOf(2, { busSpeed: 50_000 }), SECOND);
  expect(whatIf[0].change).toBe('a clock of 100 kHz');
  expect(whatIf.filter(({ change }) => change.includes('second bus'))).toEqual([]);
});

it('does not call a bus enough because prioritize trims its frames, and advises only the better mode', async () => {
  const scene = stack(layer(plasma(), { opacity: 0.5 }), text('Platform 9 closed', { speed: 40 }));
  const tuned = (overload: string) =>
    tune(scene, rowOf(2, { busSpeed: 100_000, overload }), { duration: 1500 });
  expect(await tuned('prioritize')).toMatchObject({ isEnough: false, overload: { advised: undefined } });
  expect(await tuned('drop')).toMatchObject({ isEnough: false, overload: { advised: 'prioritize' } });
});
