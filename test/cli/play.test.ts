import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInEffects, solid } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { demo } from '../../cli/demo.js';
import { drawMatrix } from '../../cli/terminal/matrix.js';
import { refuseOldNode } from '../../src/base/node-version.js';
import { CAT, ledloom, startLedloom, startNode } from '../support/command.js';
import { playing } from '../support/virtual-display.js';
import { scratch } from '../support/scratch.js';
import { staged } from '../support/stage.js';

it('piped, prints pictures and a status with no escape codes', async () => {
  const { code, stdout } = await ledloom(['play', '--text', 'Hi', '--duration', '50ms'], {
    env: { FORCE_COLOR: '1' },
  });
  expect(code).toBe(0);
  expect(stdout).toContain('#####');
  expect(stdout).toMatch(/fps, \d+ bytes a frame, bus load [\d.]+%/);
  expect(stdout).not.toContain('\x1b');
});

it.each([
  [16, 12],
  [18, 1],
  [64, 48],
])('the demo ends by itself on %ix%i', async (width, height) => {
  expect((await staged(demo(), width, height)).node.duration).toBeLessThan(12_000);
});

it('a terminal gets round LEDs in their colours, or half-blocks where those do not fit', async () => {
  const { runTo, display } = await playing(solid('red'), { rgb: {} });
  runTo(0);
  const lines = drawMatrix(display.snapshot(), { columns: 80, rows: 24, depth: 24 });
  expect(lines.map((line) => line.split('\x1b[38;2;255;0;0m●').length - 1)).toEqual([16, 16, 16, 16]);
  expect(
    drawMatrix(display.snapshot(), { columns: 20, rows: 24, depth: 8 }).map(
      (line) => line.split('▀').length - 1,
    ),
  ).toEqual([16, 16]);
});

it('--text - shows each new line', async () => {
  const player = startLedloom(['play', '--text', '-', '--set', 'font=test/stored/tiny.bdf']);
  player.child.stdin.write('H\n');
  await player.says('......###.......');
  player.child.stdin.write('ii\n');
  await player.says('................\n......#.#.......\n......#.#.......\n................');
  expect((await player.stop()).code).toBe(0);
});

it('--watch reloads on save, and keeps the last good scene after a bad edit', async () => {
  const cwd = scratch({ 'scene.yaml': 'effect: sprite\nart: "#+#"' });
  const player = startLedloom(['play', 'scene.yaml', '--watch'], { cwd });
  await player.says('#+#');
  writeFileSync(join(cwd, 'scene.yaml'), 'effect: sprite\nart: "+#+#"');
  await player.says('+#+#');
  writeFileSync(join(cwd, 'scene.yaml'), 'effect: sprite\natr: "#"');
  await player.says('The last good scene plays on');
  const { code, stdout, stderr } = await player.stop();
  expect(code).toBe(0);
  expect(stderr).toContain('scene.yaml:2: ');
  expect(stdout.match(/^\S*#\S*$/gm)!.at(-1)).toBe('+#+#............');
});

it('effects lists them all, and the options of one', async () => {
  expect(JSON.parse((await ledloom(['effects', '--json'])).stdout)).toHaveLength(builtInEffects.length);
  expect((await ledloom(['effects', 'breathe'])).stdout).toMatch(/rise +From dark to full.\n.*default 840ms/);
});

it('doctor --pattern shows an upright F with a bright corner', async () => {
  const { code, stdout } = await ledloom(['doctor', '--pattern', '--chip', 'tm2623', '--duration', '50ms']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^######\+\+\n##\+{6}\n/m);
});

it('dim amber stays amber among 256 colours', async () => {
  const { runTo, display } = await playing(solid(100), { chip: 'tm1931' });
  runTo(0);
  // 94 is 135, 95, 0; 58, with red and green alike, is olive.
  expect(drawMatrix(display.snapshot(), { columns: 80, rows: 24, depth: 8 })[0]).toContain('38;5;94m');
});

it("a module's stray errors are logged once, and it plays on", async () => {
  const cwd = scratch({
    'scene.js': `
      import { plasma } from 'ledloom/effects';
      setInterval(() => Promise.reject(new Error('The sensor is away.')), 20);
      export default plasma();`,
  });
  const { code, stdout, stderr } = await ledloom(['play', 'scene.js', '--duration', '300ms'], { cwd });
  expect([code, stderr.match(/sensor is away/g)!.length]).toEqual([0, 1]);
  expect(stdout).toMatch(/frames? in/);
});

it('a folder plays its good pictures, and names what it skips', async () => {
  const cat = readFileSync(CAT);
  const cwd = scratch({ '1.gif': cat, '2.gif': cat.subarray(0, 200), '3.gif': cat, 'notes.txt': '' });
  const { code, stdout, stderr } = await ledloom(['render', '.'], { cwd });
  expect([code, stdout]).toEqual([0, expect.stringContaining('in 3.80s')]);
  expect(stderr).toMatch(/Skipped in \., .*notes\.txt.*\n.*Skipped 2\.gif: .*cut off/);
});

it('a refresh too quick to carry out is refused', async () => {
  expect((await ledloom(['render', '--refresh', '0.001ms'])).stderr).toContain('0, or 1ms or more');
});

it.each(['18.19.0', '20.18.3', '21.7.3', '22.11.0'])(
  'Node %s is refused, and told which versions work',
  (version) => {
    expect(() => refuseOldNode(version)).toThrow(
      `22.12 or later, or Node 20 from 20.19 on, and this is ${version}`,
    );
  },
);

it('the library refuses such a Node when it is imported', async () => {
  const code =
    "Object.defineProperty(process.versions, 'node', { value: '22.11.0' }); await import('ledloom');";
  expect((await startNode(['--input-type=module', '-e', code]).ended).stderr).toContain('this is 22.11.0');
});

it.each(['20.19.0', '22.12.0', '23.0.0', '26.1.0'])('Node %s is accepted', (version) => {
  expect(() => refuseOldNode(version)).not.toThrow();
});
