import { readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import {
  type DisplayOptions,
  doctor,
  emulateChip,
  exportFirmware,
  loadDisplayFile,
  openDisplay,
  play,
  tune,
} from 'ledloom';
import { gradient, plasma, rain, text } from 'ledloom/effects';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Mcp2221 } from '../../src/bus/mcp2221/mcp2221.js';
import { ledloom, readTrace, replay, until } from '../support/command.js';
import { Mcp2221StandIn } from '../support/mcp2221-stand-in.js';
import { scratch, scratchFile } from '../support/scratch.js';
import { collect, playing, virtualDisplay } from '../support/virtual-display.js';

const loadNodeHid = vi.hoisted(() => vi.fn());
vi.mock('../../src/base/require.js', async (original) => {
  const real = await original<typeof import('../../src/base/require.js')>();
  return { ...real, requireNow: (id: string) => (id === 'node-hid' ? loadNodeHid() : real.requireNow(id)) };
});
vi.mock('node:fs/promises', async (original) => ({ ...(await original<object>()), readdir: vi.fn() }));

let chip = emulateChip('tm2673');
let bridge = new Mcp2221StandIn(new Map());

beforeEach(() => {
  chip = emulateChip('tm2673');
  bridge = new Mcp2221StandIn(new Map([[0x50, chip]]));
  loadNodeHid.mockImplementation(() => bridge.nodeHid);
  vi.mocked(readdir).mockRejectedValue(new Error('no such folder'));
});

afterEach(() => {
  vi.useRealTimers();
  expect(bridge.violations).toEqual([]);
});

async function open(options: DisplayOptions = {}) {
  const display = await openDisplay({ bus: 'mcp2221', refresh: 0, ...options });
  onTestFinished(() => display.close());
  return display;
}

async function openDriver(speed = 400_000) {
  const driver = await Mcp2221.open(speed);
  onTestFinished(() => driver.close());
  return driver;
}

async function gradientDuties() {
  const expected = await playing(gradient());
  expected.runTo(100);
  return expected.chip.duties();
}

const GREETING = Buffer.of(0xfe, 0x00);

describe('the driver', () => {
  it.each([47_000, 400_000])('sends a write of any length as one transfer, at %i Hz', async (speed) => {
    const received = collect(chip.writes$);
    vi.spyOn(chip, 'write').mockImplementation((bytes) => chip.writes$.next(Array.from(bytes)));
    const driver = await openDriver(speed);
    const writes = [1, 59, 60, 61, 120, 121, 352].map((length) =>
      Array.from({ length }, (_, at) => at % 251),
    );
    for (const bytes of writes) await driver.i2cWrite(0x50, bytes.length, Buffer.from(bytes));
    expect(received).toEqual(writes);
  });

  it('waits for the byte of a read', async () => {
    vi.spyOn(chip, 'read').mockImplementation((register) => register + 1);
    expect(await (await openDriver()).readByte(0x50, 0x41)).toBe(0x42);
  });

  it.each([
    ['a short write', (driver: Mcp2221) => driver.i2cWrite(0x51, 2, GREETING)],
    ['a long write', (driver: Mcp2221) => driver.i2cWrite(0x51, 193, Buffer.alloc(193))],
    ['a read', (driver: Mcp2221) => driver.readByte(0x51, 0)],
  ])('cancels %s after a NACK, and goes on', async (_what, transfer) => {
    const driver = await openDriver();
    await expect(transfer(driver)).rejects.toMatchObject({ code: 'ENXIO' });
    await driver.i2cWrite(0x50, 2, GREETING);
    expect(bridge).toMatchObject({ cancels: 1, lengths: [2] });
  });

  it('takes over from a program that was killed in mid-write', async () => {
    const killed = await bridge.nodeHid.HIDAsync.open('stand-in-0');
    await killed.write(Buffer.concat([Buffer.of(0, 0x90, 193, 0, 0xa0)], 65));
    await (await openDriver()).i2cWrite(0x50, 2, GREETING);
    expect(bridge).toMatchObject({ cancels: 1, lengths: [2], clock: 400_000, responses: [] });
  });

  it.each(['reads', 'writes'] as const)(
    'gives up on a bridge whose %s hang, and opens it afresh',
    async (how) => {
      const driver = await openDriver();
      vi.useFakeTimers();
      bridge.wedged = how;
      const failure = driver.i2cWrite(0x50, 2, GREETING).catch((error: unknown) => error);
      await vi.advanceTimersByTimeAsync(600);
      expect(await failure).toMatchObject({
        code: 'stuck',
        message: expect.stringContaining('does not respond'),
      });
      bridge.wedged = undefined;
      await driver.i2cWrite(0x50, 2, GREETING);
      expect(bridge).toMatchObject({ lengths: [2], openHandles: 1 });
    },
  );

  it('names a line that stays low, and works once it is free', async () => {
    const driver = await openDriver();
    bridge.isSdaLow = true;
    await expect(driver.i2cWrite(0x50, 2, GREETING)).rejects.toThrow('SDA stays low');
    bridge.isSdaLow = false;
    await driver.i2cWrite(0x50, 2, GREETING);
    expect(bridge.lengths).toEqual([2]);
  });
});

