import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { choose, exportFirmware, glide, layer, slideshow, stack } from 'ledloom';
import { blink, fire, icon, meter, solid, text } from 'ledloom/effects';
import { expect, inject, it } from 'vitest';
import { ledloom } from '../support/command.js';
import { calls, drivable, rendered, replayer } from '../support/firmware.js';
import { scratch } from '../support/scratch.js';

const APPLIANCE = resolve('examples/appliance.yaml');
const having = (a, effect) => layer(effect, { values: { a } });
const when = (condition) => layer(icon('bell'), { when: { live: 'a', ...condition } });
const picking = (pick) => icon({ live: 'a', pick });
const range = (length: number) => Array.from({ length }, (_, index) => index);

it.each([
  ['choose', having('y', choose('a', { x: solid(), y: icon('bell') })), ['X', 'Y'], []],
  ['else', having('z', choose('a', { x: solid(), else: icon('bell') })), ['X', 'Z', 'ELSE'], []],
  ['a switch', having(true, when({})), ['FALSE', 'TRUE'], []],
  ['a word of when', having('x', when({ is: 'x' })), ['X', 'ELSE'], []],
  ['above and below', having(0, when({ above: 5, below: 9 })), [], [4, 6, 9]],
  ['a number of when', having(0, when({ is: 5 })), [], [4, 5, 6]],
  ['pick', having(7, picking({ else: 'snow', 5: 'cloud', 20: 'sun' })), [], [4, 5, 20]],
  [
    'words that C lacks',
    having('猫', picking({ 猫: 'sun', 'x*/y': 'snow', 'x+y': 'rain' })),
    ['U732B', 'X_Y', 'X_Y_2'],
    [],
  ],
])('the cases of %s are found by themselves', async (_name, scene, words, steps) => {
  const [value] = (await exportFirmware(scene, {}, { name: 'ui' })).values;
  expect(value).toMatchObject({ name: 'a', constant: 'UI_A', steps });
  expect(value.words.map(({ constant }) => constant)).toEqual(words.map((word) => `UI_A_${word}`));
});

it.runIf(inject('g++')).each([
  [
    'a strict bound',
    having(0, when({ above: 30 })),
    undefined,
    [
      [30, 30],
      [31, 31],
      [-(2 ** 31), 0],
      [2 ** 31 - 1, 99],
    ],
  ],
  [
    'steps, and a bound between them',
    having(0, stack(meter({ live: 'a' }, { max: 40 }), when({ above: 25 }))),
    [0, 20, 40],
    [
      [25, 20],
      [39, 26],
      [-1, 0],
      [70_000, 40],
    ],
  ],
  [
    'decimals',
    having(0.5, meter({ live: 'a' })),
    [0, 0.25, 0.5],
    [
      [24, 0],
      [25, 0.25],
      [60, 0.5],
    ],
  ],
  [
    'words beside numbers',
    having('x', picking({ x: 'bell', else: 'snow', '-5': 'sun' })),
    undefined,
    [
      [-6, -6],
      [0, 0],
      ['x', 'x'],
      [-5, -5],
    ],
  ],
  [
    'words of --vary',
    having('on', text({ template: '{a}' })),
    ['on', 'up'],
    [
      ['up', 'up'],
      ['on', 'on'],
    ],
  ],
  [
    'a number as a switch',
    having(0, when({})),
    [0, 5],
    [
      [1, 1],
      [0, 0],
      [7, 5],
    ],
  ],
])('ledloom_set shows what render does, for %s', async (_name, scene, steps, pairs) => {
  const firmware = await exportFirmware(scene, {}, { vary: steps && { a: steps } });
  const script = pairs.flatMap(([given], index) => [
    calls.set(firmware, 'a', given),
    calls.playTo(index + 1),
  ]);
  const lightAt = replayer(drivable([firmware])(calls.start(), ...script).writes, firmware.display);
  for (const [index, [given, a]] of pairs.entries()) {
    const expected = await rendered(scene, {}, { duration: 40, at: [{ time: 0, values: { a } }] });
    expect(lightAt(index), `for ${given}`).toEqual(expected(30));
  }
});

