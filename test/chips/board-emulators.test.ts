import { describe, expect, it } from 'vitest';
import { type EmulatedChip, type EmulatorSetup, ProtocolError } from '../../src/emulator/emulated-chip.js';
import { EmulatedHt16k33 } from '../../src/emulator/ht16k33.js';
import { EmulatedIs31fl3731 } from '../../src/emulator/is31fl3731.js';
import { EmulatedIs31fl3741 } from '../../src/emulator/is31fl3741.js';

type Emulator<Chip> = new (setup: EmulatorSetup) => Chip;

const EMULATORS = {
  is31fl3731: EmulatedIs31fl3731,
  is31fl3741: EmulatedIs31fl3741,
  ht16k33: EmulatedHt16k33,
};

const page = (number: number) => `fec5 fd0${number}`;
const fill = (first: string, byte: string, count: number) => first + byte.repeat(count);

function fed<Chip extends EmulatedChip>(
  Emulated: Emulator<Chip>,
  writes: string,
  setup: Partial<EmulatorSetup> = {},
) {
  const clock = { now: 0 };
  const chip = new Emulated({ ...setup, name: 'chip', now: () => clock.now });
  const feed = (more: string) => more.split(' ').forEach((bytes) => chip.write(Buffer.from(bytes, 'hex')));
  feed(writes);
  return {
    chip,
    feed,
    clock,
    lit: () => [...chip.duties()].flatMap((duty, led) => (duty > 0 ? led : [])),
    dutyAt: (time: number) => ((clock.now = time), chip.duties()[0]),
  };
}

describe('an IS31FL3731', () => {
  const WAKE = 'fd0b 0a01';
  const blank = (frame: number) => `fd0${frame} ${fill('00', 'ff', 18)} ${fill('12', '00', 18 + 144)}`;
  /** LED 0 tells which frame shows: its duty is the frame's number plus 1. */
  const NUMBERED = [0, 1, 2, 3, 4, 5, 6, 7].map((frame) => `${blank(frame)} 240${frame + 1}`).join(' ');
  const running = (writes: string, setup?: Partial<EmulatorSetup>) =>
    fed(EmulatedIs31fl3731, `${WAKE} ${writes}`, setup);

  it('shows noise when it is woken before its frame is cleared', () => {
    expect(fed(EmulatedIs31fl3731, '').lit()).toEqual([]);
    expect(running('').lit().length).toBeGreaterThan(20);
    expect(fed(EmulatedIs31fl3731, `${blank(0)} ${WAKE}`).lit()).toEqual([]);
  });

  it('lights an LED only with its PWM and its bit', () => {
    const { chip, feed, lit } = running(`${blank(0)} 2d40 b3ff`);
    expect(lit()).toEqual([9, 143]);
    expect(chip.duties()[9]).toBe(0x40);
    feed(`${fill('00', '00', 18)} 0106`);
    expect(lit()).toEqual([9]);
    expect(chip.switchedOnLeds()).toEqual([9, 10]);
    expect(chip.touched).toEqual([8, 9, 10, 11, 12, 13, 14, 15]);
  });

  it('keeps a hidden frame hidden until it is flipped to', () => {
    const { feed, lit } = running(`${blank(0)} ${blank(1)} 25ff`);
    expect(lit()).toEqual([]);
    feed('fd0b 0101');
    expect(lit()).toEqual([1]);
  });

  it('loses part of a frame each time it wakes, but not when it is told to run again', () => {
    const white = `${blank(0)} ${fill('24', 'ff', 144)}`;
    const { feed, lit } = running(`${white} ${WAKE}`);
    expect(lit()).toHaveLength(144);
    feed('0a00 0a01');
    expect(lit().length).toBeLessThan(144);
    feed(white);
    expect(lit()).toHaveLength(144);
  });

  it('can be told to keep its frames, as drivers that set the bits only before waking expect', () => {
    const { chip, feed, lit } = fed(EmulatedIs31fl3731, blank(0));
    chip.wakingLosesData = false;
    feed(`${WAKE} fd00 ${fill('24', 'ff', 144)}`);
    expect(lit()).toHaveLength(144);
  });

  it('takes one run of zeros through all its functions, the read-only one included', () => {
    const { chip } = fed(EmulatedIs31fl3731, `fd0b ${fill('00', '00', 13)}`, { scramble: 5 });
    expect([0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12].filter((register) => chip.read(register))).toEqual([]);
  });

  it('reads its functions at any time, and its frames only in shutdown', () => {
    const { chip, feed } = fed(EmulatedIs31fl3731, 'fd02 2433');
    expect(chip.read(0x24)).toBe(0x33);
    feed(`${WAKE} 0105`);
    expect(chip.read(0x01)).toBe(5);
    feed('fd02');
    expect(() => chip.read(0x24)).toThrow('only in shutdown');
  });

  it('blinks the LEDs that are marked, for half of each period', () => {
    const { dutyAt, lit } = running(`${blank(0)} 24ffff 1201 fd0b 050a`);
    expect([0, 269, 540, 270].map(dutyAt)).toEqual([255, 255, 255, 0]);
    expect(lit()).toEqual([1]);
  });

  it('can give every frame the PWM of the first', () => {
    expect(running(`${NUMBERED} fd0b 0103 0520`).dutyAt(0)).toBe(1);
  });

  it('plays an endless movie at the pace of its own clock', () => {
    const movie = `${NUMBERED} fd0b 02030a 0008`;
    expect([0, 109, 110, 220, 330].map(running(movie).dutyAt)).toEqual([1, 1, 2, 3, 1]);
    expect(running(movie, { clockError: 0.1 }).dutyAt(101)).toBe(2);
  });

  it('halts a finite movie on the frame after its loop, and reports that once', () => {
    const { chip, dutyAt } = running(`${NUMBERED} fd0b 023301 000b`);
    expect([0, 98].map(dutyAt)).toEqual([4, 6]);
    expect(chip.read(0x07)).toBe(0x05);
    expect([99, 5000].map(dutyAt)).toEqual([7, 7]);
    expect([chip.read(0x07), chip.read(0x07)]).toEqual([0x16, 0x06]);
  });

  it('takes its current from the resistor', () => {
    expect(running('').chip.current).toBe(34);
    expect(running('', { resistor: 40 }).chip.current).toBe(17);
  });
});