describe('a display on the bridge', () => {
  it('shows what the emulator shows, and lets go of the bridge when it closes', async () => {
    const display = await open();
    play(gradient(), display);
    const expected = await gradientDuties();
    await until(() => expect(chip.duties()).toEqual(expected));
    expect(display.buses).toMatchObject([{ bus: 1, name: 'the MCP2221', speed: 400_000, gap: 2000 }]);
    await display.close();
    expect([new Set(chip.duties()), bridge.openHandles]).toEqual([new Set([0]), 0]);
  });

  it.each([
    [{}, 400_000],
    [{ busSpeed: 100_000 }, 100_000],
    [{ buses: [{ bus: 'mcp2221', speed: 200_000 }] }, 200_000],
    [{ busSpeed: 1_000_000 }, 400_000],
    [{ busSpeed: 10_000 }, 47_000],
  ] as const)('with %j has a clock of %i Hz', async (options, speed) => {
    expect((await open(options)).buses[0].speed).toBe(speed);
    expect(bridge.clock).toBeLessThanOrEqual(speed);
    expect(bridge.clock).toBeGreaterThan(0.99 * speed);
  });

  it('comes back after the bridge was unplugged, with its clock and its picture', async () => {
    const display = await open({ refresh: 50 });
    const events = collect(display.events$);
    const expected = await gradientDuties();
    play(gradient(), display);
    await until(() => expect(chip.duties()).toEqual(expected));
    bridge.unplug();
    await until(() => expect(events).toHaveLength(1));
    bridge.isPluggedIn = true;
    await until(() => expect([events.length, chip.duties()]).toEqual([2, expected]));
    expect(events).toMatchObject([
      {
        error: {
          code: 'no-bus',
          message: expect.stringMatching(/tm2673 at 0x50 on the MCP2221.*plug it in/),
        },
      },
      { type: 'recovery' },
    ]);
    expect(bridge).toMatchObject({ clock: 400_000, openHandles: 1 });
  });

  it('is planned with fewer writes, which take the bridge less time', async () => {
    const driver = await openDriver();
    const cost = async (bus: 1 | 'mcp2221') => {
      const { display, runTo, transfers } = await virtualDisplay({ bus, emulate: true });
      await play(rain(), display, { fps: 30 }).ready;
      runTo(2000);
      const writes = transfers.filter(({ direction }) => direction === 'write');
      const began = bridge.time;
      for (const { bytes } of writes) await driver.i2cWrite(0x50, bytes.length, Buffer.from(bytes));
      return { writes: writes.length, time: bridge.time - began };
    };
    vi.spyOn(chip, 'write').mockReturnValue();
    const [usual, bridged] = [await cost(1), await cost('mcp2221')];
    expect(bridged.writes).toBeLessThan(usual.writes / 2);
    expect(bridged.time).toBeLessThan(usual.time);
  });

  it('is exported as if it had no bridge', async () => {
    const exported = async (bus: 1 | 'mcp2221') =>
      (await exportFirmware(text('Hi there'), { bus }, { duration: 1000 })).header;
    expect(await exported('mcp2221')).toEqual(await exported(1));
  });

  it('is examined by doctor, which finds an open LED and a missing chip', async () => {
    chip.openLeds.add(3);
    const tiles = [0, 1].map(
      (at) => ({ chip: 'tm2673', bus: 'mcp2221', address: 0x50 + at, x: 16 * at }) as const,
    );
    const { checks, badLeds } = await doctor({ tiles });
    expect(checks).toMatchObject([
      { subject: 'the MCP2221', message: 'It responds, and its clock is set to 400 kHz.' },
      { subject: 'tm2673 at 0x50 on the MCP2221', status: 'ok' },
      { subject: 'tm2673 at 0x51 on the MCP2221', code: 'no-answer' },
      { subject: 'tm2673 at 0x50 on the MCP2221', code: 'bad-leds' },
    ]);
    expect([badLeds.length, bridge.openHandles]).toEqual([1, 0]);
  });

  it('is measured by tune, which keeps its clock and advises none that it cannot make', async () => {
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => bridge.time);
    onTestFinished(() => clock.mockRestore());
    const tuning = await tune(plasma(), { bus: 'mcp2221' }, { duration: 200 });
    expect(tuning.buses).toMatchObject([{ measured: true, speed: 400_000 }]);
    expect(tuning.buses[0].gap).toBeGreaterThan(1000);
    expect(JSON.stringify(tuning)).not.toMatch(/1 MHz|1000000|core_freq/);
  });
});

