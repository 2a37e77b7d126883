import fc from 'fast-check';
import {
  type ChipName,
  type DisplayOptions,
  type Effect,
  layer,
  random,
  render,
  sequence,
  stack,
  tune,
} from 'ledloom';
import { breathe, gradient, plasma, shader, solid, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { DISTINCT_CHIPS, playing } from '../support/virtual-display.js';

const PRIORITIZE = { overload: 'prioritize' } as const;
const snow = (seed: number) => shader((x, y, time) => random(seed, x + 100 * y, Math.floor(time / 10)));

/** Two chips on one wire, with the share of a full frame's time that each frame gets. */
async function wallOf(chip: ChipName, share: number, more: object = {}) {
  const { width } = (await render(solid(), { chip } as DisplayOptions, { duration: 0 })).display;
  const display = {
    tiles: [1, 2].map((bus) => ({ chip, bus, x: (bus - 1) * width })),
    buses: [{ bus: 2, wire: 1 }],
    emulate: true,
    busSpeed: 100_000,
    ...more,
  } as DisplayOptions;
  const plain = await playing(snow(0), display);
  plain.runTo(1000);
  const fullFrame = Math.max(...plain.frames.slice(2).map(({ busTime }) => busTime));
  const budget = share * fullFrame;
  return { display, fullFrame, budget, options: { fps: 1000 / budget } };
}

const dutiesOf = ({ display }) => display.snapshot().pixels.flatMap((pixel) => pixel?.duty[0] ?? []);
const shares = fc.double({ min: 0.45, max: 0.9, noNaN: true });

describe.each(DISTINCT_CHIPS)('prioritizing on a %s', (chip) => {
  it('keeps every frame within its time and the write limit, and so drops none', () =>
    fc.assert(
      fc.asyncProperty(shares, fc.nat(), fc.constantFrom(undefined, 9, 33), async (share, seed, maxWrite) => {
        const { display, budget, options } = await wallOf(chip, share, { maxWrite });
        const { runTo, frames, transfers } = await playing(
          snow(seed),
          { ...display, ...PRIORITIZE },
          options,
        );
        runTo(30 * budget);
        expect(frames.length).toBeGreaterThanOrEqual(30);
        expect(Math.max(...frames.map(({ busTime }) => busTime))).toBeLessThanOrEqual(budget + 1e-9);
        expect(Math.max(...transfers.map(({ bytes }) => bytes.length))).toBeLessThanOrEqual(maxWrite ?? 999);
      }),
      { numRuns: 5 },
    ));

  it('sends the very bytes of drop while the bus has room, on/off bits included', async () => {
    const scene = sequence(layer(text('Room enough', { speed: 40 }), { duration: 1500 }), plasma());
    const { display, options } = await wallOf(chip, 3);
    const [dropping, prioritizing] = [
      await playing(scene, display, options),
      await playing(scene, { ...display, ...PRIORITIZE }, options),
    ];
    for (const { runTo } of [dropping, prioritizing]) runTo(2500);
    expect(prioritizing.transfers.length).toBeGreaterThan(4);
    expect(prioritizing.transfers).toEqual(dropping.transfers);
  });

  it('is exact within the time of a full frame once the scene stands still, after a fault too', () =>
    fc.assert(
      fc.asyncProperty(shares, fc.nat(), fc.boolean(), async (share, seed, hasFault) => {
        const { display, budget, fullFrame, options } = await wallOf(chip, share);
        const stop = 20 * budget;
        const scene = sequence(layer(snow(seed), { duration: stop }), gradient());
        const exact = await playing(gradient(), display);
        const tried = await playing(scene, { ...display, ...PRIORITIZE }, options);
        exact.runTo(1);
        tried.runTo(stop / 4);
        if (hasFault) tried.chip.failWrite({ keep: 1 });
        // The frame that ends it is sent at its start, and each one cut short pays for a run anew.
        tried.runTo(stop + fullFrame + budget);
        expect(tried.events.map(({ type }) => type)).toEqual(hasFault ? ['fault', 'recovery'] : []);
        expect(dutiesOf(tried)).toEqual(dutiesOf(exact));
      }),
      { numRuns: 5 },
    ));

  it('starves no LED for longer than 2 s or 20 full frames', async () => {
    const { display, fullFrame, options } = await wallOf(chip, 0.45);
    const scene = stack(
      snow(1),
      layer(sequence(layer(solid(250), { duration: 300 }), solid(251)), { region: [0, 0, 1, 1] }),
    );
    const [tried, exact] = [
      await playing(scene, { ...display, ...PRIORITIZE }, options),
      await playing(solid(251), display),
    ];
    exact.runTo(1);
    tried.runTo(300 + Math.max(2000, 20 * fullFrame));
    expect(tried.duty()).toBe(exact.duty());
  });

  it('holds the power limit for what is really lit', async () => {
    const halves = shader((x, _y, time) => Number((x + Math.floor(time / 50)) % 2 === 0));
    const milliampsOf = ({ display }) =>
      display.chips.reduce(
        (total, { emulator }) =>
          total + emulator.current * emulator.duties().reduce((sum, duty) => sum + duty, 0),
        0,
      );
    const { display, budget, options } = await wallOf(chip, 0.45, { powerLimit: 40 });
    const [dropping, prioritizing] = [
      await playing(halves, display, options),
      await playing(halves, { ...display, ...PRIORITIZE }, options),
    ];
    const most = [dropping, prioritizing].map((run) =>
      Math.max(
        ...Array.from({ length: 60 }, (_, frame) => (run.runTo((frame + 0.5) * budget), milliampsOf(run))),
      ),
    );
    expect(most[1]).toBeGreaterThan(0);
    expect(most[1]).toBeLessThanOrEqual(most[0] * 1.02);
  });
});

const OVERLOADED = {
  tiles: [0, 16].map((x) => ({ chip: 'tm2673', x })),
  busSpeed: 100_000,
} as DisplayOptions;

it('sends what shows most first', async () => {
  const faint = shader((x, y, time) => 0.4 + 0.02 * random(x, y, time));
  const flash = layer(solid(), { start: 505, region: [30, 10, 2, 2] });
  const { runTo, duty } = await playing(stack(faint, flash), { ...OVERLOADED, ...PRIORITIZE });
  runTo(505 + 1000 / 60);
  expect(duty(31, 11)).toBe(255);
});

it('leaves a breath on the chip beside a picture that overloads the bus', async () => {
  const scene: Effect = stack(
    layer(breathe(), { region: [0, 0, 4, 1] }),
    layer(snow(1), { region: [0, 1, 32, 11] }),
  );
  const [dropping, prioritizing] = [
    await playing(scene, OVERLOADED),
    await playing(scene, { ...OVERLOADED, ...PRIORITIZE }),
  ];
  for (let time = 200; time < 4000; time += 190) {
    for (const { runTo } of [dropping, prioritizing]) runTo(time);
    expect(prioritizing.duty()).toBe(dropping.duty());
  }
  expect(prioritizing.chip.breathingLeds()).toEqual([0, 1, 2, 3]);
});

it("render's trace shows what each frame's budget bought", async () => {
  const bytesWith = async (overload) =>
    (await render(snow(1), { ...OVERLOADED, overload }, { duration: 1000 })).busTime;
  expect(await bytesWith('prioritize')).toBeLessThan(1020);
  expect(await bytesWith('drop')).toBeGreaterThan(2000);
});

it('tune says by how much it would help, and is silent where the bus has room', async () => {
  const scene = stack(layer(plasma(), { opacity: 0.5 }), text('Platform 9 closed', { speed: 40 }));
  const { overload } = await tune(scene, OVERLOADED, { duration: 1500 });
  expect(overload.drop / overload.prioritize).toBeGreaterThan(1.2);
  expect((await tune(scene, {}, { duration: 500 })).overload).toBeUndefined();
});
