import { readFileSync } from 'node:fs';
import { type DisplayOptions, listBoards } from 'ledloom';
import { describe, expect, inject, it } from 'vitest';
import { sum } from '../../src/base/numbers.js';
import { BOARDS } from '../../src/display/boards/catalogue.js';
import { milliampsOfLeds } from '../../src/display/boards/supply.js';
import { layOut } from '../../src/display/layout.js';
import { PowerLimit } from '../../src/display/shading/power-limit.js';
import { ledloom, startNode } from '../support/command.js';
import { busWith } from '../support/real-bus.js';

const isLimited = (options: DisplayOptions) => PowerLimit.of(layOut(options)) !== undefined;
const BRIGHT = { board: 'adafruit-13x9-rgb', bus: 1, current: 38 };

it.each(listBoards().filter(({ chip }) => chip !== 'attiny88'))(
  '$name stays within its usual supply by default',
  ({ name }) => {
    expect(isLimited({ board: name, bus: 1 })).toBe(false);
  },
);

it.each(BOARDS)('the docs give the supply and the current of $name', ({ name, supply }) => {
  const milliamps = sum(milliampsOfLeds(layOut({ board: name }).tiles[0]));
  expect(readFileSync('docs/boards.md', 'utf8')).toMatch(
    new RegExp(`\\| \`${name}\` \\|.*\\| ${supply} \\| ${5 * Math.round(milliamps / 5)} mA`),
  );
});

it.each([BRIGHT, { board: 'charlieplex', bus: 1, resistor: 10 }, { board: '13x9', bus: 1, grid: [2, 1] }])(
  '%o can draw more, and so has a limit',
  (options) => expect(isLimited(options)).toBe(true),
);

it.each([{ whiteBalance: [0.3, 0.3, 0.3] }, { emulate: true }])('but not with %o', (more) =>
  expect(isLimited({ ...BRIGHT, ...more })).toBe(false),
);

describe.runIf(inject('hasStandIn'))('on a real bus', () => {
  function board() {
    const bus = busWith({ chips: [] });
    bus.plug(0x30, new Uint8Array(256).fill(0x60, 0xfc, 0xfd));
    return bus;
  }

  it.each([
    [1, 'play', '--effect', 'solid'],
    [0, 'play', '--text', 'Hi'],
    [1, 'doctor', '--pattern'],
  ])('the limit is told %i times by %s %s', async (times, ...command) => {
    const { number, env } = board();
    const flags = ['--board', '13x9', '--current', '38', '--bus', String(number), '--duration', '100ms'];
    const { code, stdout, stderr } = await ledloom([...command, ...flags], { env });
    expect([code, (stdout + stderr).split('usual supply').length - 1]).toEqual([0, times]);
  });

  it.each([
    ['play(solid(), display, { duration: 30 }).finished', undefined, 97],
    ['display.show(white)', undefined, 97],
    ['display.show(white)', 2000, 255],
  ])('a program that calls %s with a limit of %s sends a duty of %i', async (call, powerLimit, duty) => {
    const bus = board();
    const program = `
      import { Framebuffer, openDisplay, play, toColor } from './dist/index.js';
      import { solid } from './dist/effects.js';
      const display = await openDisplay(${JSON.stringify({ ...BRIGHT, bus: bus.number, powerLimit })});
      const white = new Framebuffer(13, 9);
      white.fill(toColor('white'));
      await ${call};
      await display.close({ keep: true });`;
    const { stderr } = await startNode(['--input-type=module', '-e', program], { env: bus.env }).ended;
    expect(/500 mA from a Raspberry Pi's 3.3 V pin.*1310 mA/.test(stderr)).toBe(!powerLimit);
    expect(bus.log.findLast(({ bytes }) => bytes.length > 100).bytes[1]).toBe(duty);
  });
});