describe('opening says what to do', () => {
  const fail = () => {
    throw new Error("Cannot find module 'node-hid'");
  };
  const two = [{ path: 'a' }, { path: 'b' }];

  it.each<[string, () => unknown, string, string]>([
    [
      'without node-hid',
      () => loadNodeHid.mockImplementation(fail),
      'module-missing',
      'npm install node-hid',
    ],
    ['without a bridge', () => bridge.unplug(), 'no-bus', 'No MCP2221 is plugged in'],
    [
      'without a chip',
      () => bridge.chips.clear(),
      'no-answer',
      'No answer from tm2673 at 0x50 on the MCP2221',
    ],
    [
      'with two bridges',
      () => vi.spyOn(bridge.nodeHid, 'devicesAsync').mockResolvedValue(two),
      'unsupported',
      'Unplug the others',
    ],
    [
      'when the kernel holds it',
      () => vi.mocked(readdir).mockResolvedValue(['0003:04D8:00DD.0001', 'bind'] as never),
      'in-use',
      '/dev/i2c-N',
    ],
    ['when another display has it', () => open(), 'in-use', 'Another ledloom'],
  ])('%s', async (_case, arrange, code, advice) => {
    await arrange();
    await expect(open()).rejects.toMatchObject({
      name: 'HardwareError',
      code,
      message: expect.stringContaining(advice),
    });
  });

  it.runIf(process.platform === 'linux')('without a udev rule, and opens once there is one', async () => {
    bridge.mayOpen = false;
    await expect(open()).rejects.toMatchObject({
      code: 'no-permission',
      message: expect.stringContaining('ATTRS{idProduct}=="00dd"'),
    });
    bridge.mayOpen = true;
    expect((await open()).buses).toHaveLength(1);
  });
});

describe('a display file', () => {
  const load = (tile: string) => loadDisplayFile(scratchFile('wall.yaml', `tiles:\n  - ${tile}`));

  it.each(['mcp2221', 'MCP2221A'])('names the bridge as %s', async (name) => {
    const display = await openDisplay(await load(`{ chip: tm2673, bus: ${name} }`));
    onTestFinished(() => display.close());
    expect(display.buses[0].name).toBe('the MCP2221');
  });

  it.each([
    ['{ chip: tm2673, bus: mcp2212 }', /wall.yaml:2: bus must be .*, or mcp2221, not "mcp2212"/],
    ['{ chip: tm2673, bus: -1 }', /wall.yaml:2: bus must be a whole number/],
    ['{ board: sense, bus: mcp2221 }', /only on the header of a Raspberry Pi/],
  ])('is refused with %s', async (tile, message) => {
    await expect(load(tile)).rejects.toThrow(message);
  });
});

describe('the command with --bus mcp2221', () => {
  async function run(...args: string[]) {
    const cwd = scratch();
    const outfile = join(cwd, 'preload.mjs');
    buildSync({
      entryPoints: ['test/support/mcp2221-preload.ts'],
      outfile,
      bundle: true,
      platform: 'node',
      format: 'esm',
      logLevel: 'error',
    });
    const result = await ledloom([...args, '--bus', 'mcp2221'], {
      cwd,
      env: { NODE_OPTIONS: `--import ${outfile}`, NODE_PATH: resolve('node_modules') },
    });
    const state = JSON.parse(readFileSync(join(cwd, 'bridge.json'), 'utf8'));
    expect(state).toMatchObject({ violations: [], openHandles: 0 });
    return { ...result, ...state, cwd };
  }

  it('plays at the given clock, and writes a trace with a bus number', async () => {
    const { code, stdout, stderr, clock, duties, cwd } = await run(
      ...'play --effect gradient --duration 100ms --keep --bus-speed 100000 --trace t.jsonl'.split(' '),
    );
    const trace = readTrace(join(cwd, 't.jsonl'));
    expect([code, clock, duties]).toEqual([0, 100_000, [...(await gradientDuties())]]);
    expect(stdout + stderr).toContain('the MCP2221 at 100 kHz');
    expect(new Set(trace.map(({ bus }) => bus))).toEqual(new Set([1]));
    expect([
      ...replay(
        'tm2673',
        trace.map(({ write }) => write),
      ).duties(),
    ]).toEqual(duties);
  });

  it('runs doctor', async () => {
    expect(await run('doctor')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('on the MCP2221: It answers.'),
    });
  });

  it('runs tune', async () => {
    const { stdout } = await run('tune', '--effect', 'plasma', '--duration', '100ms', '--json');
    expect(JSON.parse(stdout).buses).toMatchObject([{ name: 'the MCP2221', measured: true, speed: 400_000 }]);
  });
});
