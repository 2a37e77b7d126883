import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { doctor, listBoards, loadDisplayFile, openDisplay, render, tune } from 'ledloom';
import { gradient, plasma, solid } from 'ledloom/effects';
import { describe, expect, inject, it } from 'vitest';
import { ledloom, startLedloom, until } from '../support/command.js';
import { busWith } from '../support/real-bus.js';
import { scratch, scratchFile } from '../support/scratch.js';

const board = 'raspberry-pi-sense-hat';
const still = (scene, more = {}) => render(scene, { board, ...more }, { duration: 0 });

describe('an emulated Sense HAT', () => {
  it('is listed with the other boards', () => {
    expect(listBoards().at(-1)).toMatchObject({ name: board, width: 8, height: 8, color: true });
  });

  it('shows the steps that its LEDs have', async () => {
    // sRGB 128 is a duty of 55, and the nearest step is 7 of 31.
    expect((await still(solid('#ff8000'))).snapshot.pixels[63]?.duty).toEqual([255, 58, 0]);
  });

  it('says when all is too faint for its first step, which minDuty mends', async () => {
    expect((await still(solid('#181818'))).warnings).toEqual([expect.stringContaining('too faint')]);
    const raised = await still(solid('#181818'), { minDuty: 1 });
    expect([raised.warnings, raised.snapshot.pixels[0]?.duty]).toEqual([[], [8, 8, 8]]);
  });

  it('passes doctor, can be tuned, and is named by render', async () => {
    expect(await doctor({ board })).toMatchObject({ ok: true, checks: [{ subject: board, status: 'note' }] });
    expect((await tune(plasma(), { board }, { duration: 200 })).predictedFps).toBeGreaterThan(55);
    expect((await ledloom(['render', '--board', 'sense', '--text', 'A'])).stdout).toContain(
      `${board} 8x8, emulated`,
    );
  });

  it('joins a wall in a display file', async () => {
    const file = scratchFile('wall.yaml', `tiles: [{ chip: tm2623 }, { board: ${board}, x: 8, rotate: 90 }]`);
    const { snapshot } = await render(solid(), await loadDisplayFile(file), { duration: 0 });
    expect(snapshot.toString()).toBe(new Array(8).fill('#'.repeat(16)).join('\n'));
  });

  it.each([
    [{ board, address: 0x47 }, 'always at 0x46'],
    [{ board, current: 5 }, 'Lower the brightness'],
    [{ board, grid: [2, 1] }, 'Remove grid'],
    [{ board, chip: 'tm2673' }, 'Remove "chip"'],
    [{ tiles: [0, 8].map((x) => ({ board, x, bus: 1 })) }, 'Remove the second'],
  ])('refuses %j', (options, message) => expect(openDisplay(options)).rejects.toThrow(message));
});

describe.runIf(inject('hasStandIn'))('a Sense HAT behind a made-up /sys and /dev', () => {
  const MONITOR = { 'sys/class/graphics/fb0/name': 'vc4drmfb\n', 'dev/fb0': 'a monitor' };
  const NAMED = { 'sys/class/graphics/fb2/name': 'RPi-Sense FB\n' };
  const HAT = { ...NAMED, 'dev/fb2': new Uint8Array(128).fill(0x55) };
  // prettier-ignore
  const KERNEL_GAMMA = [
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x01, 0x01, 0x02, 0x02, 0x03, 0x03, 0x04, 0x05, 0x06, 0x07,
    0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0e, 0x0f, 0x11, 0x12, 0x14, 0x15, 0x17, 0x19, 0x1b, 0x1d, 0x1f,
  ];

  function piWith(files: Record<string, string | Uint8Array>) {
    const root = scratch({ ...MONITOR, ...files });
    const { number, env } = busWith({}, root);
    const start = (...args: string[]) =>
      startLedloom([...args, '--board', board, '--bus', String(number)], { env });
    const read = (device: string) => readFileSync(join(root, 'dev', device));
    /** The red, green and blue step of each pixel, as the kernel works them out. */
    const steps = () => {
      const bytes = read('fb2');
      return Array.from({ length: bytes.length / 2 }, (_, pixel) =>
        [11, 6, 0].map((shift) => KERNEL_GAMMA[(bytes.readUInt16LE(2 * pixel) >> shift) & 0x1f]),
      );
    };
    return { start, read, steps };
  }

  it('gets the gamma once, and leaves the monitor alone', async () => {
    const pi = piWith(HAT);
    const { stdout } = await pi.start(
      'play',
      '--effect',
      'solid',
      '--set',
      'color=#ff8040',
      '--duration',
      '20ms',
      '--keep',
    ).ended;
    // In linear light, sRGB 128 is 21.6% and 64 is 5.1%.
    expect(pi.steps()).toEqual(new Array(64).fill([31, 7, 2]));
    expect(String(pi.read('fb0'))).toBe('a monitor');
    expect(stdout).toMatch(/^raspberry-pi-sense-hat 8x8, on its framebuffer\n[^#]*$/);
  });

  it('shows what its emulation does, pixel by pixel', async () => {
    const pi = piWith(HAT);
    await pi.start('play', '--effect', 'gradient', '--set', 'angle=30', '--duration', '20ms', '--keep').ended;
    const { pixels } = (await still(gradient({ angle: 30 }))).snapshot;
    expect(pi.steps()).toEqual(
      pixels.map((pixel) => pixel?.duty.map((duty) => Math.round((duty * 31) / 255))),
    );
    expect(new Set(pi.steps().map(String)).size).toBeGreaterThan(10);
  });

  it('keeps a second ledloom off, and is dark after a signal', async () => {
    const pi = piWith(HAT);
    const player = pi.start('play', '--effect', 'solid');
    await until(() => expect(pi.steps()[63]).toEqual([31, 31, 31]));
    expect((await pi.start('play', '--effect', 'solid').ended).stderr).toContain('Another ledloom');
    await player.stop('SIGTERM');
    expect([...pi.read('fb2')]).toEqual(new Array(128).fill(0));
  });

  it('passes doctor', async () => {
    expect(await piWith(HAT).start('doctor').ended).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Its framebuffer is there'),
    });
  });

  it.each([
    ['no HAT', {}, /There is no Sense HAT.*dtoverlay=rpi-sense/],
    ['no permission', { ...HAT, 'dev/fb2.denied': '' }, /No permission to open \/dev\/fb2.*-aG video/],
    ['no device node', NAMED, /--device \/dev\/fb2/],
  ])('%s is named by play and doctor', async (_fault, files, message) => {
    const pi = piWith(files);
    const said = expect.stringMatching(message);
    expect(await pi.start('play', '--effect', 'solid').ended).toMatchObject({ code: 1, stderr: said });
    expect(await pi.start('doctor').ended).toMatchObject({ code: 1, stdout: said });
  });
});