it('a readout of 0 to 99 takes under half the flash of a hundred exports', async () => {
  const { flashBytes, clips } = await exportFirmware(
    having(0, text({ template: '{a}' })),
    {},
    { vary: { a: range(100) } },
  );
  expect(clips).toBe(100);
  expect(flashBytes).toBeLessThan(13_527 / 2);
});

it('live words that scroll have a loop, and --duration cuts only the cases that have none', async () => {
  const scene = layer(choose('a', { x: text({ template: 'Step {b} of 2' }), y: fire(), z: blink() }), {
    values: { a: 'x', b: 1 },
  });
  const options = { vary: { b: [1, 2] }, fps: 10 };
  await expect(exportFirmware(scene, {}, options)).rejects.toThrow(/a=y, b=1.*Give a --duration/);
  const firmware = await exportFirmware(scene, {}, { ...options, duration: 9000 });
  expect(firmware.clips).toBe(4);
  expect(firmware.duration).toBe((await exportFirmware(text('Step 1 of 2'))).duration);
});

it.each([
  [
    having('x', choose('a', { x: solid(), y: blink() }, { transition: 'wipe' })),
    {},
    '"a" will change with no transition',
  ],
  [having(true, layer(solid(), { when: 'a', fadeOut: 100 })), {}, 'or fade-out'],
  [having(0, meter(glide('a', 100))), { vary: { a: [0, 1] } }, 'nothing will glide'],
  [having(0, meter({ live: 'a' })), { vary: { a: [0, 0.5] } }, 'takes it times 10'],
  [having(0, when({ below: 0 })), { vary: { a: [0, 10] } }, 'a=-1 is left out'],
])('an export says what becomes of what firmware lacks: %#', async (scene, options, warning) => {
  expect((await exportFirmware(scene, {}, options)).warnings).toEqual([expect.stringContaining(warning)]);
});

const two = layer(text({ template: '{a}{b}' }), { values: { a: 1, b: 2, c: 3 } });
const late = layer(slideshow([solid(), solid(), solid(), meter({ live: 'a' })], { stillDuration: 50 }), {
  values: { a: 1 },
});

it.each([
  [
    two,
    { vary: { a: range(100), b: range(100) } },
    /10,000 combinations \(100 of a times 100 of b\).*larger steps.*--value/,
  ],
  [two, { vary: { a: [1] } }, /"b".*--vary b=0\.\.100:10.*--value b=/],
  [two, { vary: { a: [1], b: [1], c: [1] } }, 'Nothing in the scene follows "c"'],
  [two, { vary: { d: [1] } }, 'no value "d"'],
  [two, { values: { d: 1 } }, 'no value "d"'],
  [two, { vary: { a: [1] }, values: { a: 1 } }, 'both --vary and --value'],
  [two, { vary: { a: [1e10] }, values: { b: 1 } }, '32 bits'],
  [two, { vary: { a: [1, 2] }, values: { b: 1 }, loop: 2 }, 'Leave --loop out'],
  [having(0, layer(solid(), { opacity: { live: 'a' } })), { vary: { a: [0, 'x'] } }, 'must be'],
  [late, {}, 'loads too late to vary'],
])('values that cannot be exported are refused, with the cure: %#', async (scene, options, reason) => {
  await expect(exportFirmware(scene, {}, options)).rejects.toThrow(reason);
});

it('the command stores equal clips once, names the constants, and fixes a --value', async () => {
  const cwd = scratch();
  const run = (...flags: string[]) =>
    ledloom(['export', APPLIANCE, '--chip', 'tm2623', '-o', 'ui.h', ...flags], { cwd });
  for (const steps of ['battery', 'battery=9..1', 'battery=0..9:0', 'battery=0..1e9', 'battery=0..2000'])
    expect(await run('--vary', steps), steps).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--vary'),
    });
  expect(existsSync(join(cwd, 'ui.h'))).toBe(false);

  const { stdout } = await run('--vary', 'battery=0..100:10', '--arduino');
  expect(stdout).toMatch(
    /273 kHz[^]*8 clips for 33 combinations[^]*UI_STATE_CHARGING[^]*UI_BATTERY: 11 steps from 0 to 100/,
  );
  expect(readFileSync(join(cwd, 'ui.h'), 'utf8')).toContain('#if LEDLOOM_MAX_WRITE < 32\n');
  expect((await run('--value', 'battery=40')).stdout).toContain('3 clips for 3 combinations');
});
