import { breathe } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';

it('sixteen chips on one SYNC line start a breath within 20 ms of each other, on a bus that takes time', async () => {
  const tiles = Array.from({ length: 16 }, (_, index) => ({
    chip: 'tm2673',
    x: 16 * index,
    sync: index === 0 ? 'master' : 'follower',
  }));
  const { runTo, display } = await playing(breathe(), { tiles, emulator: { wireTime: true } });
  const peaks = new Map();
  for (let time = 0; time < 2000; time++) {
    runTo(time);
    for (const { emulator } of display.chips)
      if (!peaks.has(emulator) && emulator!.duties()[0] === 255) peaks.set(emulator, time);
  }
  const spread = Math.max(...peaks.values()) - Math.min(...peaks.values());
  expect(peaks.size).toBe(16);
  expect(spread).toBeGreaterThan(0);
  expect(spread).toBeLessThan(20);
});

it('chips with different breath steps on one SYNC line breathe in software, and say why', async () => {
  const tiles = [
    { chip: 'tm2673', sync: 'master' },
    { chip: 'is31fl3733', sync: 'follower', x: 16 },
  ] as const;
  const { runTo, stats } = await playing(breathe(), { tiles });
  runTo(1000);
  expect(stats.at(-1)!.breaths).toMatchObject([{ ledsOnChip: 0, reason: expect.stringContaining('SYNC') }]);
});

it("a scene that ends with a twin's breath waits for a clock 18% slow", async () => {
  const { runTo, duty } = await playing(breathe({ cycles: 3, rest: 0 }), {
    chip: 'is31fl3733',
    emulator: { clockError: -0.18 },
  });
  runTo(7500);
  expect(duty()).toBeGreaterThan(0);
  runTo(9000);
  expect(duty()).toBe(0);
});
