import fc from 'fast-check';
import { InputError, openDisplay } from 'ledloom';
import { describe, expect, it } from 'vitest';
import { CHIP_NAMES } from '../../src/chips/catalogue.js';
import { drivenChip, hexes } from '../support/driven-chip.js';

describe.each(CHIP_NAMES)('a %s', (name) => {
  it('starts from any state without lighting an LED', () => {
    fc.assert(
      fc.property(fc.nat(), (scramble) => {
        const lit: number[] = [];
        const { startUp } = drivenChip(name, {
          emulator: { scramble },
          onWrite: (duties) => lit.push(duties.filter(Boolean).length),
        });
        // What another program left goes with the first command, which on some chips needs a page select or a wake-up.
        expect(new Set(lit.slice({ 0xfe: 2, 0xfd: 1, 0x21: 1 }[startUp[0][0]] ?? 0))).toEqual(new Set([0]));
      }),
      { numRuns: 15 },
    );
  });

  it('goes dark when shut down, and wakes with its picture', () => {
    const { show, send, driver, emulator, state } = drivenChip(name);
    show({ 3: 200 });
    send(driver.shutDown());
    expect(Math.max(...emulator.duties())).toBe(0);
    show({});
    expect(emulator.duties()).toEqual(state.duties);
  });

  it('shows no change during a refresh', () => {
    const pictures = new Set<string>();
    const { show, send, driver, state } = drivenChip(name, {
      onWrite: (duties) => pictures.add(duties.join()),
    });
    show(state.duties.map((_, led) => led * 7));
    pictures.clear();
    send(driver.refresh(state));
    expect([...pictures]).toEqual([state.duties.join()]);
  });
});

describe('the current', () => {
  it.each(['tm2673', 'tm2677', 'tm2666', 'tm2623', 'is31fl3733', 'is31fl3741'] as const)(
    'of a %s is about 10 mA unless set',
    (name) => {
      expect(Math.abs(drivenChip(name).emulator.current - 10)).toBeLessThan(0.4);
      expect(Math.abs(drivenChip(name, { options: { current: 25 } }).emulator.current - 25)).toBeLessThan(
        0.4,
      );
    },
  );

  it('follows an external resistor', () => {
    expect(drivenChip('tm2666', { options: { resistor: 2, current: 44.8 } }).emulator.current).toBeCloseTo(
      44.8,
    );
    expect(drivenChip('is31fl3737', { options: { resistor: 40, current: 21 } }).emulator.current).toBeCloseTo(
      20.92,
      1,
    );
    expect(drivenChip('tm1931', { options: { resistor: 3.3 } }).emulator.current).toBeCloseTo(23.05, 1);
  });
});

describe('start-up sets the bits that the datasheet gives for', () => {
  it.each([
    ['tm2673', { current: 42.15 }, '01ff'],
    ['tm2673', { pullUp: 0.5 }, '0f01'],
    ['tm2673', { pullDown: 8 }, '1005'],
    ['tm2673', { sync: 'master' }, '0041'],
    ['tm2677', { sync: 'follower' }, '0081'],
    ['tm2677', { interrupts: { open: true, autoClear: true } }, 'f009'],
    ['tm2666', { current: 7.5 }, '6c'],
    ['tm2666', { current: 12 }, '64'],
    ['tm2666', { resistor: 2, current: 20 }, '66'],
    ['tm2666', { rows: 5 }, '44'],
    ['tm2666', { scanRate: 3200, deghost: false }, '8e'],
    ['tm2666', { deadTime: 1, thermalShutdown: false }, '5a'],
    ['tm2666', { thermalDerating: false }, '51'],
    ['tm2623', { current: 7.5 }, 'f021'],
    ['tm2623', { current: 14.2 }, 'f00a'],
    ['is31fl3731', {}, 'c210'],
    ['is31fl3731', { deghost: false }, 'c200'],
    ['is31fl3741', { pull: 8 }, '0255'],
    ['is31fl3741', { pwmRate: 900 }, '360b'],
    ['ht16k33', {}, 'a0'],
    ['tm2623', { rows: 3 }, 'f110'],
    ['tm2623', { rowTime: 36, deadTime: 17, deghost: false }, 'f23b'],
  ] as const)('%s %o', (name, options, write) => {
    expect(hexes(drivenChip(name, { options }).startUp)).toContain(write);
  });

  it('the sleep of a tm2666, at shutdown', () => {
    expect(drivenChip('tm2666').driver.shutDown().writes.at(-1)![0] & 0xf1).toBe(0x61);
    expect(hexes(drivenChip('tm2666', { options: { sleep: false } }).driver.shutDown().writes)).toEqual([
      '81',
    ]);
  });
});

it.each([
  [{ chip: 'tm2673', address: 0xa0 }, 'it takes 0x50 to 0x5f. That looks like an 8-bit address: write 0x50.'],
  [{ chip: 'tm2677', address: 0x51 }, 'it takes 0x50, 0x55, 0x5a or 0x5f.'],
  [{ chip: 'tm2666', address: 0x78 }, 'write 0x3c'],
  [{ chip: 'tm2623', address: 40 }, 'For hexadecimal, write 0x40.'],
  [{ chip: 'tm2673', current: 50 }, 'from 2.625 to 42.15 mA'],
  [{ chip: 'tm2623', current: 2 }, 'lower the brightness'],
  [{ chip: 'tm1931', current: 10 }, 'the resistor on R_EXT sets its current'],
  [{ chip: 'tm2666', resistor: 0.5 }, '2 or more'],
  [{ chip: 'tm2666', scanRate: 500 }, '400, 800, 1600 or 3200'],
  [{ chip: 'tm2666', rows: 10 }, 'from 1 to 9'],
  [{ chip: 'tm2623', sync: 'master' }, 'tm2623 has no option "sync"'],
  [{ chip: 'is31fl3731', current: 10 }, 'the resistor on R_EXT sets its current'],
  [{ chip: 'is31fl3741', current: 60 }, 'to 37.9'],
  [{ chip: 'ht16k33', whiteBalance: [1, 0.5, 1] }, 'only on or off'],
  [{ chip: 'tm2763' }, 'Did you mean'],
])('%o is refused, with what the chip takes', async (options, message) => {
  await expect(openDisplay(options)).rejects.toThrow(message);
  await expect(openDisplay(options)).rejects.toBeInstanceOf(InputError);
});
