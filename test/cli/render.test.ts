import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { CAT, ledloom, readTrace, replay } from '../support/command.js';
import { gif } from '../support/encode-images.js';
import { scratch } from '../support/scratch.js';

const dot = (pixel: number) => gif(1, 1, [{ pixels: [pixel] }]);
const blinking = gif(
  1,
  1,
  [
    { pixels: [1], delay: 30 },
    { pixels: [0], delay: 70 },
    { pixels: [2], delay: 50 },
  ],
  { plays: 0 },
);

/** Renders on a TM1931, whose frames each end at its latch, and gives each frame's time and first duty. */
async function render(args: string[], files = {}, input?: string) {
  const cwd = scratch(files);
  const result = await ledloom(
    ['render', '--chip', 'tm1931', '--fit', 'fill', '--refresh', '0', '--trace', 't.jsonl', ...args],
    { cwd, input },
  );
  expect(result).toMatchObject({ code: 0, stderr: '' });
  const trace = readTrace(join(cwd, 't.jsonl'));
  const dutiesAt = (time: number) =>
    replay(
      'tm1931',
      trace.filter(({ t }) => t <= time).map(({ write }) => write),
    ).duties();
  return {
    ...result,
    cwd,
    trace,
    frames: [...new Set(trace.map(({ t }) => t))].map((time) => [time, dutiesAt(time)[0]]),
  };
}

it('plays once, stamps each transfer with its frame, and does not blank at the end', async () => {
  const { frames, trace } = await render(['a.gif'], { 'a.gif': blinking });
  expect(frames).toEqual([
    [0, 255],
    [30, 0],
    [100, 54],
  ]);
  expect(trace[0]).toEqual({ t: 0, bus: 1, address: 0x54, write: '0000' });
});

it.each([
  ['named', ['icons/1.svg']],
  ['in a folder', ['icons']],
  ['as a sprite', ['--effect', 'sprite', '--set', 'src=icons/1.svg']],
])('lights a black shape that is played alone, %s', async (_how, args) => {
  const shape = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><path d="M0 0h1v1H0z"/></svg>';
  const { frames } = await render(args, { 'icons/1.svg': shape, 'icons/2.pbm': 'P1 1 1 0' });
  expect(frames[0]).toEqual([0, 255]);
});

it("plays Aseprite's JSON as an animation, and not as a scene", async () => {
  const frames = [30, 70].map((duration, x) => ({ frame: { x, y: 0, w: 1, h: 1 }, duration }));
  const files = { 'a.json': JSON.stringify({ frames }, null, 2), 'a.png': gif(2, 1, [{ pixels: [1, 0] }]) };
  expect((await render(['a.json', '--duration', '110ms'], files)).frames).toEqual([
    [0, 255],
    [30, 0],
    [100, 255],
  ]);
});

it('takes a module for code, even if a word in it is part of the signature of a video', async () => {
  const cwd = scratch({ 'scene.ts': "/** wide */ export { fire as default } from 'ledloom/effects';" });
  expect(await ledloom(['render', 'scene.ts', '--duration', '0'], { cwd })).toMatchObject({ code: 0 });
});

it('says how to convert a HEIC photo that it skips in a folder', async () => {
  const cwd = scratch({ 'photos/1.HEIC': '\0\0\0\x10ftypheic\0\0\0\0', 'photos/2.gif': dot(1) });
  expect(await ledloom(['render', 'photos', '--trace', 't.jsonl'], { cwd })).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/Skipped .*1\.HEIC: this is a HEIC photo.*heif-convert/),
  });
});

it('takes --loop and --duration, and plays 10 s of a scene with no end', async () => {
  expect((await render(['a.gif', '--loop', '2'], { 'a.gif': blinking })).frames.at(-1)).toEqual([250, 54]);
  expect((await render(['a.gif', '--duration', '0.4s'], { 'a.gif': blinking })).frames.at(-1)).toEqual([
    330, 0,
  ]);
  expect((await render(['--effect', 'plasma', '--fps', '10'])).stdout).toContain('100 frames in 10.00s');
});

it('plays several inputs, and a folder in natural order', async () => {
  const files = {
    'show/10.gif': dot(2),
    'show/9.gif': dot(1),
    'end.yaml': 'effect: solid\ncolor: lime',
  };
  expect((await render(['show', 'end.yaml'], files)).frames).toEqual([
    [0, 255],
    [5000, 54],
    [10_000, 182],
  ]);
});

it("runs a module's default export, with nothing installed beside it", async () => {
  const files = {
    'scene.ts':
      "import { solid } from 'ledloom/effects';\nimport { of } from 'rxjs';\nimport { grey } from './grey.ts';\nexport default solid(of(grey));",
    'grey.ts': 'export const grey: number = 128;',
  };
  expect((await render(['scene.ts'], files)).frames).toEqual([[0, 55]]);
});

