import { execFile } from 'node:child_process';
import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CAT, ledloom, readTrace } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const OLD_TRACE = '{"t":0,"bus":1,"address":80,"write":"fec5"}\n';
const FILES = {
  'scene.yaml': 'effect: solid',
  'old.jsonl': OLD_TRACE,
  'cat.gif': readFileSync(CAT),
  'photos/a.gif': readFileSync(CAT),
  'photos/z.gif': readFileSync(CAT),
};

/** Runs a shell line, in which `ledloom` is the command. */
function shell(line: string, cwd: string): Promise<{ code: number; stderr: string }> {
  const script = `ledloom() { "${process.execPath}" "${resolve('dist/ledloom.js')}" "$@"; }; ${line}`;
  return new Promise((done) => {
    execFile('bash', ['-c', script], { cwd }, (error, _stdout, stderr) =>
      done({ code: Number(error?.code ?? 0), stderr }),
    );
  });
}

describe.runIf(process.platform === 'linux')('every file stays as it was', () => {
  it.each([
    ['ledloom play --trace scene.yaml', 'is not a trace'],
    ['ledloom doctor --trace cat.gif', 'is not a trace'],
    ['ledloom render scene.yaml -o x.gif --trace ./x.gif', 'two outputs'],
    ['ledloom render cat.gif -o link.gif', 'is an input'],
    ['ledloom render photos -o photos/z.gif --duration 10ms', 'is an input'],
    ['ledloom render --text - --trace old.jsonl < old.jsonl', 'is an input'],
    ['ledloom play scene.yaml --bus 999999 --trace old.jsonl', 'i2c'],
    ['ledloom tune scene.yaml --bus 999999 --trace new.jsonl', 'i2c'],
    ["trap '' XFSZ; ulimit -f 1; ledloom render --effect plasma --duration 1s -o cat.gif", 'cat.gif'],
    [
      "trap '' XFSZ; ulimit -f 1; ledloom render --effect plasma --duration 1s --trace old.jsonl",
      'old.jsonl',
    ],
  ])('after %s', async (line, message) => {
    const cwd = scratch(FILES);
    symlinkSync('cat.gif', join(cwd, 'link.gif'));
    const names = readdirSync(cwd, { recursive: true });
    const { code, stderr } = await shell(line, cwd);
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
    expect(readdirSync(cwd, { recursive: true })).toEqual(names);
    for (const [name, content] of Object.entries(FILES))
      expect(readFileSync(join(cwd, name)).equals(Buffer.from(content)), name).toBe(true);
  });
});

it('a run that succeeds replaces an older trace', async () => {
  const cwd = scratch(FILES);
  expect((await ledloom(['render', 'scene.yaml', '--trace', 'old.jsonl'], { cwd })).code).toBe(0);
  expect(readTrace(join(cwd, 'old.jsonl')).length).toBeGreaterThan(10);
});

describe.runIf(process.platform === 'linux')('an output', () => {
  it('is written through a link, and keeps the mode of the old file', async () => {
    const cwd = scratch({ ...FILES, 'old.gif': 'old' });
    chmodSync(join(cwd, 'old.gif'), 0o640);
    symlinkSync('old.gif', join(cwd, 'link.gif'));
    await shell('ledloom render cat.gif -o link.gif', cwd);
    expect(lstatSync(join(cwd, 'link.gif')).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, 'old.gif')).mode & 0o777).toBe(0o640);
    expect(readFileSync(join(cwd, 'old.gif'), 'latin1')).toMatch(/^GIF89a/);
  });

  it('can be a pipe, which stays one', async () => {
    const cwd = scratch(FILES);
    await shell(
      'mkfifo pipe.gif; timeout 20 cat pipe.gif > copy & ledloom render cat.gif -o pipe.gif; wait',
      cwd,
    );
    expect(statSync(join(cwd, 'pipe.gif')).isFIFO()).toBe(true);
    expect(readFileSync(join(cwd, 'copy'), 'latin1')).toMatch(/^GIF89a/);
  });
});

describe.runIf(process.platform === 'linux')('with a full disk for its output', () => {
  it.each(['effects --json', 'doctor', 'render scene.yaml', '--version'])(
    '%s does not exit with 0',
    async (args) => {
      expect(await shell(`ledloom ${args} > /dev/full`, scratch(FILES))).toEqual({
        code: 2,
        stderr: expect.stringContaining('standard output: the disk is full'),
      });
    },
  );

  it('play plays to its end', async () => {
    const cwd = scratch();
    await shell('ledloom play --effect plasma --duration 1.5s --trace t.jsonl > /dev/full 2>&1', cwd);
    expect(readTrace(join(cwd, 't.jsonl')).at(-1)!.t).toBeGreaterThan(1490);
  });
});
