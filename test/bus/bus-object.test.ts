import {
  type BusObject,
  type DisplayOptions,
  type EmulatedChip,
  doctor,
  emulateChip,
  openDisplay,
  play,
  tune,
} from 'ledloom';
import { breathe, gradient, plasma } from 'ledloom/effects';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { wrapBus } from '../../src/bus/wrap-bus.js';
import { until } from '../support/command.js';
import { JETSON } from '../support/memories.js';
import { collect, playing } from '../support/virtual-display.js';

const errno = (code: string) => Object.assign(new Error(code), { code });

/** A synchronous bus with TM2673s at some addresses. */
function busWith(...addresses: number[]) {
  const chips = new Map(addresses.map((address) => [address, emulateChip('tm2673')]));
  const chipAt = (address: number): EmulatedChip => {
    const chip = chips.get(address);
    if (!chip?.connected) throw errno('EREMOTEIO');
    return chip;
  };
  return {
    chips,
    chip: chips.get(addresses[0])!,
    i2cWrite: (address: number, length: number, buffer: Buffer) =>
      chipAt(address).write(buffer.subarray(0, length)),
    readByte: (address: number, register: number) => chipAt(address).read(register),
    close: vi.fn(),
  };
}

/** The same with promises and with methods that need `this`, as in i2c-bus. */
class PromiseBus implements BusObject {
  mostAtOnce = 0;
  private atOnce = 0;

  constructor(private readonly inner: BusObject) {}

  async i2cWrite(address: number, length: number, buffer: Buffer) {
    await this.wait();
    this.inner.i2cWrite(address, length, buffer);
    return { bytesWritten: length, buffer };
  }

  async readByte(address: number, register: number) {
    await this.wait();
    return this.inner.readByte(address, register);
  }

  private async wait() {
    this.atOnce++;
    this.mostAtOnce = Math.max(this.mostAtOnce, this.atOnce);
    await new Promise(setImmediate);
    this.atOnce--;
  }
}

async function open(options: DisplayOptions) {
  const display = await openDisplay(options);
  onTestFinished(() => display.close());
  return display;
}

describe.each([
  ['synchronous', (bus: BusObject) => bus],
  ['asynchronous', (bus: BusObject) => new PromiseBus(bus)],
])('a %s bus object', (_kind, wrap) => {
  it('shows the picture, restores it after an outage, and is left open', async () => {
    const bus = busWith(0x50);
    const expected = await playing(gradient());
    expected.runTo(100);
    const display = await open({ bus: wrap(bus), refresh: 50 });
    const events = collect(display.events$);
    play(gradient(), display);
    await until(() => expect(bus.chip.duties()).toEqual(expected.chip.duties()));
    bus.chip.connected = false;
    await until(() => expect(events).toMatchObject([{ error: { code: 'no-answer' } }]));
    bus.chip.brownOut();
    bus.chip.connected = true;
    await until(() =>
      expect([events.at(-1)?.type, bus.chip.duties()]).toEqual(['recovery', expected.chip.duties()]),
    );
    await display.close();
    expect(new Set(bus.chip.duties())).toEqual(new Set([0]));
    expect(bus.close).not.toHaveBeenCalled();
  });

  it('hands a breath to the chip', async () => {
    const bus = busWith(0x50);
    play(breathe(), await open({ bus: wrap(bus) }));
    await until(() => expect(bus.chip.breathingLeds()).toHaveLength(192));
  });

  it('stores nothing in an EEPROM', async () => {
    const i2cWrite = vi.fn();
    const bus = wrap({ i2cWrite, readByte: (_address, register) => JETSON[register] });
    await expect(open({ bus })).rejects.toMatchObject({
      code: 'wrong-device',
      message: expect.stringMatching(/0x50 on your bus 1 .*Jetson/),
    });
    expect(i2cWrite).not.toHaveBeenCalled();
  });

  it('is examined by doctor', async () => {
    const bus = busWith(0x50);
    bus.chip.shortedLeds.add(17);
    const { checks, badLeds } = await doctor({ bus: wrap(bus) });
    expect(checks.map(({ subject, status }) => `${status} ${subject}`)).toEqual([
      'note your bus 1',
      'ok tm2673 at 0x50 on your bus 1',
      'fault tm2673 at 0x50 on your bus 1',
    ]);
    expect(badLeds).toMatchObject([{ fault: 'short', x: 1, y: 1 }]);
  });

  it('is measured by tune', async () => {
    const bus = busWith(0x50);
    let time = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => time);
    onTestFinished(() => clock.mockRestore());
    const i2cWrite = (address: number, length: number, buffer: Buffer) => {
      time += (9 * length + 11) / 100 + 0.3;
      bus.i2cWrite(address, length, buffer);
    };
    const { buses } = await tune(plasma(), { bus: wrap({ ...bus, i2cWrite }) }, { duration: 100 });
    expect(buses).toMatchObject([{ bus: 1, measured: true, speed: 100_000, gap: 300 }]);
  });
});