describe('an IS31FL3741', () => {
  const FULL_SCALE = `${page(2)} ${fill('00', 'ff', 180)} ${page(3)} ${fill('00', 'ff', 171)}`;
  const running = (writes: string, setup?: Partial<EmulatorSetup>) =>
    fed(EmulatedIs31fl3741, `${FULL_SCALE} ${page(4)} 0001ff ${writes}`, setup);

  it.each([
    [0, '1d', 0, 29],
    [0, '1e', 1, 0],
    [0, 'b3', 5, 29],
    [1, '00', 6, 0],
    [1, '59', 8, 29],
    [1, '5a', 0, 30],
    [1, '63', 1, 30],
    [1, 'aa', 8, 38],
  ])('has page %i, register %s at scan line %i, output %i', (number, register, line, output) => {
    const { chip, lit } = running(`${page(number)} ${register}80`);
    expect(lit()).toEqual([39 * line + output]);
    expect(chip.touched).toEqual(lit());
    expect(chip.read(parseInt(register, 16))).toBe(0x80);
  });

  it('is dark without scaling, and gives duties against the highest scaling', () => {
    const { chip, feed, lit } = fed(EmulatedIs31fl3741, `${page(4)} 000180 ${page(0)} 00c8c8`);
    expect(lit()).toEqual([]);
    feed(`${page(2)} 008020`);
    expect([...chip.duties().subarray(0, 2)]).toEqual([200, 50]);
    expect(chip.current).toBeCloseTo(38.3 / 4);
  });

  it('gives 38 mA at full scale with 10 kΩ, and far more with a smaller resistor', () => {
    expect(running('').chip.current).toBeCloseTo(38, 1);
    expect(running('', { resistor: 2.2 }).chip.current).toBeCloseTo(172.7, 1);
  });

  it('leaves the lines that it does not scan dark', () => {
    expect(running(`0011 ${page(1)} a1ffff`).lit()).toEqual([7 * 39 + 38]);
  });

  it('tells its address, doubled, before anything is written', () => {
    expect(new EmulatedIs31fl3741({ name: 'chip', now: () => 0 }).read(0xfc)).toBe(0x60);
    expect(new EmulatedIs31fl3741({ name: 'chip', now: () => 0, address: 0x33 }).read(0xfc)).toBe(0x66);
  });

  it('returns to its defaults and to page 0 on a reset', () => {
    const { chip, feed } = running(`0277 ${page(0)} 00ff ${page(4)} 3fae 0142`);
    expect([chip.read(0x00), chip.read(0x01), chip.current]).toEqual([0, 0x42, 0]);
    feed(page(4));
    expect(chip.read(0x02)).toBe(0x55);
  });

  it('finds opens or shorts, a scan after the test starts at a global current of 1', () => {
    const { chip, feed, clock } = running('f003');
    chip.openLeds.add(39 + 38);
    chip.shortedLeds.add(2);
    const found = () => (clock.now++, [chip.read(0x0c), chip.read(0x03), chip.read(0xf1)]);
    feed('0003');
    expect(found()).toEqual([0, 0, 0]);
    feed('000101 0003');
    expect(chip.read(0x0c)).toBe(0);
    expect(found()).toEqual([0x40, 0, 0b01]);
    feed('0001 0005');
    expect(found()).toEqual([0, 0x04, 0b10]);
  });
});

