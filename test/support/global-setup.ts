import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { buildStandIn } from './stand-in.js';

declare module 'vitest' {
  interface ProvidedContext {
    hasStandIn: boolean;
    chromium: string;
    hasFfmpeg: boolean;
    mosquitto: string;
    tshark: string;
    curl: string;
    'g++': string;
    'avr-gcc': string;
    hasArduino: boolean;
    has8051: boolean;
  }
}

/** The path of the first of some programs that is installed, or else an empty string. */
function findProgram(...names: string[]) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return (
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path)) ??
    ''
  );
}

/** Bundles the command, and says what has to be skipped here. In CI, nothing may be. */
export default function setUp(project: TestProject) {
  execFileSync(process.execPath, ['scripts/bundle.js']);
  const obstacle = buildStandIn();
  const chromium = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  project.provide('hasStandIn', obstacle === undefined);
  project.provide('chromium', chromium);
  const hasFfmpeg = ['ffmpeg', 'ffprobe'].every((name) => spawnSync(name, ['-version']).status === 0);
  project.provide('hasFfmpeg', hasFfmpeg);
  const optional = {
    mosquitto: 'Ran the MQTT tests on an embedded broker',
    tshark: "Skipped Wireshark's reading of sACN",
    curl: "Skipped the docs' requests",
    'g++': 'Skipped running exported C',
    'avr-gcc': 'Skipped compiling exported C for AVR',
  };
  for (const name of Object.keys(optional)) project.provide(name, findProgram(name));

  const hasArduino =
    ['arduino-builder', 'avr-gcc', 'gcc'].every((name) => findProgram(name)) &&
    ['/usr/share/arduino/hardware/arduino/avr', '/usr/include/simavr'].every((path) => existsSync(path));
  const has8051 = ['sdcc', 's51'].every((name) => findProgram(name));
  project.provide('hasArduino', hasArduino);
  project.provide('has8051', has8051);

  const skipped = [
    ...Object.entries(optional).map(
      ([name, loss]) => !findProgram(name) && `${loss}: there is no ${name} on PATH.`,
    ),
    obstacle && `Skipped the tests of the real i2c-bus path: ${obstacle}.`,
    !chromium && 'Skipped the browser tests: there is no Chromium on PATH, and CHROMIUM is not set.',
    !hasFfmpeg && 'Skipped the video tests: ffmpeg and ffprobe are not both on PATH.',
    !hasArduino &&
      "Skipped running the sketches on simavr: that takes Debian's arduino-builder, arduino-core-avr and libsimavr-dev.",
    !has8051 && 'Skipped running exported C on an 8051: sdcc and s51, of sdcc-ucsim, are not both on PATH.',
  ].filter(Boolean);
  if (skipped.length > 0 && process.env.LEDLOOM_SKIP_NOTHING) throw new Error(skipped.join('\n'));
  return () => skipped.forEach((line) => console.log(line));
}
