import fc from 'fast-check';
import { type EmulatedChip, layer, sequence, stack } from 'ledloom';
import { breathe, gradient, plasma, solid, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { hexes } from '../support/driven-chip.js';
import { DISTINCT_CHIPS, playing } from '../support/virtual-display.js';

const spoiltWrite = (silent: boolean) =>
  fc
    .record({ after: fc.nat(6), keep: fc.nat(4) })
    .map((how) => (chip: EmulatedChip) => chip.failWrite({ ...how, silent }));
const unplug = fc.constant((chip: EmulatedChip) => (chip.connected = false));
const plugIn = fc.constant((chip: EmulatedChip) => {
  if (!chip.connected) chip.brownOut();
  chip.connected = true;
});
const brownOut = fc.constant((chip: EmulatedChip) => chip.brownOut());

const busyThenStill = sequence(
  layer(text('Faults come and go', { speed: 60 }), { duration: 500 }),
  layer(plasma(), { duration: 500 }),
  gradient(),
);

describe.each(DISTINCT_CHIPS)('a %s', (name) => {
  it.each([
    ['that the host sees, within a second', [spoiltWrite(false), unplug, plugIn], 0, 1000],
    [
      'of any kind, within the refresh time',
      [spoiltWrite(false), spoiltWrite(true), unplug, plugIn, brownOut],
      1500,
      1500,
    ],
  ])('converges after faults %s', async (_kind, kinds, refresh, patience) => {
    const healthy = await playing(busyThenStill, { chip: name });
    healthy.runTo(2000);
    const faults = fc.array(fc.tuple(fc.nat(100), fc.oneof(...kinds)), { maxLength: 9 });
    await fc.assert(
      fc.asyncProperty(faults, fc.nat(), async (faults, scramble) => {
        const { runTo, chip, scheduler } = await playing(busyThenStill, {
          chip: name,
          refresh,
          emulator: { scramble },
        });
        for (const [wait, fault] of faults) {
          runTo(scheduler.now() + wait);
          // A chip that comes back before a write has missed it has reset silently.
          if (refresh > 0 || chip.connected) fault(chip);
        }
        runTo(1100);
        if (!chip.connected) chip.brownOut();
        chip.connected = true;
        chip.failWrite({ after: Infinity });
        runTo(1100 + patience);
        expect(chip.duties()).toEqual(healthy.chip.duties());
        expect(chip.current).toBe(healthy.chip.current);
      }),
      { numRuns: 25 },
    );
  });
});

it('an outage is one fault and one recovery, and the other tile plays on untouched', async () => {
  const tiles = [{ chip: 'tm2673' }, { chip: 'tm2666', x: 16 }] as const;
  const [troubled, calm] = [await playing(plasma(), { tiles }), await playing(plasma(), { tiles })];
  troubled.runTo(100);
  troubled.chip.connected = false;
  troubled.runTo(3000);
  troubled.chip.connected = true;
  troubled.runTo(4000);
  calm.runTo(4000);
  expect(troubled.events.map(({ type, chip }) => `${type} ${chip.name}`)).toEqual([
    'fault tm2673',
    'recovery tm2673',
  ]);
  expect(troubled.errors.map(({ message }) => message)).toEqual([expect.stringContaining('No answer')]);
  expect(troubled.frames.length).toBeGreaterThanOrEqual(calm.frames.length - 2);
  const dutiesOf = ({ display }: typeof calm) => display.chips.map(({ emulator }) => emulator!.duties());
  expect(dutiesOf(troubled)).toEqual(dutiesOf(calm));
});

it("a breath's trigger is not sent to a chip whose set-up has just failed, and its neighbour's is", async () => {
  const tiles = [{ chip: 'tm2673' }, { chip: 'tm2673', x: 16 }] as const;
  const { runTo, chip, display, transfers, events } = await playing(breathe(), { tiles });
  const sentTo = (address: number) =>
    hexes(transfers.filter((each) => each.address === address).map(({ bytes }) => bytes));
  chip.failWrite();
  runTo(0);
  // The trigger has no page select of its own, so on the failed chip it would land in the PWM page.
  expect(sentTo(0x51).join()).toContain('0003,0e00');
  expect(sentTo(0x50)).toEqual([]);
  runTo(100);
  expect(events.map(({ type }) => type)).toEqual(['fault', 'recovery']);
  expect(display.chips[1].emulator!.breathingLeds()).toHaveLength(192);
});

it('retries back off to two a second', async () => {
  const { runTo, chip, frames } = await playing(solid());
  chip.connected = false;
  runTo(10_000);
  const waits = frames.slice(1).map(({ time }, index) => Math.round(time - frames[index].time));
  expect(waits.slice(2, 8)).toEqual([40, 80, 160, 320, 500, 500]);
  expect(Math.max(...waits)).toBe(500);
});

describe.each(['tm2673', 'tm2677'] as const)('a breath on a %s', (name) => {
  const scenes = {
    alone: breathe(),
    'beside text': stack(
      layer(breathe(), { region: [0, 0, 12, 2] }),
      layer(text('Hello there'), { region: [0, 3, 12, 9] }),
    ),
  };

  describe.each(Object.entries(scenes))('%s', (_where, scene) => {
    it('is not restarted by a refresh', async () => {
      const [refreshed, left] = [
        await playing(scene, { chip: name, refresh: 700 }),
        await playing(scene, { chip: name }),
      ];
      for (let time = 0; time < 6000; time += 130) {
        for (const { runTo } of [refreshed, left]) runTo(time);
        expect(refreshed.duty()).toBe(left.duty());
      }
      expect(refreshed.events).toEqual([]);
      expect(refreshed.transfers.length).toBeGreaterThan(left.transfers.length);
    });

    it('is right again within the refresh time of a silent reset, and back on the chip', async () => {
      await fc.assert(
        fc.asyncProperty(fc.nat(4000), fc.nat(3), async (resetAt, scramble) => {
          const options = { chip: name, refresh: 1000, emulator: { scramble } };
          const [reset, healthy] = [await playing(scene, options), await playing(scene, options)];
          reset.runTo(resetAt);
          reset.chip.brownOut();
          for (let time = resetAt + 1050; time < resetAt + 4000; time += 110) {
            for (const { runTo } of [reset, healthy]) runTo(time);
            expect(Math.abs(reset.duty() - healthy.duty())).toBeLessThanOrEqual(26);
          }
          expect(reset.chip.breathingLeds()).toEqual(healthy.chip.breathingLeds());
        }),
        { numRuns: 8 },
      );
    });
  });
});
