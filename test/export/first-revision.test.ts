import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { exportFirmware, layer } from 'ledloom';
import { gradient, text } from 'ledloom/effects';
import { describe, expect, inject, it } from 'vitest';
import { C99, CPP, calls, drivable, projectOf, replayer } from '../support/firmware.js';

/** The headers in the fixtures are what release b200d67 made of these scenes, at 50 frames a second. */
const SCENES = {
  old_text: [text('Hi!', { speed: 25, scroll: 'always' }), {}],
  old_fade: [layer(gradient(), { duration: 100, fadeOut: 60 }), { loop: 2 }],
};
const stored = (name: string) => ({
  name,
  header: readFileSync(`test/fixtures/b200d67/${name}.h`, 'utf8'),
  canDim: false,
});

/** Runs run-header.c, which is a program for that release, with some headers. */
function runOldProgram(headers, name: string, language = C99) {
  const { cwd } = projectOf(headers);
  execFileSync('gcc', [...language, '-I.', `-DNAME=${name}`, resolve('test/support/run-header.c')], { cwd });
  return (failing = 0) =>
    String(execFileSync(join(cwd, 'a.out'), ['4294967000', '2500', '0', String(failing)]))
      .trim()
      .split('\n')
      .map((line) => line.split(' '))
      .map(([time, address, bytes = '']) => ({ time: Number(time), address, bytes }));
}

describe.runIf(inject('g++'))('a program for the first revision of the header', () => {
  it.each(Object.keys(SCENES))('shows the same at the same times with a new export of %s', async (name) => {
    const [scene, options] = SCENES[name];
    const fresh = await exportFirmware(scene, {}, { ...options, name, fps: 50 });
    const [before, now] = [stored(name), fresh].map((header) => runOldProgram([header], name));
    const timesOf = (writes) => [
      ...new Set(writes.map(({ time, bytes }) => (bytes ? time : `done at ${time}`))),
    ];
    for (const failing of [0, 1]) {
      const [expected, actual] = [before, now].map((run) => replayer(run(failing), fresh.display));
      expect(timesOf(now(failing))).toEqual(timesOf(before(failing)));
      for (let time = 50; time < 2500; time += 10)
        expect(actual(time), `at ${time} ms`).toEqual(expected(time));
    }
  });

  it.each([
    ['old_text', C99],
    ['old_fade', CPP],
  ])('plays %s and a new export, whichever header comes first', async (name, language) => {
    const old = stored(name);
    const fresh = await exportFirmware(text('Ho', { scroll: 'always' }), { maxWrite: 16 }, { name: 'fresh' });
    for (const played of [old, fresh]) {
      const alone = runOldProgram([played], played.name);
      for (const headers of [
        [old, fresh],
        [fresh, old],
      ]) {
        const mixed = runOldProgram(headers, played.name, language);
        expect([mixed(), mixed(30)]).toEqual([alone(), alone(30)]);
      }
    }
  });

  it('may make the new calls on an old animation, which plays on', async () => {
    const run = drivable([stored('old_text'), await exportFirmware(gradient())]);
    const { start, playTo, stop, refresh, brightness, setByNumber } = calls;
    const disturbed = run(
      start(),
      playTo(40),
      setByNumber(1, 1),
      brightness(9),
      refresh(),
      stop(),
      playTo(1500),
    );
    expect(disturbed).toEqual(run(start(), playTo(1500)));
  });
});
