import { type ChipName, emulateChip, type EmulatorOptions, ProtocolError } from 'ledloom';
import { describe, expect, it } from 'vitest';

const page = (number: number) => `fec5 fd0${number}`;

function fed(name: ChipName, writes: string, options: EmulatorOptions = {}) {
  const clock = { now: 0 };
  const chip = emulateChip(name, { ...options, now: () => clock.now });
  const feed = (more: string) => more.split(' ').forEach((bytes) => chip.write(Buffer.from(bytes, 'hex')));
  feed(writes);
  return { chip, feed, clock, dutyAt: (time: number, led = 0) => ((clock.now = time), chip.duties()[led]) };
}

it.each([
  ['tm2673', 'fd01', 'while FEh was locked'],
  ['tm2673', 'fec5 fd01 fd00', 'while FEh was locked'],
  ['tm2673', 'fec5 fd04', 'page 4 is reserved'],
  ['tm2673', '00ff', 'before a page was selected'],
  ['tm2673', `${page(0)} 1801`, 'cannot be written'],
  ['tm2673', `${page(1)} bf0102`, '0xc0 on page 1'],
  ['tm2673', `${page(3)} 0008`, 'reserved bits'],
  ['tm2673', `${page(3)} 0212`, 'a breath time that does not exist'],
  ['tm2677', `${page(0)} 00ff`, 'reserved bits'],
  ['tm2677', `${page(1)} 0601`, 'reserved bits'],
  ['tm2666', 'a0', 'not a command'],
  ['tm2666', `40 60${'00'.repeat(17)}`, 'past the last scanned row'],
  ['tm2623', 'f100 0801', 'neither a control register nor in a scanned row'],
  ['tm2623', 'f1ff', 'reserved bits'],
  ['tm1931', '13ff', 'reserved bits'],
  ['tm1931', '1800', 'no register 0x18'],
] as const)('a %s refuses %s', (name, writes, message) => {
  expect(() => fed(name, writes)).toThrow(message);
  expect(() => fed(name, writes)).toThrow(ProtocolError);
});

it.each(['tm2666', 'tm2623', 'tm1931'] as const)('a %s refuses to be read', (name) => {
  expect(() => emulateChip(name).read(0)).toThrow('cannot be read');
});

it('a TM2673 lights an LED only with its bit on and the chip out of shutdown, and resets on a read of 11h', () => {
  const { feed, dutyAt, chip } = fed('tm2673', `${page(1)} 0080`);
  feed(`${page(0)} 0001`);
  expect(dutyAt(0)).toBe(0);
  feed(`${page(3)} 0001`);
  expect(dutyAt(0)).toBe(0x80);
  chip.read(0x11);
  expect(dutyAt(0)).toBe(0);
});

it('a TM1931 shows nothing before its latch, and resets one byte after it', () => {
  const { feed, dutyAt } = fed('tm1931', '0001 0180 133f');
  expect(dutyAt(0)).toBe(0);
  feed('1600');
  expect(dutyAt(0)).toBe(0x80);
  feed('160000');
  expect(dutyAt(0)).toBe(0);
});

it('a TM2666 keeps its RAM through a reset', () => {
  expect(fed('tm2666', '6033 92 82').dutyAt(0)).toBe(0x33);
});

describe('auto breath', () => {
  // Rise 0.84 s, hold 0.42 s, fall 0.84 s, rest 0.42 s.
  const breath = (loopControl = '0000') =>
    `${page(0)} 0003 ${page(1)} 0080ff ${page(2)} 0001 ${page(3)} 022222${loopControl} 0003 0e00`;

  it('rises, holds, falls and rests in time', () => {
    const { dutyAt } = fed('tm2673', breath());
    expect([0, 420, 840, 1200, 2100, 2500, 2520 + 840].map((time) => dutyAt(time))).toEqual([
      0, 76, 255, 255, 0, 0, 255,
    ]);
  });

  it('runs twice as fast on a twin', () => {
    expect(fed('is31fl3733', breath()).dutyAt(420)).toBe(255);
  });

  it('ends dark or lit after its loops, and starts in any phase', () => {
    expect(fed('tm2673', breath('0002')).dutyAt(2520 + 900)).toBe(255);
    expect(fed('tm2673', breath('0002')).dutyAt(2 * 2520 + 900)).toBe(0);
    expect(fed('tm2673', breath('4001')).dutyAt(60_000)).toBe(255);
    expect(fed('tm2673', breath('2000')).dutyAt(0)).toBe(255);
  });

  it('has a switch for the clock and for each unknown', () => {
    expect(fed('tm2673', breath(), { clockError: 0.1 }).dutyAt(765)).toBe(255);
    expect(fed('tm2673', breath(), { pwmScalesBreath: true }).dutyAt(900)).toBe(0x80);
    expect(fed('tm2673', breath(), { breathCurve: 'square' }).dutyAt(420)).toBe(65);
    const joined = `${breath()} ${page(2)} 0101`;
    expect(fed('tm2673', joined, { lateJoiner: 'follows' }).dutyAt(900, 1)).toBe(255);
    expect(fed('tm2673', joined, { lateJoiner: 'waits' }).dutyAt(900, 1)).toBe(0);
  });

  it('tells of its end once, even after it is switched off', () => {
    const { chip, clock, feed } = fed('tm2673', `${breath('0001')} f004`);
    expect(chip.read(0xf1)).toBe(0);
    clock.now = 2200;
    feed('0001');
    expect([chip.read(0xf1), chip.read(0xf1)]).toEqual([0x04, 0]);
  });

  it('forgets its end soon with auto-clear', () => {
    const { chip, clock } = fed('tm2673', `${breath('0001')} f00c`);
    clock.now = 2200;
    expect(chip.read(0xf1)).toBe(0);
  });
});
