import { join } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { CAT, ledloom, readTrace, replay, startLedloom, startNode, until } from '../support/command.js';
import { FIVE_CHIPS } from '../support/virtual-display.js';
import { busWith } from '../support/real-bus.js';
import { scratch } from '../support/scratch.js';
import type { StandInBus } from '../support/stand-in.js';

const ADDRESSES = { tm2673: 0x50, tm2677: 0x50, tm2666: 0x3c, tm2623: 0x40, tm1931: 0x54 };
const STILL = ['--effect', 'gradient'];

/** What `render` leaves on the LEDs. */
async function rendered(chip, ...args: string[]) {
  const trace = join(scratch(), 'trace.jsonl');
  await ledloom(['render', '--chip', chip, '--trace', trace, ...args]);
  return replay(
    chip,
    readTrace(trace).map(({ write }) => write),
  ).duties();
}

describe.runIf(inject('hasStandIn'))('through i2c-bus', () => {
  it('a GIF reaches a TM2666 as the bytes of its trace', async () => {
    const bus = busWith({ chips: [0x3c] });
    const trace = join(scratch(), 'trace.jsonl');
    const { code } = await bus.play(
      CAT,
      '--chip',
      'tm2666',
      '--duration',
      '50ms',
      '--keep',
      '--trace',
      trace,
    );
    expect(code).toBe(0);
    expect(bus.written().map((bytes) => bytes.toString('hex'))).toEqual(
      readTrace(trace).map(({ write }) => write),
    );
    expect(replay('tm2666', bus.written(0x3c)).duties()).toEqual(
      await rendered('tm2666', CAT, '--duration', '50ms'),
    );
  });

  it.each([
    ['SIGINT', [], 0],
    ['SIGTERM', [], 0],
    ['SIGQUIT', [], 0],
    ['SIGINT', ['--keep'], 255],
  ] as const)('%s with %j leaves duty %i', async (signal, flags, duty) => {
    const bus = busWith();
    const player = bus.start('--effect', 'solid', ...flags);
    await player.says('/dev/i2c-');
    expect((await player.stop(signal)).code).toBe(0);
    expect(new Set(replay('tm2673', bus.written()).duties())).toEqual(new Set([duty]));
  });

  it('a bad image is refused before any transfer', async () => {
    const bus = busWith();
    expect([(await bus.play('package.json.gif')).code, bus.log]).toEqual([2, []]);
  });

  describe('a fault gets its own line with the fix, and exit code 1', () => {
    it.each([
      ['no I2C', { openErrno: 2 }, 'Enable I2C'],
      ['no permission', { openErrno: 13 }, 'usermod -aG i2c'],
      ['no answer', { chips: [] }, 'No answer from tm2673 at 0x50'],
      ['an adapter that cannot write', { abilities: 'none' }, 'neither I2C nor SMBus'],
    ] as const)('%s', async (_name, setup, message) => {
      expect(await busWith(setup).play(...STILL)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(`^ledloom: .*${message}.*\n$`),
      });
    });

    it('an address that a kernel driver holds, with nothing written anywhere', async () => {
      const bus = busWith();
      bus.giveToKernelDriver(0x50);
      expect(await bus.play(...STILL)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('A kernel driver holds 0x50'),
      });
      expect(bus.log).toEqual([]);
    });

    it('a module that is not built', async () => {
      const bus = busWith();
      const env = { ...bus.env, NODE_OPTIONS: '--no-addons' };
      expect(await ledloom(['play', ...STILL, '--bus', String(bus.number)], { env })).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('npm rebuild i2c-bus'),
      });
    });
  });

  it('a system clock too fast for the chip is refused', async () => {
    const { stderr } = await busWith({ chips: [0x40], statedClock: 1e6 }).play('--chip', 'tm2623');
    expect(stderr).toContain('takes at most 400 kHz');
  });

  it.each([
    ['a CP2112', { name: 'CP2112 SMBus Bridge', maxWrite: 61 }, 61],
    ['an MCP2221', { name: 'MCP2221 usb-i2c bridge', maxWrite: 60 }, 60],
    ['an unstated write limit', { maxWrite: 20 }, 16],
    ['SMBus block writes', { abilities: 'smbus-block' }, 33],
    ['SMBus byte writes', { abilities: 'smbus-byte' }, 2],
  ] as const)('an adapter with %s works by itself', async (_name, setup, longest) => {
    const bus = busWith(setup);
    expect((await bus.play('--effect', 'solid', '--duration', '0', '--keep')).code).toBe(0);
    expect(Math.max(...bus.written().map(({ length }) => length))).toBe(longest);
    expect(new Set(replay('tm2673', bus.written()).duties())).toEqual(new Set([255]));
  });

  it('a second ledloom on the chip is refused, and a crashed one leaves no lock', async () => {
    const bus = busWith({ chips: [0x50, 0x51] });
    const first = bus.start(...STILL);
    await first.says('/dev/i2c-');
    expect(await bus.play(...STILL)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Another ledloom is already driving'),
    });
    expect((await bus.play(...STILL, '--chip', 'tm2673@0x51', '--duration', '0')).code).toBe(0);
    await first.stop('SIGKILL');
    expect((await bus.play(...STILL, '--duration', '0')).code).toBe(0);
  });

  it.each(FIVE_CHIPS)('a %s on a saturated bus converges after half-sent transfers', async (chip) => {
    const scene = 'sequence: [{ effect: plasma, duration: 400ms }, { effect: gradient }]';
    const file = join(scratch({ 'scene.yaml': scene }), 'scene.yaml');
    const bus = busWith({ chips: [ADDRESSES[chip]], speed: 400_000, failEvery: 37 });
    const wanted = await rendered(chip, ...STILL);
    const player = bus.start(file, '--chip', chip, '--fps', '2000', '--refresh', '0');
    await player.says('is back');
    await until(() => expect(replay(chip, bus.written()).duties()).toEqual(wanted));
    expect(bus.log.filter(({ kind }) => kind === 'f').length).toBeGreaterThan(0);
  });

  it('a chip that is unplugged and back is logged once, and set up afresh', async () => {
    const bus = busWith();
    const player = bus.start(...STILL, '--refresh', '50ms');
    await player.says('/dev/i2c-');
    bus.unplug(0x50);
    await player.says('No answer');
    const before = bus.written().length;
    bus.plug(0x50);
    await player.says('is back');
    expect(replay('tm2673', bus.written().slice(before)).duties()).toEqual(
      await rendered('tm2673', ...STILL),
    );
    expect((await player.stop()).stderr.trim().split('\n')).toHaveLength(2);
  });

  it('two buses finish each frame before the next, in a program that has loaded i2c-bus itself', async () => {
    const folder = scratch();
    const [slow, fast] = [100_000, 1_000_000].map((speed) => busWith({ speed }, folder));
    const program = `
      import 'i2c-bus';
      import { openDisplay, play } from './dist/index.js';
      const tiles = [{ chip: 'tm2673', bus: ${slow.number} }, { chip: 'tm2673', bus: ${fast.number}, x: 16 }];
      const display = await openDisplay({ tiles });
      let level = 100;
      const draw = (frame) => frame.fill({ r: ++level / 255, g: level / 255, b: level / 255, a: 1 });
      const player = play({ load: () => ({ draw }) }, display, { fps: 1000 });
      player.frames$.subscribe(() => level >= 106 && player.stop());
      await player.finished;
      await display.close({ keep: true });`;
    expect(await startNode(['--input-type=module', '-e', program], { env: slow.env }).ended).toMatchObject({
      code: 0,
      stderr: '',
    });
    const frames = [...slow.log, ...fast.log].filter(({ bytes }) => bytes.length === 193 && bytes[1] > 0);
    expect(
      frames
        .sort((a, b) => a.time - b.time)
        .map(({ bytes }) => bytes[1] - 100)
        .join(''),
    ).toBe('112233445566');
  });

  describe('doctor', () => {
    const doctor = (bus: StandInBus, ...args: string[]) =>
      ledloom(['doctor', '--bus', String(bus.number), ...args], { env: bus.env });

    it('passes a sound chip, tells of a slow clock, and touches no other address', async () => {
      const bus = busWith({ chips: [0x50, 0x51, 0x3c], statedClock: 100_000 });
      expect(await doctor(bus)).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/i2c_arm_baudrate[^]*No faults found/),
      });
      expect(new Set(bus.log.map(({ address }) => address))).toEqual(new Set([0x50]));
    });

    it('maps bad LEDs in display coordinates, and leaves the chip dark', async () => {
      const bus = busWith();
      bus.plug(0x50, Object.assign(new Uint8Array(256), { 0x18: 0b10, 0x32: 0b1 }));
      const display = join(scratch({ 'wall.yaml': 'tiles: [{ chip: tm2673, flipX: yes }]' }), 'wall.yaml');
      const { code, stdout } = await doctor(bus, '--display', display);
      expect(code).toBe(1);
      expect(stdout).toContain('  0 . . . . . . . . . . . . . . O .\n  1 . . . . . . . . . . . . . . . S\n');
      expect(Math.max(...replay('tm2673', bus.written()).duties())).toBe(0);
    });

    it('goes on past an absent chip, in JSON', async () => {
      const display = join(
        scratch({ 'wall.yaml': 'tiles: [{ chip: tm2666 }, { chip: tm2673, x: 16 }]' }),
        'wall.yaml',
      );
      const { code, stdout } = await doctor(busWith(), '--display', display, '--json');
      const { ok, checks } = JSON.parse(stdout);
      expect([code, ok]).toEqual([1, false]);
      expect(checks).toContainEqual(expect.objectContaining({ status: 'fault', code: 'no-answer' }));
      expect(checks).toContainEqual(
        expect.objectContaining({ status: 'ok', message: '0 LEDs open, 0 shorted.' }),
      );
    });
  });

  it('tune measures a bus with writes that light nothing', async () => {
    const bus = busWith({ speed: 400_000 });
    const { stdout } = await ledloom(['tune', ...STILL, '--bus', String(bus.number), '--json'], {
      env: bus.env,
    });
    expect(JSON.parse(stdout).buses).toMatchObject([{ bus: bus.number, measured: true }]);
    const chip = replay('tm2673', bus.written().slice(0, 4));
    for (const bytes of bus.written().slice(4))
      expect(Math.max(...(chip.write(bytes), chip.duties()))).toBe(0);
  });

  it('the hardware follows the preview', async () => {
    const bus = busWith();
    const preview = startLedloom(['preview', ...STILL, '--port', '0', '--bus', String(bus.number)], {
      env: bus.env,
    });
    const wanted = await rendered('tm2673', ...STILL);
    await preview.says('Preview at');
    await until(() => expect(replay('tm2673', bus.written()).duties()).toEqual(wanted));
  });
});
