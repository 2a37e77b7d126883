import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { exportFirmware, loadSceneFile } from 'ledloom';
import { builtInEffects, gradient, image, plasma } from 'ledloom/effects';
import { afterAll, beforeAll, describe, expect, inject, it } from 'vitest';
import { CAT, ledloom } from '../support/command.js';
import {
  C99,
  CPP,
  DRIVER,
  calls,
  drivable,
  dutiesIn,
  isDark,
  parseOutput,
  projectOf,
  rendered,
  replayer,
  scriptOf,
} from '../support/firmware.js';
import { scratch } from '../support/scratch.js';

const APPLIANCE = resolve('examples/appliance.yaml');
const TM2623 = { chips: [{ name: 'tm2623', address: 0x40 }] };
const TM2673 = { chips: [{ name: 'tm2673', address: 0x50 }] };
const tool = (cwd: string, name: string, ...args: string[]) =>
  String(execFileSync(name, args, { cwd, stdio: 'pipe', maxBuffer: 2 ** 26 }));

/** Compares the light halfway between frames that come 20 ms apart. */
function expectSameLight(actual, expected, from: number, to: number) {
  const pictures = new Set();
  for (let time = from + 10; time < to; time += 20) {
    const light = expected(time);
    expect(actual(time), `at ${time} ms`).toEqual(light);
    pictures.add(dutiesIn(light));
  }
  expect(pictures.size).toBeGreaterThan(2);
}

describe.runIf(inject('hasArduino'))("on simavr, with Arduino's core and Wire", () => {
  let cwd: string;
  beforeAll(() => {
    cwd = mkdtempSync(join(tmpdir(), 'ledloom-test-'));
    tool(cwd, 'gcc', '-O1', resolve('test/support/simulate-avr.c'), '-lsimavr', '-o', 'simulate');
    for (const folder of ['sketch', 'uno', 'mega']) mkdirSync(join(cwd, folder));
  });
  afterAll(() => rmSync(cwd, { recursive: true }));

  const exportTo = (header: string, ...args: string[]) =>
    ledloom(['export', ...args, '--fps', '50', '-o', `sketch/${header}`], { cwd });

  /** All sketches share one name, so that the core is built once for each board. */
  function simulate(sketch: string, length: number, { board = 'uno', edges = [] as number[] } = {}) {
    const [name, processor] = board === 'uno' ? ['uno', 'atmega328p'] : ['mega:cpu=atmega2560', 'atmega2560'];
    writeFileSync(join(cwd, 'sketch/sketch.ino'), sketch);
    const report = tool(
      cwd,
      'arduino-builder',
      ...'-hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin'.split(
        ' ',
      ),
      ...['-fqbn', `arduino:avr:${name}`, '-build-path', join(cwd, board)],
      // Debian's compiler lacks what its core needs.
      ...['-prefs', 'compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__', 'sketch/sketch.ino'],
    );
    tool(cwd, 'avr-objcopy', '-O', 'binary', '-R', '.eeprom', `${board}/sketch.ino.elf`, 'flash');
    const writes = tool(cwd, './simulate', processor, 'flash', ...[length, ...edges].map(String))
      .split('\n')
      .filter((line) => /^\d/.test(line))
      .map((line) => line.split(' '))
      .map(([time, address, bytes]) => ({ time: Number(time), address, bytes }));
    return { writes, variables: Number(/variables use (\d+)/.exec(report)[1]) };
  }
  const catSketch = readFileSync('examples/arduino/arduino.ino', 'utf8');

  it('the sketch gives the light of render, with its data in flash', async () => {
    await exportTo('cat.h', CAT, '--arduino');
    const { writes, variables } = simulate(catSketch, 3000);
    const expected = await rendered(image(CAT), {}, { fps: 50, duration: 3000 });
    expectSameLight(replayer(writes, TM2673), expected, 5, 3000);
    expect(variables).toBeLessThan(320);
  });

  it("the sketch sends nothing of a write that Wire's buffer would cut short", async () => {
    await exportTo('cat.h', '--effect', 'gradient');
    expect(() => simulate(catSketch, 1)).toThrow('--arduino');
    const { writes } = simulate(catSketch.replace('MAX_WRITE 32', 'MAX_WRITE 200'), 200);
    expect(new Set(writes.map(({ bytes }) => bytes.length / 2))).toEqual(new Set([2]));
  });

  it('the appliance follows its button', async () => {
    await exportTo('ui.h', APPLIANCE, '--chip', 'tm2623', '--arduino', '--vary', 'battery=0..100:10');
    const edges = [400, 405, 408, 460, 4000, 4060, 5000, 5060, 5200, 5260];
    const sketch = readFileSync('examples/arduino-appliance/arduino-appliance.ino', 'utf8');
    const lightAt = replayer(simulate(sketch, 5600, { edges }).writes, TM2623);
    // The level rises by 1% in 100 ms, and shows when the pulse of 1.6 s begins again.
    const at = [
      { time: 400, values: { state: 'charging', battery: 0 } },
      { time: 2000, values: { battery: 10 } },
      { time: 3600, values: { battery: 30 } },
      { time: 4000, values: { state: 'error' } },
      { time: 5000, values: { state: 'none' } },
      { time: 5200, values: { state: 'boot' } },
    ];
    const scene = await loadSceneFile(APPLIANCE, builtInEffects);
    const expected = await rendered(scene, { chip: 'tm2623' }, { fps: 50, duration: 5600, at });
    expectSameLight(lightAt, expected, 0, 5600);
  });

  it('a Mega plays animations that together pass 64 kB', async () => {
    const scenes = [12, 16, 20].map((size) => plasma({ size }));
    let includes = '';
    let total = 0;
    for (const [index, scene] of scenes.entries()) {
      const options = { name: `wave${index}`, fps: 50, duration: 3300 };
      const { header, flashBytes } = await exportFirmware(scene, { maxWrite: 32 }, options);
      writeFileSync(join(cwd, `sketch/wave${index}.h`), header);
      includes += `#include "wave${index}.h"\n`;
      total += flashBytes;
    }
    // The core looks pins up in a table that has to stay in the first 64 kB.
    const inTurn = `
      static const ledloom_animation *const all[] = {&wave0, &wave1, &wave2};
      static uint8_t turn;
      if (millis() >= 3300UL * turn && turn < 3 && digitalPinToBitMask(13) == 0x80)
        ledloom_start(&player, all[turn++], send, NULL);
      if (turn) ledloom_tick(&player, millis());`;
    const sketch = catSketch
      .replace('#define LEDLOOM_MAX_WRITE 32\n#include "cat.h"', includes)
      .replace('ledloom_start(&player, &cat, send, NULL);', '')
      .replace('ledloom_tick(&player, millis());', inTurn);
    const { writes } = simulate(sketch, 9920, { board: 'mega' });
    const lightAt = replayer(writes, TM2673);
    expect(total).toBeGreaterThan(70_000);
    for (const [index, scene] of scenes.entries()) {
      const expected = await rendered(scene, {}, { fps: 50, duration: 3300 });
      expectSameLight((time: number) => lightAt(3300 * index + time), expected, 5, 3300);
    }
  });
});

