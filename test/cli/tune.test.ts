import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { ledloom } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const FILES = {
  'wall.yaml': 'tiles: [{ chip: tm2673, bus: 1 }, { chip: tm2673, bus: 1, address: 0x51, x: 16 }]',
  'scene.yaml': 'layers:\n  - { effect: plasma, name: waves }\n  - { effect: solid, region: [0, 0, 1, 1] }',
  'choose.yaml': `values: { mode: idle, label: Hi }
choose: { live: mode }
cases: { idle: { effect: text, text: { live: label } }, party: { effect: plasma } }`,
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
    '--fps 25',
    "a second bus for half of bus 1's chips",
  ]);
  expect(report.whatIf[0].sustainableFps).toBeCloseTo(113.1, 0);
  expect(JSON.parse((await tune('scene.yaml', '--json')).stdout).costliestLayer.name).toBe('waves');
});

it('begins with the verdict, and finds no room where the mean load is low and the worst frame too long', async () => {
  const { stdout } = await tune('--effect', 'rain', '--bus-speed', '100000', '--fps', '100');
  expect(stdout.split('\n').slice(0, 2)).toEqual([
    expect.stringMatching(
      /^100 kHz is not enough for this scene at 100 fps: the worst frame takes 1\d\.\d ms of 10\.0/,
    ),
    'The lowest usual clock that is enough is 400 kHz.',
  ]);
  expect(stdout).toMatch(/100 kHz +no +1\d\d% +[5-8]\d% .*← now\n +400 kHz +yes/);
  expect(stdout).toMatch(/│.*█/);
});

it('advises nothing for a bus that is nearly idle', async () => {
  const { stdout } = await tune('--effect', 'blink', '--set', 'on=1s');
  expect(stdout).toMatch(/^400 kHz is enough for this scene at 60 fps\.\n/);
  expect(stdout).not.toContain('What would help');
});

it('does not mention prioritize where it would add error', async () => {
  const args = [
    '--text',
    'Hello world',
    '--display',
    resolve('examples/rgb-wall.yaml'),
    '--bus-speed',
    '100000',
  ];
  const { overload } = JSON.parse((await tune(...args, '--json')).stdout);
  expect(overload.prioritize).toBeGreaterThan(overload.drop);
  expect((await tune(...args)).stdout).not.toContain('prioritize');
});

it('names the worst case of a choose and the values that it could not vary, and keeps to --value', async () => {
  const { stdout } = await tune('choose.yaml');
  expect(stdout).toContain('measured with mode=party: the worst of its 2 states.');
  expect(stdout).toContain('Not varied, for lack of cases or a range: "label".');
  expect((await tune('choose.yaml', '--value', 'mode=idle')).stdout).not.toContain('party');
});

it('says what a hand-off would give, if the bus needs it', async () => {
  const breath = ['--effect', 'breathe', '--set', 'rise=1.2s'];
  const { stdout } = await tune(...breath);
  expect(stdout).toContain('Use rise 840ms');
  expect(stdout).not.toContain('handed to the chip');
  expect((await tune(...breath, '--bus-speed', '50000')).stdout).toContain('"breathe" handed to the chip');
});
