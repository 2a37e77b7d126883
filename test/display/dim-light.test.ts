import fc from 'fast-check';
import { Framebuffer, LiveValues, keyframes, layer, sequence, stack, toColor, tween } from 'ledloom';
import { breathe, gradient, noise, plasma, rainbow, solid } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { srgbToLinear } from '../../src/graphics/srgb.js';
import { playing, virtualDisplay } from '../support/virtual-display.js';

const WITH_CURRENT = ['tm2673', 'tm2677', 'tm2666', 'tm2623', 'is31fl3733', 'is31fl3741'];
const fade = (from: number, to: number, ms: number) => layer(solid(), { opacity: tween(from, to, ms) });
/** The mA that each LED of a chip gives. */
const milliampsOf = (chip) => Array.from(chip.duties(), (duty: number) => (duty * chip.current) / 255);

/** Each light of the first LED in turn, and each current. */
async function seenIn(scene, options, duration: number) {
  const { runTo, player, light, chip } = await playing(scene, options);
  const [lights, currents] = [[], []];
  player.frames$.subscribe(() => {
    if (light() !== lights.at(-1)) lights.push(light());
    if (chip.current !== currents.at(-1)) currents.push(chip.current);
  });
  runTo(duration);
  return { lights, currents };
}

describe('the current follows a dim picture', () => {
  it.each([
    ['is31fl3733', 150],
    ['is31fl3741', 150],
    ['tm2673', 11],
  ])('so that a slow fade from a tenth on a %s has %i levels', async (chip, least) => {
    expect((await seenIn(fade(0.1, 0, 30_000), { chip }, 30_000)).lights.length).toBeGreaterThanOrEqual(
      least,
    );
  });

  it.each(WITH_CURRENT)('in few steps, and a fade never turns back, on a %s', async (chip) => {
    const { lights, currents } = await seenIn(fade(1, 0, 20_000), { chip }, 20_100);
    expect(lights.filter((light, at) => light > 1.02 * lights[at - 1])).toEqual([]);
    expect(lights.at(-1)).toBe(0);
    expect(currents.length).toSatisfy((count) => count === 2 || count === 3);
  });

  it.each([2800, 3000, 3300, 4000, 5000])('and a fade of %i ms does not flicker as it ends', async (ms) => {
    const { lights } = await seenIn(fade(1, 0, ms), { chip: 'is31fl3733' }, ms + 100);
    expect(lights.filter((light, at) => light > 1.02 * lights[at - 1])).toEqual([]);
  });

  it('but not while any LED has a duty of 32', async () => {
    const { display, chip } = await virtualDisplay();
    const frame = new Framebuffer(16, 12);
    const currentAt = async (duty: number) => {
      frame.paint(15, 11, { r: duty / 255, g: duty / 255, b: duty / 255, a: 1 });
      await display.show(frame);
      return chip.current;
    };
    const [usual, lowest] = [10.065, 2.625].map((milliamps) => expect.closeTo(milliamps));
    const currents = [];
    // Between 25 and 31 it stays as it was.
    for (const duty of [31, 32, 28, 20, 28, 0, 32]) currents.push(await currentAt(duty));
    expect(currents).toEqual([lowest, usual, usual, lowest, lowest, lowest, usual]);
  });

  it('and not through a quick fade, where the change would show more than the steps', async () => {
    const pulse = layer(solid(), { opacity: tween(1, 0, 1000, { pingPong: true }) });
    expect((await seenIn(pulse, { chip: 'is31fl3733' }, 6000)).currents).toHaveLength(1);
  });

  it('soon after a live value has dimmed a still, with no frames after that', async () => {
    const values = new LiveValues();
    const scene = layer(solid(), { values: { level: 1 }, opacity: { live: 'level' } });
    const { runTo, light, frames } = await playing(scene, { chip: 'is31fl3733' }, { values });
    runTo(100);
    values.set({ level: 0.08 });
    runTo(3000);
    expect(light()).toBeCloseTo(255 * srgbToLinear(0.08), 1);
    const sent = frames.length;
    runTo(60_000);
    expect(frames).toHaveLength(sent);
  });

  it('on every chip of a wall, each as far as it can, to the same light', async () => {
    const tiles = ['is31fl3733', 'tm2673', 'tm1931', 'is31fl3733'].map((chip, y) => ({ chip, y: 12 * y }));
    const { runTo, light, duty } = await playing(solid(70), { tiles });
    runTo(0);
    expect([0, 12, 24, 36].map((y) => duty(0, y))).toEqual([119, 60, 16, 119]);
    for (const y of [0, 12, 24, 36]) expect(light(0, y)).toBeCloseTo(15.6, 0);
  });

  it('under a power limit, which still holds', async () => {
    const { runTo, chip, duty } = await playing(solid(), { chip: 'is31fl3733', powerLimit: 1 });
    runTo(0);
    const drawn = (milliampsOf(chip).reduce((a, b) => a + b) * 255) / 256 / 12.75;
    expect([drawn <= 1, drawn > 0.98, duty() > 100]).toEqual([true, true, true]);
  });

  it('unless the chip runs a breath, which would go dim too', async () => {
    const scene = stack(solid(30), layer(breathe(), { region: [0, 0, 16, 2] }));
    const { runTo, chip, player } = await playing(scene);
    const currents = new Set();
    player.frames$.subscribe(() => currents.add(chip.current));
    runTo(10_000);
    expect([chip.breathingLeds().length, [...currents]]).toEqual([32, [expect.closeTo(10.065)]]);
  });
});