it.runIf(inject('has8051'))('on ucsim, an 8051 in the small model gives the light of render', async () => {
  const scene = await loadSceneFile(APPLIANCE, builtInEffects);
  const display = { chip: 'tm2623', maxWrite: 16 };
  const firmware = await exportFirmware(scene, display, {
    name: 'ui',
    fps: 50,
    vary: { battery: [0, 50, 100] },
  });
  const { start, playTo, set, brightness, stop } = calls;
  const script = [
    ...[start(), playTo(100), set(firmware, 'battery', 73), set(firmware, 'state', 'charging'), playTo(1900)],
    ...[set(firmware, 'state', 'error'), playTo(2800), brightness(0), playTo(2810), stop(), playTo(2820)],
  ];
  const { cwd, flags } = projectOf([firmware]);
  writeFileSync(join(cwd, 'in'), scriptOf(script));
  tool(cwd, 'sdcc', '-mmcs51', '--model-small', '--std-c99', '--Werror', ...flags, DRIVER);
  tool(
    cwd,
    's51',
    '-t',
    '8052',
    '-I',
    'if=xram[0xffff],in=in,out=out',
    '-e',
    'run',
    '-e',
    'quit',
    'drive-header.ihx',
  );
  const lightAt = replayer(parseOutput(readFileSync(join(cwd, 'out'), 'utf8')).writes, firmware.display);
  const at = [
    { time: 100, values: { state: 'charging', battery: 50 } },
    { time: 1900, values: { state: 'error' } },
  ];
  expectSameLight(lightAt, await rendered(scene, display, { fps: 50, duration: 2800, at }), 0, 2800);
  expect(parseFloat(lightAt(2800)[0])).toBe(6.75);
  expect([isDark(lightAt(2809)), isDark(lightAt(2810))]).toEqual([false, true]);
});

it.runIf(inject('avr-gcc'))(
  'on AVR the player is about 1 kB, and about 1.5 kB with all its calls',
  async () => {
    const cwd = scratch({ 'a.h': (await exportFirmware(gradient())).header });
    const sizeWith = (names: string) => {
      const functions = names.split(' ').map((name) => `(void (*)(void))ledloom_${name}`);
      writeFileSync(join(cwd, 'a.c'), `#include "a.h"\nvoid (*all[])(void) = {${functions}};\n`);
      for (const [processor, language] of [
        ['atmega2560', CPP],
        ['atmega2560', C99],
        ['atmega328p', C99],
      ])
        tool(cwd, 'avr-gcc', `-mmcu=${processor}`, '-Os', ...language, '-c', 'a.c');
      // No routine of the compiler's library, such as a division, comes on top.
      expect(tool(cwd, 'avr-nm', '--undefined-only', 'a.o').trim()).toBe('U __do_copy_data');
      return Number(/^\.text +(\d+)/m.exec(tool(cwd, 'avr-size', '-A', 'a.o'))[1]);
    };
    expect(sizeWith('start tick')).toSatisfy((size) => size > 500 && size < 1050);
    expect(sizeWith('start tick set brightness stop refresh')).toSatisfy(
      (size) => size > 1000 && size < 1540,
    );
  },
);

it.runIf(inject('g++'))(
  'the flash macros can be overridden, and nothing is read outside the steps',
  async () => {
    const firmware = await exportFirmware(image(CAT));
    const scrambled = firmware.header.replace(/^ {2}[\d,]+$/gm, (line) =>
      line.replace(/\d+/g, (byte) => String(byte ^ 90)),
    );
    const macros =
      '#define LEDLOOM_FLASH __attribute__((aligned(8)))\n#define LEDLOOM_READ(at) (uint8_t)(*(at) ^ 90)\n';
    const script = [calls.start(), calls.playTo(2000), calls.stop(), calls.playTo(2001)];
    const run = drivable(
      [{ ...firmware, header: macros + scrambled }],
      [...C99, '-fsanitize=address,undefined', '-fno-sanitize-recover'],
    );
    expect(run(...script)).toEqual(drivable([firmware])(...script));
  },
);
