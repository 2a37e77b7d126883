import fc from 'fast-check';
import { layer, random, sequence, stack } from 'ledloom';
import { breathe, plasma, text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { busTimesOf } from '../../benchmarks/bus-times.js';
import { SCENES, WORDS } from '../../benchmarks/scenes.js';
import { drivenChip } from '../support/driven-chip.js';
import { playing } from '../support/virtual-display.js';

it.each([100_000, 400_000, 1_000_000])(
  'text takes a quarter of the best PWM diff at %i Hz',
  async (speed) => {
    const { ledloom, bestPwm } = await busTimesOf(SCENES.text, SCENES.text, 'tm2673', speed);
    expect(bestPwm / ledloom).toBeGreaterThan(4);
  },
);

const takingTurns = layer(
  sequence(layer(SCENES.text, { duration: 300 }), layer(plasma(), { duration: 100 })),
  {
    repeat: Infinity,
  },
);

it.each(Object.entries({ ...SCENES, breath: breathe({ handoff: 'never' }), takingTurns }))(
  'the %s scene loses at most 2%% to PWM alone',
  async (_name, scene) => {
    for (const chip of ['tm2673', 'tm2677'] as const) {
      const { ledloom, bestPwm } = await busTimesOf(scene, scene, chip, 400_000);
      expect(ledloom / bestPwm).toBeLessThanOrEqual(1.02);
    }
  },
);

it.each(['tm2673', 'tm2677'] as const)(
  'an LED of a %s only ever shows its old duty or its new one',
  (name) => {
    const stretch = fc.record({
      level: fc.constantFrom(255, 90, undefined),
      frames: fc.integer({ min: 1, max: 9 }),
    });
    let framesOfBitsAlone = 0;
    fc.assert(
      fc.property(fc.nat(), fc.array(stretch, { maxLength: 6 }), (seed, stretches) => {
        const seen: Uint8Array[] = [];
        const { show, state, emulator } = drivenChip(name, { onWrite: (duties) => seen.push(duties) });
        for (const { level, frames } of stretches) {
          for (let frame = 0; frame < frames; frame++, seed++) {
            const old = state.duties.slice();
            const wanted = old.map((_, led) =>
              random(seed, led) < 0.6 ? 0 : (level ?? 255 * random(seed, led, 1)),
            );
            seen.length = 0;
            if (show(wanted).reduce((bytes, { length }) => bytes + length, 0) <= 25) framesOfBitsAlone++;
            expect(
              seen.flatMap((duties) => [
                ...duties.filter((duty, led) => duty !== old[led] && duty !== wanted[led]),
              ]),
            ).toEqual([]);
            expect(emulator.duties()).toEqual(wanted);
          }
        }
      }),
      { numRuns: 50 },
    );
    expect(framesOfBitsAlone).toBeGreaterThan(20);
  },
);

it('text goes as bits beside a breath on the chip', async () => {
  const scene = stack(
    layer(breathe(), { region: [0, 10, 16, 2] }),
    layer(text(WORDS), { region: [0, 0, 16, 9] }),
  );
  const { runTo, frames, chip } = await playing(scene);
  runTo(8000);
  expect(chip.breathingLeds()).toHaveLength(32);
  expect(Math.max(...frames.filter(({ time }) => time > 3000).map(({ bytes }) => bytes))).toBeLessThanOrEqual(
    19,
  );
});
