import { expect, it } from 'vitest';
import { ledloom } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const FILES = {
  'wall.yaml': 'tiles: [{ chip: tm2673, bus: 1 }, { chip: tm2673, bus: 1, address: 0x51, x: 16 }]',
  'scene.yaml': 'layers:\n  - { effect: plasma, name: waves }\n  - { effect: solid, region: [0, 0, 1, 1] }',
};

function tune(...args: string[]) {
  return ledloom(['tune', '--emulate', '--duration', '2s', ...args], { cwd: scratch(FILES) });
}

it('names the limiting bus and layer, and what a faster clock or a second bus would give', async () => {
  const report = JSON.parse(
    (await tune('scene.yaml', '--display', 'wall.yaml', '--bus-speed', '100000', '--full-frames', '--json'))
      .stdout,
  );
  expect(report).toMatchObject({
    limitedBy: 'bus',
    busiestBus: 1,
    // Two writes of 193 bytes take 35 ms.
    sustainableFps: 28.5,
    displayFile: { buses: [{ bus: 1, speed: 100_000, gap: 50 }] },
  });
  expect(report.whatIf.map(({ change }) => change)).toEqual([
    'a clock of 400 kHz',
    'a clock of 1 MHz',
    "a second bus for half of bus 1's chips",
  ]);
  expect(report.whatIf[0].sustainableFps).toBeCloseTo(113.1, 0);
  expect(JSON.parse((await tune('scene.yaml', '--json')).stdout).costliestLayer.name).toBe('waves');
});

it('prints a chart, and what a hand-off would give', async () => {
  const { stdout } = await tune('--effect', 'breathe', '--set', 'rise=1.2s');
  expect(stdout).toMatch(/│.*█/);
  expect(stdout).toContain('Use rise 840ms');
  expect(stdout).toContain('"breathe" handed to the chip');
  expect(stdout).toContain('- { bus: 1, speed: 400000, gap: 50 }');
});