describe('an HT16K33', () => {
  const CLEAR = fill('00', '00', 16);
  const running = (writes: string) => fed(EmulatedHt16k33, `21 81 ${CLEAR} ${writes}`);

  it('shows noise when it is switched on before its RAM is cleared', () => {
    expect(fed(EmulatedHt16k33, '21 81').lit().length).toBeGreaterThan(20);
  });

  it('takes RAM in standby, and shows it only with both oscillator and display on', () => {
    const { feed, lit } = fed(EmulatedHt16k33, `${CLEAR} 0302`);
    expect(['21', '81', '20', '21', '80'].map((command) => (feed(command), lit()))).toEqual([
      [],
      [25],
      [],
      [25],
      [],
    ]);
  });

  it('hears no command in standby but the one that wakes it', () => {
    expect(running('0302 20 80 21').lit()).toEqual([25]);
  });

  it('wraps from the last address to the first, and reads its RAM back', () => {
    const { chip, lit } = running('0f8001');
    expect(lit()).toEqual([0, 127]);
    expect(chip.touched).toHaveLength(16);
    expect(chip.read(0x0f)).toBe(0x80);
  });

  it('dims in 16 steps, of which none is dark', () => {
    expect(['', 'e7', 'e0'].map((command) => running(command).chip.current)).toEqual([30, 15, 1.875]);
    expect(running('0001 e0').dutyAt(0)).toBe(255);
  });

  it.each([
    ['83', 500],
    ['85', 1000],
    ['87', 2000],
  ])('blinks after %s with a period of %i ms', (command, period) => {
    expect([period / 2 - 1, period / 2, period].map(running(`0001 ${command}`).dutyAt)).toEqual([
      255, 0, 255,
    ]);
  });

  it('loses ROW15 while that pin signals interrupts', () => {
    expect(running('01c0 a1').lit()).toEqual([14]);
  });
});

it.each([
  ['is31fl3731', '24ff', 'before a page was selected'],
  ['is31fl3731', 'fd08', 'page 8 is reserved'],
  ['is31fl3731', 'fd00 b30000', 'past the end of a frame'],
  ['is31fl3731', 'fd0b 24ff', 'no function register 0x24'],
  ['is31fl3731', 'fd0b 0108', 'reserved bits'],
  ['is31fl3731', 'fd0b 0701', 'reserved bits'],
  ['is31fl3731', 'fd0b 0508', 'a period of 0'],
  ['is31fl3741', 'fd01', 'while FEh was locked'],
  ['is31fl3741', `${page(1)} fd00`, 'while FEh was locked'],
  ['is31fl3741', page(5), 'page 5 is not allowed'],
  ['is31fl3741', `${page(0)} b30000`, '0xb4 on page 0'],
  ['is31fl3741', `${page(3)} aa0000`, '0xab on page 3'],
  ['is31fl3741', `${page(4)} 025500`, '0x03 on page 4'],
  ['is31fl3741', `${page(4)} 0288`, 'reserved bits'],
  ['is31fl3741', `${page(4)} 3601`, 'a PWM frequency that does not exist'],
  ['is31fl3741', `${page(4)} 3f00`, 'not the reset key'],
  ['ht16k33', 'fd0b', 'not a command'],
  ['ht16k33', '4000', 'not a command'],
  ['ht16k33', '2181', 'takes no data'],
  ['ht16k33', '89', 'reserved bits'],
] as const)('an %s refuses %s', (name, writes, message) => {
  expect(() => fed<EmulatedChip>(EMULATORS[name], writes)).toThrow(message);
  expect(() => fed<EmulatedChip>(EMULATORS[name], writes)).toThrow(ProtocolError);
});

it.each([
  ['is31fl3731', '', 0x00],
  ['is31fl3731', 'fd0b', 0xfd],
  ['is31fl3741', '', 0xfd],
  ['is31fl3741', page(4), 0x3f],
  ['ht16k33', '', 0x40],
] as const)('an %s, after "%s", refuses a read of register %i', (name, writes, register) => {
  expect(() => fed<EmulatedChip>(EMULATORS[name], writes).chip.read(register)).toThrow('cannot be read');
});

it.each(Object.entries(EMULATORS))('an %s that was left lit goes dark in a brown-out', (_, Emulated) => {
  const scrambled = Array.from({ length: 32 }, (_, scramble) =>
    fed<EmulatedChip>(Emulated, '', { scramble }),
  );
  const leftLit = scrambled.filter(({ lit }) => lit().length > 0);
  expect(leftLit.length).toBeGreaterThan(1);
  for (const { chip, feed, lit } of leftLit) {
    chip.brownOut();
    // The host cannot know, so what it goes on to send is no mistake.
    feed('b4ff');
    expect(lit()).toEqual([]);
  }
});