it('applies --set, --brightness and --gamma', async () => {
  expect(
    (
      await render(['--effect', 'SOLID', '--set', 'color=#808080', '--set', 'start=1s', '--gamma', '1'])
    ).frames.at(-1),
  ).toEqual([1000, 128]);
  expect((await render(['--effect', 'solid', '--brightness', '50%'])).frames).toEqual([[0, 55]]);
});

it('keeps to --max-write, and never opens a bus', async () => {
  const { trace } = await render(['--effect', 'solid', '--max-write', '5', '--bus', '99999']);
  expect(Math.max(...trace.map(({ write }) => write!.length / 2))).toBe(5);
});

describe('-o', () => {
  it.each(['gif', 'webp'])('writes a %s with the delays of the scene', async (format) => {
    const { cwd } = await render(['a.gif', '-o', `out.${format}`], { 'a.gif': blinking });
    expect(await sharp(join(cwd, `out.${format}`)).metadata()).toMatchObject({
      format,
      pages: 3,
      delay: [30, 70, 50],
    });
  });

  it('draws round LEDs', async () => {
    const { cwd } = await render(['--effect', 'solid', '-o', 'out.png']);
    const { data, info } = await sharp(join(cwd, 'out.png')).raw().toBuffer({ resolveWithObject: true });
    const redAt = (x: number, y: number) => data[(y * info.width + x) * info.channels];
    expect([info.width, info.height, redAt(12, 12), redAt(0, 0) < 30]).toEqual([18 * 24, 24, 255, true]);
  });

  it('draws a breath that runs on the chip', async () => {
    const cwd = scratch();
    const { stdout } = await ledloom(['render', '--effect', 'breathe', '--duration', '1s', '-o', 'out.gif'], {
      cwd,
    });
    expect(stdout).toContain('breathes on the chip (192 LEDs)');
    expect((await sharp(join(cwd, 'out.gif')).metadata()).pages).toBeGreaterThan(30);
  });

  it('never overwrites an input', async () => {
    const cwd = scratch({ 'a.gif': blinking });
    expect(await ledloom(['render', 'a.gif', '-o', './a.gif'], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is an input'),
    });
    expect(readFileSync(join(cwd, 'a.gif'))).toEqual(blinking);
  });
});

it.each([
  [['absent.gif'], 'absent.gif: no such file'],
  [['fire'], 'write --effect fire'],
  [['--effect', 'text'], 'Add --text WORDS'],
  [['empty.png'], 'empty.png: the file is empty'],
  [['broken.ts'], 'broken.ts:2: '],
  [['--duration', '3'], 'write 3s for seconds or 3ms'],
  [['--chip', 'tm2666@0x78'], 'write 0x3c'],
  [['--effect', 'plasm'], 'Did you mean "plasma"?'],
  [['--effect', 'fire', '--set', 'hight=1'], 'Did you mean "height"?'],
  [[CAT, '-o', 'out.mp4'], 'writes .gif, .webp and .png'],
  [['--nonsense'], 'unknown option'],
])('%j is one line and exit code 2', async (args, message) => {
  const cwd = scratch({ 'empty.png': '', 'broken.ts': '\nthrow new Error("oops");' });
  const { code, stderr } = await ledloom(['render', ...args], { cwd });
  expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
});

it('a PNG of a scene that ends dark shows its brightest moment, unless --duration picks one', async () => {
  const brightestIn = async (...flags: string[]) => {
    const { cwd, stdout } = await render(['--effect', 'breathe', '-o', 'x.png', ...flags]);
    return [(await sharp(join(cwd, 'x.png')).stats()).channels[0].max, stdout.includes('brightest moment')];
  };
  expect(await brightestIn()).toEqual([255, true]);
  expect(await brightestIn('--duration', '2.4s')).toEqual([expect.toSatisfy((level) => level < 60), false]);
});

it('a layer that throws fails the render, which is still written', async () => {
  const cwd = scratch({
    'bad.js': "export default { name: 'dot', load: () => ({ draw: (frame) => frame.setPixel() }) };",
  });
  const args = ['render', 'bad.js', '--duration', '50ms', '-o', 'x.png'];
  const { code, stderr } = await ledloom(args, { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining('Layer "dot" failed')]);
  expect(readFileSync(join(cwd, 'x.png')).length).toBeGreaterThan(0);
  expect((await ledloom(args, { cwd, env: { LEDLOOM_DEBUG: '1' } })).stderr).toContain('bad.js:1');
});
