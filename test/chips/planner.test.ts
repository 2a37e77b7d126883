import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type CostModel, DEFAULT_COST, transferTime, writesTime } from '../../src/bus/cost.js';
import { CHIP_NAMES } from '../../src/chips/catalogue.js';
import { drivenChip, hexes } from '../support/driven-chip.js';

const costs = fc.record({
  speed: fc.constantFrom(100_000, 400_000, 1_000_000),
  gap: fc.constantFrom(0, 20, 50, 200, 1000),
  maxWrite: fc.constantFrom(Infinity, Infinity, 2, 3, 5, 9, 33),
});

/** A few LEDs, near one another as often as not. */
function someLeds(count: number) {
  const near = fc
    .tuple(fc.nat(count - 1), fc.array(fc.nat(24), { minLength: 1, maxLength: 7 }))
    .map(([base, offsets]) => offsets.map((offset) => (base + offset) % count));
  return fc
    .oneof(near, fc.array(fc.nat(count - 1), { minLength: 1, maxLength: 7 }))
    .map((leds) => [...new Set(leds)].sort((a, b) => a - b));
}

function setTo(leds: number[], duty: number) {
  return Object.fromEntries(leds.map((led) => [led, duty]));
}

/** Tries every set of transfers, of any start and length, that reaches all of `addresses`. */
function bruteForce(addresses: number[], size: number, cost: CostModel, wraps = false) {
  const everything = 2 ** addresses.length - 1;
  const oneTransfer = new Array(everything + 1).fill(Infinity);
  for (let first = 0; first < size; first++) {
    let reached = 0;
    for (let length = 1; length < cost.maxWrite && length <= (wraps ? size : size - first); length++) {
      const index = addresses.indexOf((first + length - 1) % size);
      if (index >= 0) reached |= 1 << index;
      oneTransfer[reached] = Math.min(oneTransfer[reached], transferTime(1 + length, cost));
    }
  }
  const best = [0, ...new Array(everything).fill(Infinity)];
  for (let done = 0; done < everything; done++) {
    oneTransfer.forEach((time, more) => (best[done | more] = Math.min(best[done | more], best[done] + time)));
  }
  return best[everything];
}

type Held = { ads: number; high: number; low: number };

function afterCommand(held: Held, command: number): Held {
  if (command >> 4 === 0x6) return { ...held, ads: (command >> 2) & 1 };
  if (command >> 4 === 0xc) return { ...held, high: command & 15 };
  return command >> 4 === 0xe ? { ...held, low: command & 15 } : held;
}

/** Tries every TM2666 command, alone or before data, that takes the changed addresses from low to high. */
function bruteForceHeld(addresses: number[], rows: number, start: Held, cost: CostModel) {
  const commands = [0x60, 0x64, ...[...Array(rows).keys()].map((high) => 0xc0 | high)];
  commands.push(...[...Array(16).keys()].map((low) => 0xe0 | low));
  const best = new Map<string, number>();
  const queue = [{ done: 0, held: start, time: 0 }];
  let cheapest = Infinity;
  const visit = (done: number, held: Held, time: number) => {
    const key = [done, held.ads, held.high, held.low].join();
    if (done === addresses.length) cheapest = Math.min(cheapest, time);
    else if (time < (best.get(key) ?? Infinity) - 1e-9)
      queue.push((best.set(key, time), { done, held, time }));
  };
  for (const { done, held: before, time } of queue) {
    for (const held of commands.map((command) => afterCommand(before, command))) {
      visit(done, held, time + transferTime(1, cost));
      const first = held.ads ? held.high * 16 + held.low : 0;
      if (!(first <= addresses[done])) continue;
      for (let last = done; addresses[last] - first + 2 <= cost.maxWrite; last++) {
        visit(last + 1, held, time + transferTime(addresses[last] - first + 2, cost));
      }
    }
  }
  return cheapest;
}

describe('brute force finds nothing cheaper', () => {
  it.each([
    ['tm2673', 192, (led: number) => led, 192, false],
    ['tm2677', 144, (led: number) => Math.floor(led / 6) * 8 + (led % 6), 190, false],
    ['tm2623', 64, (led: number) => led, 64, true],
    ['is31fl3731', 144, (led: number) => led, 144, false],
    ['is31fl3741', 30, (led: number) => led, 180, false],
  ] as const)('on a %s', (name, count, addressOf, size, wraps) => {
    fc.assert(
      fc.property(costs, someLeds(count), (cost, leds) => {
        const { show, state } = drivenChip(name, { cost });
        // Into the frame on show, on a chip that has several; and with its page selected.
        state.isPartial = true;
        show(new Uint8Array(count).fill(1));
        const time = writesTime(show(setTo(leds, 9)), cost);
        expect(time).toBeCloseTo(bruteForce(leds.map(addressOf), size, cost, wraps), 6);
      }),
      { numRuns: 200 },
    );
  });

  it('on a ht16k33, which takes eight LEDs in a byte', () => {
    fc.assert(
      fc.property(costs, someLeds(16), (cost, bytes) => {
        const leds = bytes.map((byte) => 8 * byte + (byte % 8));
        const time = writesTime(drivenChip('ht16k33', { cost }).show(setTo(leds, 255)), cost);
        expect(time).toBeCloseTo(bruteForce(bytes, 16, cost, true), 6);
      }),
      { numRuns: 200 },
    );
  });

  it('on a tm1931, which has to reach its latch', () => {
    fc.assert(
      fc.property(costs, someLeds(18), (cost, leds) => {
        const time = writesTime(drivenChip('tm1931', { cost }).show(setTo(leds, 9)), cost);
        expect(time).toBeCloseTo(bruteForce([...leds.map((led) => led + 1), 0x16], 0x17, cost), 6);
      }),
      { numRuns: 200 },
    );
  });

  it('on a tm2666, among plans in the order of the addresses', () => {
    fc.assert(
      fc.property(costs, someLeds(64), someLeds(64), (cost, earlier, leds) => {
        const { show, startUp } = drivenChip('tm2666', { cost, options: { rows: 4 } });
        const commands = [...startUp, ...show(setTo(earlier, 1))].map(([command]) => command);
        const held = commands.reduce(afterCommand, { ads: NaN, high: NaN, low: NaN });
        expect(writesTime(show(setTo(leds, 9)), cost)).toBeLessThanOrEqual(
          bruteForceHeld(leds, 4, held, cost) + 1e-6,
        );
      }),
      { numRuns: 150 },
    );
  });
});

