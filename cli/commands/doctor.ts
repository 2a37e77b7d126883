import { count } from '../../src/base/words.js';
import type { BadLed } from '../../src/display/display-chip.js';
import { type Layout, layOut } from '../../src/display/layout.js';
import { Wall } from '../../src/display/wall.js';
import { type Check, examineLeds, examineWiring, orFault } from '../doctor/examine.js';
import { describePattern, testPattern } from '../doctor/pattern.js';
import type { Flags } from '../flags.js';
import { interruption } from '../interrupt.js';
import { guardOutputs } from '../output-file.js';
import { perform } from '../perform.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { silentView, viewFor } from '../terminal/view.js';
import { traceTo } from '../trace-file.js';

export async function doctor(flags: Flags): Promise<void> {
  const options = playOptionsFrom(flags);
  const refuseOverwriting = guardOutputs(flags.trace);
  const layout = layOut(await displayOptionsFrom(flags));
  refuseOverwriting();
  // The LED test is short, and is let finish so that it never leaves the LEDs lit.
  const interrupted = interruption().then(() => true);
  const checks: Check[] = [];
  const wall = new Wall({ ...layout, tiles: await examineWiring(layout, checks) });
  const finishTrace = traceTo(flags.trace, wall);
  try {
    const started = await orFault(checks, 'display', () => wall.start().then(() => wall.chips.length > 0));
    const badLeds = started ? await examineLeds(wall, checks) : [];
    const ok = checks.every(({ status }) => status !== 'fault');
    console.log(
      flags.json ? JSON.stringify({ ok, checks, badLeds }, undefined, 2) : describe(checks, badLeds, layout),
    );
    if (!ok) process.exitCode = 1;
    if (!flags.pattern || !started || (await Promise.race([interrupted, Promise.resolve(false)]))) return;
    if (!flags.json) console.log(`\n${describePattern(layout)}\n`);
    await perform(testPattern(layout), wall, options, {
      view: flags.json ? silentView : viewFor(wall),
      keep: flags.keep ?? false,
    });
  } finally {
    await wall.close();
    finishTrace();
  }
}

function describe(checks: readonly Check[], badLeds: readonly BadLed[], layout: Layout): string {
  const lines = checks.map(
    ({ status, subject, message }) =>
      `${(status === 'fault' ? 'FAULT' : status).padEnd(6)}${subject}: ${message}`,
  );
  const faults = checks.filter(({ status }) => status === 'fault').length;
  return [
    ...lines,
    ...(badLeds.length > 0 ? mapOf(badLeds, layout) : []),
    '',
    faults === 0 ? 'No faults found.' : `${count(faults, 'fault')} found.`,
  ].join('\n');
}

function mapOf(badLeds: readonly BadLed[], { width, height, tiles }: Layout): string[] {
  const marks = Array.from({ length: height }, () => new Array<string>(width).fill(' '));
  for (const led of tiles.flatMap(({ wiring }) => wiring)) if (led) marks[led.y][led.x] = '.';
  for (const { x, y, fault } of badLeds) marks[y][x] = fault === 'open' ? 'O' : 'S';
  const listed = badLeds
    .slice(0, 12)
    .map(({ fault, x, y, color }) => `${fault} at x ${x}, y ${y}${color ? ` (${color})` : ''}`);
  return [
    '',
    'Bad LEDs as you face the display (O open, S shorted):',
    `    ${marks[0].map((_, x) => x % 10).join(' ')}`,
    ...marks.map((row, y) => `${String(y).padStart(3)} ${row.join(' ')}`),
    '',
    ...listed,
    ...(badLeds.length > listed.length
      ? [`and ${badLeds.length - listed.length} more; --json lists them all.`]
      : []),
  ];
}
