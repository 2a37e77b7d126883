import { layer, sequence, stack, tween } from 'ledloom';
import { breathe, plasma, solid, sprite, text } from 'ledloom/effects';
import { Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';

const PERIOD = 2520;
const row = (y: number, options = {}, width = 16) =>
  layer(breathe(options), { region: [0, y, width, 1], name: `row ${y}` });
const rowsOnChip = ({ chip }) => [...new Set(chip.breathingLeds().map((led: number) => led >> 4))];

describe.each(['tm2673', 'tm2677', 'is31fl3733', 'is31fl3737'] as const)('on a %s', (chip) => {
  it('a steady breath causes no transfers and no wake-ups, and goes on after closing with keep', async () => {
    const { runTo, transfers, scheduler, duty, display } = await playing(breathe(), { chip });
    runTo(0);
    transfers.length = 0;
    runTo(100 * PERIOD + 900);
    expect([transfers, scheduler.actions, duty()]).toEqual([[], [], 255]);
    await display.close({ keep: true });
    runTo(101 * PERIOD - 100);
    expect([transfers, duty()]).toEqual([[], 0]);
  });
});

it('beside scrolling text, only the text is sent', async () => {
  const words = layer(text('Hello world, hello'), { region: [0, 0, 16, 9] });
  const [both, alone] = [await playing(stack(row(11), words)), await playing(words)];
  for (const { runTo, transfers } of [both, alone]) {
    runTo(10_000);
    transfers.length = 0;
    runTo(20_000);
  }
  expect(both.transfers).toEqual(alone.transfers);
  expect(rowsOnChip(both)).toEqual([11]);
});

describe('the chip takes', () => {
  it.each([
    ['a region', layer(breathe(), { region: [2, 0, 3, 1] }), {}, [2, 3, 4]],
    ['a crisp mask', layer(breathe(), { mask: sprite('#.#+') }), {}, [0, 2]],
    ['what a still leaves uncovered', stack(row(0, {}, 4), sprite('.#')), {}, [0, 2, 3]],
    [
      'what lies beside an animated icon',
      stack(row(0, {}, 4), sprite('#\n\n.', { position: [1, 0] })),
      {},
      [0, 2, 3],
    ],
    [
      'what lies beside a layer in a fixed pose',
      stack(row(0, {}, 4), layer(plasma(), { region: [0, 0, 1, 1], transform: { position: [2, 0] } })),
      {},
      [0, 1, 3],
    ],
    ['the lit channels of a pure colour', row(0, { color: 'yellow' }, 2), { rgb: {} }, [0, 1, 16, 17]],
    ['the full channel of a mixed colour', row(0, { color: 'orange' }, 2), { rgb: {} }, [0, 1]],
    ['a breath added to black', stack(solid(0), layer(row(0, {}, 2), { blend: 'add' })), {}, [0, 1]],
    ['a breath dimmed through the current', row(0, {}, 2), { brightness: 0.6 }, [0, 1]],
    ['a timing within the tolerance', row(0, { rise: 900, fall: 800 }, 2), {}, [0, 1]],
    ['any timing with snap', row(0, { rise: 1200, handoff: 'snap' }, 2), {}, [0, 1]],
  ])('%s', async (_name, scene, options, leds) => {
    const { runTo, chip } = await playing(scene, options);
    runTo(500);
    expect(chip.breathingLeds()).toEqual(leds);
  });
});

describe('software draws, and the stats say why, for', () => {
  it.each([
    ['another timing', breathe({ rise: 1200 }), {}, 'Use rise 840ms, hold 420ms'],
    ['never', breathe({ handoff: 'never' }), {}, '"handoff: never"'],
    ['grey', breathe(128), {}, 'Use white or a pure RGB colour'],
    ['another chip', breathe(), { chip: 'tm2666' }, 'No chip of this display has auto breath'],
    ['a brightness below the current', breathe(), { brightness: 0.2 }, 'Raise the brightness'],
    ['another curve', breathe(), { gamma: 1 }, 'Use the default gamma'],
    ['a power limit', breathe(), { powerLimit: 20 }, 'Raise the limit'],
    [
      'a layer in motion over it',
      stack(breathe(), layer(plasma({ colors: ['black', 'black', 'white'] }), { blend: 'add' })),
      {},
      'Give other layers a region',
    ],
  ])('%s', async (_name, scene, options, reason) => {
    const { runTo, chip, stats, duty } = await playing(scene, options);
    runTo(1000);
    expect([chip.breathingLeds(), duty() > 0]).toEqual([[], true]);
    expect(stats.at(-1)!.breaths).toEqual([
      { layer: 'breathe', ledsOnChip: 0, reason: expect.stringContaining(reason) },
    ]);
  });
});

it('require is an error that names the nearest timings', async () => {
  await expect(playing(breathe({ rise: 1400, handoff: 'require' }))).rejects.toThrow(
    'rise 1.68s, hold 420ms, fall 840ms',
  );
});

it('equal breaths share a slot, and of four others the three that save most get one', async () => {
  const run = await playing(
    stack(row(0), row(2), row(4, { rest: 0 }, 1), row(6, { hold: 0 }), row(8, { hold: 840 })),
  );
  run.runTo(500);
  expect(rowsOnChip(run)).toEqual([0, 2, 6, 8]);
  expect(run.stats.at(-1)!.breaths[2]).toMatchObject({
    layer: 'row 4',
    reason: expect.stringContaining('three slots'),
  });
});

it.each([
  [{ cycles: 3 }, 0],
  [{ cycles: 3, from: 'fall', end: 'lit' }, 255],
] as const)('a finite breath %o runs on the loop counter', async (options, finalDuty) => {
  const { runTo, frames, duty, chip } = await playing(stack(solid(0), breathe(options)));
  runTo(2 * PERIOD);
  expect([frames.length, chip.breathingLeds().length]).toEqual([1, 192]);
  runTo(5 * PERIOD);
  expect([duty(), chip.breathingLeds()]).toEqual([finalDuty, []]);
});

describe('software takes over, and hands off again, around', () => {
  it.each([
    ['a pause', ({ player }) => player.pause(), ({ player }) => player.resume()],
    ['a change of speed', ({ player }) => player.setSpeed(1.3), ({ player }) => player.setSpeed(1)],
    ['a seek', ({ player }) => player.seek(500), () => undefined],
    ['a live value', (_rig, opacity$) => opacity$.next(0.5), (_rig, opacity$) => opacity$.next(1)],
    ['an added layer', ({ player }) => player.add(layer(plasma(), { duration: 200 })).ready, () => undefined],
    ['sleep', ({ display }) => display.sleep(), ({ display }) => display.wake()],
  ])('%s', async (_name, disturb, calm) => {
    const opacity$ = new Subject<number>();
    const run = await playing(layer(breathe(), { opacity: opacity$ }));
    const onChipAt = (time: number) => (run.runTo(time), run.chip.breathingLeds().length);
    expect(onChipAt(3000)).toBe(192);
    await disturb(run, opacity$);
    expect(onChipAt(3100)).toBe(0);
    await calm(run, opacity$);
    expect(onChipAt(4300)).toBe(192);
  });

  it('the fades of its layer', async () => {
    const { runTo, chip } = await playing(
      layer(breathe(), { duration: 5 * PERIOD, fadeIn: 500, fadeOut: 500 }),
    );
    const onChip = [250, 2 * PERIOD + 99, 5 * PERIOD - 250].map(
      (time) => (runTo(time), chip.breathingLeds().length),
    );
    expect(onChip).toEqual([0, 192, 0]);
  });
});

it('an LED that is uncovered in mid-cycle breathes in software beside the others', async () => {
  const { runTo, duty, chip } = await playing(
    stack(row(0, { cycles: 1 }), layer(sprite('#'), { duration: 900 })),
  );
  runTo(1700);
  expect(chip.breathingLeds()).toHaveLength(15);
  expect(Math.abs(duty(0) - duty(1))).toBeLessThan(8);
});

it('does not thrash: restless scenes cost no more with the hand-off than without', async () => {
  const busTimeOf = async (handoff, around) => {
    const opacity$ = new Subject<number>();
    const { runTo, frames } = await playing(around(breathe({ handoff }), opacity$));
    for (let time = 0; time < 30_000; time += 430) {
      runTo(time);
      opacity$.next(0.99);
      runTo(time + 20);
      opacity$.next(1);
    }
    return frames.reduce((total, { busTime }) => total + busTime, 0);
  };
  for (const around of [
    (breath, opacity) => layer(breath, { opacity }),
    (breath) =>
      layer(sequence(layer(breath, { duration: 300 }), layer(solid(tween(0, 99, 99)), { duration: 99 })), {
        repeat: Infinity,
      }),
  ]) {
    expect((await busTimeOf('auto', around)) / (await busTimeOf('never', around))).toBeLessThan(1.02);
  }
});

it('chips joined by SYNC run one breath freely; without SYNC they are re-armed each cycle', async () => {
  const framesOf = async (first, second) => {
    const tiles = [
      { chip: 'tm2673', sync: first },
      { chip: 'tm2673', x: 16, sync: second },
    ] as const;
    const { runTo, frames, display } = await playing(breathe(), { tiles });
    runTo(4 * PERIOD - 500);
    expect(display.snapshot().pixels.every((pixel) => pixel!.breathing)).toBe(true);
    return frames.length;
  };
  expect([await framesOf('master', 'follower'), await framesOf(undefined, undefined)]).toEqual([1, 4]);
});
