import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DeviceGuard } from '../../src/display/sending/device-guard.js';
import { layOut } from '../../src/display/layout.js';
import { JETSON, MEMORIES, memoryWith } from '../support/memories.js';

type Answer = (register: number) => number;

const [tm2673, tm1931] = ['tm2673', 'tm1931'].map((chip) => layOut({ chip, bus: 1 }).tiles[0]);

function refuse(): never {
  throw new Error('NACK');
}

/** The guard's refusal of a device, if any, and what it asked of it. */
async function checked(answer: Answer, chip = tm2673, write = () => undefined) {
  const [reads, writes]: [number[], Uint8Array[]] = [[], []];
  const refusal = await new DeviceGuard(chip, () => 0)
    .check({
      read: async (register) => (reads.push(register), answer(register)),
      write: async (bytes) => (writes.push(bytes), write()),
    })
    .catch(({ message }) => message);
  return { refusal, reads, stored: writes.filter(({ length }) => length > 1) };
}

describe.each([tm2673, tm1931])('in place of a $name', (chip) => {
  it.each(MEMORIES)('the EEPROM of %s is refused', async (_name, words, bytes) => {
    const { refusal, reads, stored } = await checked((register) => bytes[register], chip);
    expect([refusal, reads.includes(0x11), stored]).toEqual([expect.stringContaining(words), false, []]);
  });
});

it('one spoilt read does not let an EEPROM pass', async () => {
  for (let spoilt = 0; spoilt < 8; spoilt++) {
    let count = 0;
    const { refusal } = await checked((register) => (count++ === spoilt ? refuse() : JETSON[register]));
    expect(refusal).toBeDefined();
  }
});

it('a chip that refuses reads passes, and an empty address does not', async () => {
  expect((await checked(refuse, tm1931)).refusal).toBeUndefined();
  expect((await checked(refuse, tm1931, refuse)).refusal).toBe('NACK');
});

it('an EEPROM that gives its next byte for any register is refused, wherever its pointer is', async () => {
  const hat = Buffer.alloc(4096, 0xff);
  hat.set(memoryWith({ 0: 'R-Pi', 4: [1, 0, 2, 0, 0x70], 42: 'ExampleRelays' }).subarray(0, 112));
  for (let start = 0; start < 120; start++) {
    let pointer = start;
    const { refusal } = await checked(() => hat[pointer++]);
    expect([start, refusal]).toEqual([start, expect.stringContaining('EEPROM')]);
  }
});

describe('a chip passes', () => {
  const level = fc.nat(255);
  const drawn = (levelAt: (x: number, y: number) => number) =>
    Uint8Array.from({ length: 192 }, (_, led) => Math.max(0, Math.min(255, levelAt(led % 16, led >> 4))));
  const noise = fc.uint8Array({ minLength: 192, maxLength: 192 });
  const slope = fc.integer({ min: -24, max: 24 });
  const fills = fc.oneof(
    noise,
    fc.tuple(noise, level, level).map(([bytes, a, b]) => bytes.map((byte) => a + ((b - a) * byte) / 255)),
    fc
      .tuple(noise, fc.array(level, { minLength: 1, maxLength: 5 }))
      .map(([bytes, palette]) => bytes.map((byte) => palette[byte % palette.length])),
    fc
      .tuple(level, slope, slope)
      .map(([base, across, down]) => drawn((x, y) => base + across * x + down * y)),
    fc
      .tuple(level, fc.nat(80), slope, slope)
      .map(([base, swing, across, down]) =>
        drawn((x, y) => base + swing * Math.sin((across * x + down * y) / 9)),
      ),
  );
  const cropped = fc
    .tuple(fills, fc.nat(4), fc.nat(4), fc.nat(11), fc.integer({ min: 1, max: 12 }))
    .map(([fill, left, right, top, rows]) =>
      drawn((x, y) => (x >= left && x < 16 - right && y >= top && y < top + rows ? fill[16 * y + x] : 0)),
    );
  /** The registers of each page, by their count and the bits that they have. */
  const PAGES = [
    [0x48, 0xff],
    [0xc0, 0xff],
    [0xc0, 0x03],
    [0x11, 0xff],
  ];
  /** No datasheet says what a register that is missing or write-only gives. */
  const elsewhere = fc.constantFrom<Answer>(
    () => 0,
    () => 0xff,
    (register) => register,
    refuse,
  );

  it('with any picture left in it, on any page, whether that reads back or not, and 11h is never read', async () => {
    const chips = fc.record({
      picture: fc.oneof(fills, cropped),
      page: fc.constantFrom(1, 1, 1, 0, 2, 3),
      readsBack: fc.constantFrom(true, true, true, false),
      other: elsewhere,
      lock: fc.constantFrom(0, 0xc5),
      status: fc.nat(31),
    });
    await fc.assert(
      fc.asyncProperty(chips, async ({ picture, page, readsBack, other, lock, status }) => {
        const [size, bits] = PAGES[page];
        const { refusal, reads, stored } = await checked((register) => {
          if (register === 0xfe) return lock;
          if (register === 0xf1) return status;
          return readsBack && register < size ? picture[register] & bits : other(register);
        });
        expect([refusal, reads.includes(0x11), stored]).toEqual([undefined, false, []]);
      }),
      { numRuns: Number(process.env.RUNS ?? 2000) },
    );
  });

  it.each([
    ["a bar of six LEDs, which is EDID's header", [0, 255, 255, 255, 255, 255, 255, 0]],
    ['a ramp through the alphabet', Array.from({ length: 80 }, (_, led) => 0x2d + led)],
    ['a grey that is a letter', new Array(96).fill(0x41)],
  ])('with %s', async (_name, picture) => {
    expect((await checked((register) => picture[register] ?? 0)).refusal).toBeUndefined();
  });
});