it('tiles with the same object share a bus, beside other objects and numbered buses', async () => {
  const [shared, other] = [busWith(0x50, 0x51), busWith(0x50)];
  const bus = new PromiseBus(shared);
  const tiles = [
    { chip: 'tm2673', bus },
    { chip: 'tm2673', bus, address: 0x51, x: 16 },
    { chip: 'tm2673', bus: other, x: 32 },
    { chip: 'tm2673', x: 48 },
  ] as const;
  const display = await open({ tiles, buses: [{ bus: other, speed: 100_000 }] });
  play(plasma(), display);
  for (const chip of [...shared.chips.values(), other.chip])
    await until(() => expect(Math.max(...chip.duties())).toBeGreaterThan(0));
  expect(display.buses.map(({ bus, emulated, speed }) => [bus, emulated, speed])).toEqual([
    [1, false, 400_000],
    [2, false, 100_000],
    [3, true, 400_000],
  ]);
  expect(bus.mostAtOnce).toBe(1);

  const mixed = await open({ tiles: [...tiles, { chip: 'tm2673', bus: 1, x: 64 }], emulate: true });
  expect(mixed.chips.map(({ bus }) => bus)).toEqual([2, 2, 3, 4, 1]);
});

it('a grid and a board take a bus object', async () => {
  const grid = await open({ chip: 'tm2673', grid: { columns: 2, buses: [busWith(0x50), busWith(0x50)] } });
  const board = await open({
    board: 'pimoroni-scroll-phat-hd',
    bus: { i2cWrite: vi.fn(), readByte: () => 0 },
  });
  expect([...grid.buses, ...board.buses].map(({ name }) => name)).toEqual([
    'your bus 1',
    'your bus 2',
    'your bus 1',
  ]);
});

describe('a failed transfer', () => {
  const throwing = (thrown: unknown) => () => {
    throw thrown;
  };

  it.each([
    [throwing(errno('ENXIO')), 'no-answer', 'ENXIO'],
    [
      throwing(Object.assign(new Error('Remote I/O error'), { errno: 121, code: '' })),
      'no-answer',
      'Remote I/O',
    ],
    [throwing(errno('ENOENT')), 'no-bus', 'ENOENT'],
    [throwing(errno('EACCES')), 'no-permission', 'EACCES'],
    [throwing(errno('EINVAL')), 'unsupported', 'EINVAL'],
    [() => Promise.reject(new Error('the port is closed')), 'transfer-failed', 'the port is closed'],
    [throwing('nope'), 'transfer-failed', 'nope'],
    [throwing(undefined), 'transfer-failed', 'undefined'],
    [() => ({ bytesWritten: 0 }), 'transfer-failed', '0 of'],
  ])('names the chip and the cause (%#)', async (i2cWrite, code, cause) => {
    const error = await open({ chip: 'tm2666', bus: { i2cWrite, readByte: () => 0 } }).catch(
      (thrown) => thrown,
    );
    expect(error).toMatchObject({ name: 'HardwareError', code });
    expect(error.message).toMatch(new RegExp(`tm2666 at 0x\\w+ on your bus 1.*${cause}`));
    expect(error.message).not.toContain('/dev/');
  });

  it('is not repeated to an address that i2c-bus could not claim', async () => {
    const i2cWrite = vi.fn().mockRejectedValueOnce(Object.assign(errno('EBUSY'), { syscall: 'setAddr' }));
    const bus = wrapBus({ i2cWrite, readByte: () => 0 }, { name: 'your bus 1', speed: 400_000 });
    const write = () => bus.write({ name: 'tm2673', address: 0x50, flags: '' }, [Uint8Array.of(0)]);
    await expect(write()).rejects.toMatchObject({ code: 'address-busy' });
    await expect(write()).rejects.toMatchObject({ code: 'address-busy' });
    expect(i2cWrite).toHaveBeenCalledOnce();
  });

  it('is a read that gives no byte', async () => {
    const bus = { i2cWrite: vi.fn(), readByte: vi.fn() };
    await expect(open({ bus })).rejects.toMatchObject({
      cause: { message: expect.stringContaining('not a byte') },
    });
  });

  it('is a finding of doctor if it never returns', async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const diagnosis = doctor({ bus: { i2cWrite: vi.fn(), readByte: () => new Promise(() => undefined) } });
    await vi.advanceTimersByTimeAsync(6000);
    expect((await diagnosis).checks.at(-1)).toMatchObject({ code: 'stuck' });
  });
});

it.each([
  [Promise.resolve(busWith(0x50)), 'is a promise. Await it first'],
  [{ ...busWith(0x50), promisifiedBus: vi.fn() }, 'has the callback API of i2c-bus'],
  [{ i2cWrite: vi.fn() }, 'lacks readByte.'],
  [{}, 'lacks i2cWrite and readByte.'],
])('what is no bus object is refused (%#)', async (bus, problem) => {
  await expect(open({ bus } as DisplayOptions)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(`tm2673 bus ${problem}`),
  });
});
