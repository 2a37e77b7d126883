import { type Effect, LiveValues, createSign, layer, option, render, stack } from 'ledloom';
import { clock, countdown, message, plasma, solid, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { segmentsOf } from '../../effects/text/segment-glyphs.js';
import { example, onPanel, range } from '../support/panel.js';

/** Plays on Adafruit's digits. `ramAt` gives the HT16K33's 16 bits of each scan line, as its maker's driver has them. */
async function onBoard(scene: Effect, board = '7-segment', options = {}) {
  const run = await onPanel(scene, { board }, options);
  const ramAt = (time = 1) => {
    const lines = [0, 0, 0, 0, 0];
    for (const led of run.litAt(time)) lines[led >> 4] |= 1 << (led & 15);
    return lines.map((bits) => bits.toString(16)).join(' ');
  };
  return { ...run, ramAt };
}

// The usual codes of seven segments, with a in bit 0.
const CODES = ['3f', '6', '5b', '4f', '66', '6d', '7d', '7', '7f', '6f'];
const ram = (digits: string, colon = false) => {
  const [a, b, c, d] = Array.from(digits, (digit) => CODES[Number(digit.replace(' ', 'x'))] ?? '0');
  return [a, b, colon ? 2 : 0, c, d].join(' ');
};

describe('text on seven segments', () => {
  it.each([
    ['12:34', ram('1234', true)],
    ['5678', ram('5678')],
    ['90', ram(' 90 ')],
    ['1:05', ram(' 105', true)],
    ['21.5', '0 5b 0 86 6d'],
    ['-.5', '0 c0 0 6d 0'],
    ['Err', '0 79 0 50 50'],
    ['20°C', '5b 3f 0 63 39'],
  ])('%s', async (words, lines) => {
    expect((await onBoard(text(words))).ramAt()).toBe(lines);
  });

  it('follows align', async () => {
    expect([
      (await onBoard(text(7, { align: 'left' }))).ramAt(),
      (await onBoard(text(7, { align: 'right' }))).ramAt(),
    ]).toEqual([ram('7   '), ram('   7')]);
  });

  it('scrolls by whole characters, with one frame for each step', async () => {
    const { ramAt, frames } = await onBoard(text('123456', { speed: 8 }));
    expect([1, 501, 1501, 2501, 4001, 4501, 5001].map(ramAt)).toEqual(
      ['   1', '  12', '1234', '3456', '6   ', '    ', '   1'].map((each) => ram(each)),
    );
    expect(frames).toHaveLength(11);
  });

  it('rests at both ends with pause, and ends after one pass without loop', async () => {
    const { ramAt } = await onBoard(text('123456', { speed: 8, pause: 1000 }));
    expect([1, 900, 1100, 1600, 2900, 3100].map(ramAt)).toEqual(
      ['1234', '1234', '2345', '3456', '3456', '1234'].map((each) => ram(each)),
    );
    expect((await render(text('123456', { speed: 8, loop: false }), { board: '7-segment' })).duration).toBe(
      5000,
    );
  });

  it('follows a live value, and a long one scrolls in from its start', async () => {
    const values = new LiveValues({ n: 12 });
    const { ramAt } = await onBoard(text({ live: 'n' }, { speed: 8 }), '7-segment', { values });
    const before = ramAt(2200);
    values.set({ n: 987654 });
    expect([before, ramAt(2300), ramAt(2800)]).toEqual([ram(' 12 '), ram('   9'), ram('  98')]);
  });

  it('warns of a letter that cannot be formed, and of a roll', async () => {
    const { warnings } = await onBoard(text('WAX', { roll: true }));
    expect(warnings).toEqual([
      expect.stringContaining('cannot roll'),
      expect.stringMatching(/7 segments cannot form "W" .*"X"/),
    ]);
  });

  it('never reads 21.5 as 215 on digits without a point', async () => {
    const { litAt } = await onPanel(layer(text('21.5'), { region: 'time' }), await example('fryer'));
    expect(litAt().filter((led) => led >> 4 === 2)).toEqual([32 + 3]);
  });

  it('can be dark on a lit ground, and leaves the other lights alone', async () => {
    const scene = layer(stack(solid(), text('88:88', { color: 'black' })), { region: 'time' });
    expect(
      (await onPanel(stack(layer(solid(), { region: 'wifi' }), scene), await example('fryer'))).litAt(),
    ).toEqual([69]);
  });
});

describe('fourteen segments', () => {
  it("have their inner segments where Adafruit's driver has them", async () => {
    expect((await onBoard(text('XTZK'), '14-segment')).ramAt()).toBe('2d00 1201 c09 2470 0');
  });

  it('show a colon as a point', async () => {
    expect((await onBoard(text('7:77'), '14-segment')).ramAt()).toBe('0 4007 7 7 0');
  });

  it('tell all letters and digits apart, except O and 0', () => {
    const glyphs = Array.from('ABCDEFGHIJKLMNPQRSTUVWXYZ0123456789', (each) =>
      String(segmentsOf(each, 14)!.toSorted()),
    );
    expect(new Set(glyphs).size).toBe(35);
  });
});

describe('other effects on digits', () => {
  it('a clock beats its colon', async () => {
    const { ramAt } = await onBoard(clock({ from: '21:47:58' }));
    expect([500, 1500, 2500].map(ramAt)).toEqual([ram('2147', true), ram('2147'), ram('2148', true)]);
  });

  it('a countdown keeps its colon in place', async () => {
    const { ramAt } = await onBoard(countdown(601_000));
    expect([1, 2001].map(ramAt)).toEqual([ram('1001', true), ram(' 959', true)]);
  });

  it("a sign's message shows its words", async () => {
    const { ramAt, player } = await onBoard(solid('black'));
    await createSign(player, { transition: 'cut' }).notify(message({ icon: 'bell', text: '1234' }));
    expect(ramAt(100)).toBe(ram('1234'));
  });

  it('any other sees lights', async () => {
    const { litAt } = await onBoard(plasma());
    expect(new Set(range(1, 30).flatMap((step) => litAt(300 * step))).size).toBe(33);
  });

  it('a grid of boards makes one row', async () => {
    const { litAt } = await onPanel(text('11111111'), { board: '7-segment', grid: [2, 1] });
    expect([litAt(1, 0).length, litAt(1, 1).length]).toEqual([8, 8]);
  });
});

it.each([
  ['m:ss', 754.9, '12:34'],
  ['m:ss', 5, '0:05'],
  ['mm:ss', 65, '01:05'],
  ['m:ss', 6000, '100:00'],
  ['m:ss', -61, '-1:01'],
  ['m:ss', -0.2, '0:00'],
  ['h:mm:ss', 3723, '1:02:03'],
  ['HH:mm', 3779, '01:02'],
  ['m:ss.0', 60.3, '1:00.3'],
  ['m:ss.00', 59.999, '0:59.99'],
])('the format %s writes %f as %s', (pattern, seconds, written) => {
  expect(option.numberFormat().kind.check(pattern, 'format')(seconds)).toBe(written);
});