describe('while the current changes', () => {
  const steps = [255, 60, 18, 5, 60, 18, 255, 5, 255].map((grey) =>
    layer(gradient({ colors: [grey, grey / 2] }), { duration: 1000 }),
  );

  it.each(WITH_CURRENT.flatMap((chip) => [{ chip }, { chip, refresh: 1000 }, { chip, fullFrames: true }]))(
    'no write leaves an LED brighter than before and after, on %j',
    async (options) => {
      const { runTo, chip } = await playing(sequence(...steps), options);
      let between = [];
      chip.writes$.subscribe(() => between.push(milliampsOf(chip)));
      runTo(0);
      const currents = new Set();
      for (let time = 1000; time < 9000; time += 1000) {
        runTo(time - 1);
        const before = milliampsOf(chip);
        between = [];
        runTo(time + 30);
        const after = milliampsOf(chip);
        currents.add(chip.current);
        for (const light of between)
          expect(light.filter((mA, led) => mA > Math.max(before[led], after[led]) + 1e-9)).toEqual([]);
      }
      expect(currents.size).toBeGreaterThan(1);
    },
  );

  it.each([{}, { powerLimit: 300 }])(
    'prioritize never shows the duties of one current at another, with %j',
    async (limit) => {
      const opacity = keyframes([0.2, 0.2, 0.6, 0.6, 0.2].map((value, at) => ({ at: 1000 * at, value })));
      const scene = layer(plasma({ colors: [150, 255] }), { opacity });
      const options = { chip: 'is31fl3733', grid: [4, 2], overload: 'prioritize', ...limit };
      const { runTo, player, display, stats } = await playing(scene, options);
      const [lights, currents] = [[], new Set()];
      player.frames$.subscribe(() => {
        if (player.time > 300) lights.push(...display.snapshot().pixels.map(({ light }) => light[0]));
        currents.add(display.chips[7].emulator.current);
      });
      runTo(6000);
      const [darkest, brightest] = [Math.min, Math.max].map((pick) => lights.reduce((a, b) => pick(a, b)));
      expect(darkest).toBeGreaterThan(0.8 * srgbToLinear((0.2 * 150) / 255));
      expect(brightest).toBeLessThan(1.02 * srgbToLinear(0.6));
      expect(currents.size).toBeGreaterThan(1);
      expect(Math.min(...stats.slice(1, -1).map(({ fps }) => fps))).toBeGreaterThan(58);
    },
  );
});

it.each(WITH_CURRENT)('more brightness never gives less light, on a %s', (chip) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 255 }), fc.boolean(), async (grey, isBesideWhite) => {
      const { display, light } = await virtualDisplay({ chip });
      const frame = new Framebuffer(display.width, display.height);
      frame.paint(0, 0, toColor(grey));
      if (isBesideWhite) frame.paint(1, 0, toColor('white'));
      await display.show(frame);
      const lights = [];
      for (let percent = 0; percent <= 100; percent++) {
        await display.setBrightness(percent / 100);
        lights.push(Number(light().toPrecision(10)));
      }
      expect(lights).toEqual(lights.toSorted((a, b) => a - b));
    }),
    {
      numRuns: 6,
      examples: [
        [0x25, false],
        [0x25, true],
      ],
    },
  ),
);

it.each([
  ['plasma', layer(plasma(), { speed: 0.005 }), { chip: 'tm1931' }],
  ['plasma in colour', layer(plasma({ colors: 'rainbow' }), { speed: 0.005 }), { board: '5x5-rgb' }],
  ['noise', layer(noise(), { speed: 0.005 }), { board: '5x5-rgb' }],
  ['a rainbow', rainbow({ period: 600_000 }), { board: '5x5-rgb' }],
  [
    'a palette',
    layer(stack(fade(1, 0.5, 60_000)), { filters: [{ palette: 'rainbow' }] }),
    { board: '5x5-rgb' },
  ],
])('slow %s moves by single steps of duty', async (_name, scene, options) => {
  const { runTo, player, chip } = await playing(scene, options);
  runTo(0);
  let last = chip.duties();
  const steps = new Set();
  player.frames$.subscribe(() => {
    chip.duties().forEach((duty, led) => steps.add(Math.abs(duty - last[led])));
    last = chip.duties();
  });
  runTo(5000);
  expect(steps).toEqual(new Set([0, 1]));
});
