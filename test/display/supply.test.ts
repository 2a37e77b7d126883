import { readFileSync } from 'node:fs';
import { type DisplayOptions, listBoards } from 'ledloom';
import { describe, expect, inject, it } from 'vitest';
import { BOARDS } from '../../src/display/boards/catalogue.js';
import { milliampsAllLit, supplyWarningOf } from '../../src/display/boards/supply.js';
import { wallOf } from '../../src/display/wall.js';
import { ledloom } from '../support/command.js';
import { busWith } from '../support/real-bus.js';
import { collect } from '../support/virtual-display.js';

// A wall that is not started opens nothing.
const warningOf = (options: DisplayOptions) => supplyWarningOf(wallOf(options).shading);
const BRIGHT = { board: 'adafruit-13x9-rgb', bus: 1, current: 38 };

it.each(listBoards())('$name stays within its usual supply by default', ({ name }) => {
  expect(warningOf({ board: name, bus: 1 })).toBeUndefined();
});

it.each(BOARDS)('the docs give the supply and the current of $name', ({ name, supply }) => {
  const milliamps = milliampsAllLit(wallOf({ board: name }).shading.samplers[0]);
  expect(readFileSync('docs/boards.md', 'utf8')).toMatch(
    new RegExp(`\\| \`${name}\` \\|.*\\| ${supply} \\| ${5 * Math.round(milliamps / 5)} mA`),
  );
});

it('a current or a resistor that asks for more is warned of', () => {
  expect(warningOf(BRIGHT)).toMatch(/about 1310 mA.*3\.3 V pin, gives about 500/);
  expect(warningOf({ board: 'charlieplex', bus: 1, resistor: 10 })).toContain('about 918 mA');
});

it.each([{ brightness: 0.5 }, { whiteBalance: [0.3, 0.3, 0.3] }, { powerLimit: 2000 }, { emulate: true }])(
  'but not with %o',
  (more) => expect(warningOf({ ...BRIGHT, ...more })).toBeUndefined(),
);

it('a brightness that is raised later is warned of, once', async () => {
  const wall = wallOf({ ...BRIGHT, brightness: 0.5 });
  const warnings = collect(wall.warnings.all$);
  for (const brightness of [0.4, 1, 0.9]) await wall.setBrightness(brightness);
  expect(warnings).toEqual([expect.stringContaining('1310 mA')]);
  expect(collect(wall.warnings.all$)).toEqual(warnings);
});

describe.runIf(inject('hasStandIn'))('on a real bus', () => {
  it.each([
    ['play', '--effect', 'plasma'],
    ['doctor', '--pattern'],
  ])('%s says it once', async (...command) => {
    const bus = busWith({ chips: [] });
    bus.plug(0x30, new Uint8Array(256).fill(0x60, 0xfc, 0xfd));
    const flags = ['--board', '13x9', '--current', '38', '--bus', String(bus.number), '--duration', '100ms'];
    const { code, stdout, stderr } = await ledloom([...command, ...flags], { env: bus.env });
    expect([code, (stdout + stderr).match(/usual supply/g)?.length]).toEqual([0, 1]);
  });
});