describe.each(CHIP_NAMES)('a %s', (name) => {
  const changes = fc.array(fc.tuple(fc.nat(350), fc.constantFrom(0, 0, 255, 255, 7, 130)), {
    maxLength: 120,
    size: 'max',
  });

  it('ends up with each wanted picture, within the write limit, and sends nothing for the same again', () => {
    const frames = fc.array(changes, { maxLength: 10 });
    fc.assert(
      fc.property(costs, fc.nat(), frames, (cost, scramble, frames) => {
        const { show, state, emulator, startUp } = drivenChip(name, { cost, emulator: { scramble } });
        const writes = [...startUp];
        for (const frame of frames) {
          writes.push(
            ...show(Object.fromEntries(frame.map(([led, duty]) => [led % state.duties.length, duty]))),
          );
          expect(emulator.duties()).toEqual(state.duties);
          expect(show({})).toEqual([]);
        }
        expect(Math.max(...writes.map(({ length }) => length))).toBeLessThanOrEqual(cost.maxWrite);
      }),
      { numRuns: 40 },
    );
  });

  it('gets every LED in every full frame, whatever auto-increment does to its address', () => {
    fc.assert(
      fc.property(costs, fc.boolean(), (cost, addressAdvances) => {
        const { show, state, emulator } = drivenChip(name, {
          cost,
          fullFrames: true,
          emulator: { addressAdvances },
        });
        show(state.duties.map((_, led) => led + 1));
        expect(emulator.duties()).toEqual(state.duties);
        expect(show({}).reduce((bytes, { length }) => bytes + length - 1, 0)).toBeGreaterThanOrEqual(
          state.duties.length / (name === 'ht16k33' ? 8 : 1),
        );
        expect(emulator.duties()).toEqual(state.duties);
      }),
      { numRuns: 20 },
    );
  });
});

describe('a plan', () => {
  it('costs nine clocks a byte, two more, and the gap', () => {
    expect(transferTime(2, DEFAULT_COST)).toBe(122.5);
  });

  it('bridges a gap of four bytes but not one of five, and stays on its page', () => {
    expect(hexes(drivenChip('tm2673').show({ 0: 1, 5: 2 }))).toEqual(['00010000000002']);
    expect(hexes(drivenChip('tm2673').show({ 0: 1, 6: 2 }))).toEqual(['0001', '0602']);
  });

  it("crosses a TM2677's holes with zeros", () => {
    expect(hexes(drivenChip('tm2677').show({ 5: 1, 6: 2 }))).toEqual(['0501000002']);
  });

  it("uses a TM2623's wrap, after its last scanned row", () => {
    expect(hexes(drivenChip('tm2623').show({ 0: 1, 63: 2 }))).toEqual(['3f0201']);
    expect(hexes(drivenChip('tm2623', { options: { rows: 3 } }).show({ 0: 1, 23: 2 }))).toEqual(['170201']);
  });

  it('sends a TM2666 only the address nibble that changes', () => {
    const { show } = drivenChip('tm2666');
    show({ 0x35: 1 });
    expect(hexes(show({ 0x39: 2 }))).toEqual(['e902']);
    expect(hexes(show({ 0x79: 3 }))).toEqual(['c703']);
  });

  it('takes the runs of a TM2666 out of order when that saves a command', () => {
    const { show } = drivenChip('tm2666');
    show({ 0x40: 1 });
    expect(hexes(show({ 0x19: 2, 0x49: 3 }))).toEqual(['e903', 'c102']);
  });

  it('lets a TM2666 run from 00h bring the nibble for the next', () => {
    const { show } = drivenChip('tm2666');
    expect(hexes(show({ 0x00: 1, 0x4b: 2 }))).toEqual(['c401', '64', 'eb02']);
  });

  it("runs on to a TM1931's latch, and stops short of its reset", () => {
    expect(hexes(drivenChip('tm1931').show({ 17: 9 }))).toEqual(['12093f3f3f00']);
    expect(hexes(drivenChip('tm1931').show({ 0: 9 }))).toEqual(['0109', '1600']);
  });
});
