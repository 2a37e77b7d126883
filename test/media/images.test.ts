import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { InputError, loadImage, stack } from 'ledloom';
import { image, solid } from 'ledloom/effects';
import sharp from 'sharp';
import { describe, expect, it, vi } from 'vitest';
import { named } from '../../src/base/files.js';
import { apng, bmp, gif, painted } from '../support/encode-images.js';
import { scratch, scratchFile } from '../support/scratch.js';
import { artOf, greysOf, picture, rgbOf, staged } from '../support/stage.js';

// The limits of the smallest board, whatever this machine has.
vi.stubEnv('LEDLOOM_MEMORY', '512MB');

const halves = () => painted(32, 16, (x) => (x < 16 ? 255 : 0));
const ANY_SIZE = { width: 1, height: 1 };

it.each(['png', 'jpeg', 'gif', 'webp', 'tiff', 'avif'] as const)(
  'reads %s, whatever the file is called',
  async (format) => {
    const file = scratchFile('picture.bmp', await halves().toFormat(format).toBuffer());
    for (const source of [file, pathToFileURL(file), readFileSync(file)]) {
      const [light, dark] = (await staged(image(source), 2, 1)).greys();
      expect(light).toBeGreaterThan(250);
      expect(dark).toBeLessThan(5);
    }
  },
);

it('draws an SVG at the size of the display, however large it says it is', async () => {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="40000" height="20000"><rect width="10000" height="10000" fill="#fff"/></svg>';
  expect((await staged(image(Buffer.from(svg)), 4, 2)).art()).toBe('#...\n....');
});

it('reads BMP, with 16-bit white at full', async () => {
  const colorsOf = async (bytes: Buffer) => rgbOf((await loadImage(bytes, ANY_SIZE)).frames[0]);
  expect(await colorsOf(bmp(2, 24, [0, 0, 255, 255, 128, 0]))).toEqual([
    [255, 0, 0],
    [0, 128, 255],
  ]);
  expect(await colorsOf(bmp(1, 16, [0xff, 0x7f]))).toEqual([[255, 255, 255]]);
});

it('turns a photo as its EXIF orientation says', async () => {
  const photo = await halves().withMetadata({ orientation: 6 }).png().toBuffer();
  expect((await staged(image(photo), 1, 2)).art()).toBe('#\n.');
});

it('shows half-transparent white as grey 128, as a browser does', async () => {
  const veil = await sharp(Buffer.of(255, 255, 255, 128), { raw: { width: 1, height: 1, channels: 4 } })
    .png()
    .toBuffer();
  expect((await staged(image(veil))).grey()).toBe(128);
});

describe.each([
  ['GIF', (frames, plays?) => gif(3, 1, frames, { plays })],
  ['APNG', (frames, plays?) => apng(3, frames, plays)],
])('an animated %s', (_format, encode) => {
  const overGrey = (bytes: Buffer) => staged(stack(solid(99), image(bytes)), 3, 1);

  it.each([
    ['keep', '###'],
    ['clear', '#+#'],
    ['previous', '#.#'],
  ])('disposes of a frame by "%s"', async (dispose, third) => {
    const frames = [{ pixels: [1, 0, 0] }, { pixels: [1], left: 1, dispose }, { pixels: [3, 3, 1] }];
    expect([0, 100, 200].map((await overGrey(encode(frames, 0))).art)).toEqual(['#..', '##.', third]);
  });

  it('keeps each delay, but plays those of 10 ms or less at 100 ms', async () => {
    const frames = [0, 10, 20, 1500].map((delay) => ({ pixels: [1, 0, 0], delay }));
    expect((await loadImage(encode(frames), ANY_SIZE)).delays).toEqual([100, 100, 20, 1500]);
  });

  it('plays as often as it says', async () => {
    const frames = [{ pixels: [1, 0, 0] }, { pixels: [0, 1, 0] }];
    expect((await staged(image(encode(frames, 3)))).node.duration).toBe(600);
    expect((await staged(image(encode(frames, 0)))).node.duration).toBe(Infinity);
    expect((await staged(image(encode(frames, 0), { plays: 1 }))).node.duration).toBe(200);
  });
});

it('plays a GIF without a loop block once, and leaves what no frame covers transparent', async () => {
  const bytes = gif(3, 1, [{ pixels: [1] }, { pixels: [0], left: 1 }]);
  expect((await staged(image(bytes))).node.duration).toBe(200);
  expect([0, 100].map((await staged(stack(solid(99), image(bytes)), 3, 1)).art)).toEqual(['#++', '#.+']);
});

it('lets an APNG frame replace pixels with transparent ones', async () => {
  const bytes = apng(2, [{ pixels: [1, 1] }, { pixels: [3], replaces: true }]);
  expect((await staged(image(bytes), 2, 1)).art(100)).toBe('.#');
});

describe.each([
  ['small', 32, 24, 4],
  ['large', 1600, 1200, 5],
])('scaling a %s animation', (_size, width, height, pages) => {
  async function framesOf(greyAt) {
    const bytes = await painted(width, height, greyAt, pages).webp({ lossless: true, effort: 0 }).toBuffer();
    return (await loadImage(bytes, { width: 4, height: 3 }, { fit: 'contain' })).frames;
  }

  it('averages light, so that a checkerboard is grey 188', async () => {
    const greys = (await framesOf((x, y, page) => ((x + y + page) % 2) * 255)).flatMap(greysOf);
    expect(greys.filter((grey) => Math.abs(grey - 188) > 1)).toEqual([]);
  });

  it('keeps pixel art crisp, and frames apart', async () => {
    const block = width / 4;
    const frames = await framesOf((x, y, page) =>
      page % 2 || Math.floor(x / block) === Math.floor(y / block) ? 255 : 0,
    );
    expect(frames).toHaveLength(pages);
    expect(artOf(frames[1])).toBe('####\n####\n####');
    expect(artOf(frames[2])).toBe(picture`
      #...
      .#..
      ..#.`);
  });
});

it.each([
  ['contain', '....\n##..\n##..\n....'],
  ['cover', '##..\n##..\n##..\n##..'],
  ['fill', '##..\n##..\n##..\n##..'],
  ['none', '....\n.#..\n....\n....'],
] as const)('fits by %s', async (fit, art) => {
  expect((await staged(image(gif(2, 1, [{ pixels: [1, 0] }]), { fit }), 4, 4)).art()).toBe(art);
});

it('tells how far a load has come', async () => {
  const done: unknown[] = [];
  await loadImage(
    'assets/cat.gif',
    { ...ANY_SIZE, progress: (progress) => done.push(progress.done) },
    { fit: 'fill' },
  );
  expect([done[0], done.at(-1)]).toEqual([undefined, 1]);
});

describe('a bad image is refused in one line that names it', () => {
  const frames = [{ pixels: [1, 0, 0] }, { pixels: [0, 1, 0] }];

  it.each([
    ['empty', '', 'the file is empty'],
    ['text', 'hello there', 'not an image that ledloom reads'],
    ['an animated AVIF', '\0\0\0,ftypavis and so on', 'Convert it to WebP or GIF'],
    ['a cut-off GIF', gif(3, 1, frames).subarray(0, -5), 'cut off'],
    ['a cut-off APNG', apng(3, frames).subarray(0, -20), 'cut off'],
    ['a cut-off BMP', bmp(8, 24, Array(24).fill(9)).subarray(0, -9), 'cut off'],
    [
      'too large',
      apng(3, frames).fill(0x7f, 17, 20).fill(0x7f, 22, 24),
      'over the limit of 120,000,000 pixels a frame',
    ],
    ['too long', gif(3, 1, Array(20_001).fill(frames[0])), 'over the limit of 20,000 frames'],
  ])('%s', async (_name, content, cause) => {
    const file = scratchFile('bad.gif', content);
    await expect(loadImage(file, ANY_SIZE, { fit: 'fill' })).rejects.toThrow(
      new RegExp(`^${file}: .*${cause}.*$`),
    );
  });

  it.each(['png', 'jpeg', 'webp', 'tiff', 'avif'] as const)('a cut-off %s', async (format) => {
    const whole = await painted(64, 64, (x, y) => (x * y * 37) % 256)
      .toFormat(format)
      .toBuffer();
    await expect(loadImage(whole.subarray(0, whole.length * 0.7), ANY_SIZE, { fit: 'fill' })).rejects.toThrow(
      /^the given Buffer: .*cut off.*$/,
    );
  });

  it('by the name that its bytes were given', async () => {
    await expect(staged(image(named(Buffer.from('Words.'), 'cat.gif')))).rejects.toThrow(/^cat\.gif: /);
  });

  it('missing, or a folder', async () => {
    await expect(loadImage('nowhere.png', ANY_SIZE)).rejects.toThrow('nowhere.png: no such file');
    await expect(loadImage(scratch(), ANY_SIZE)).rejects.toThrow('this is a folder');
  });

  it('damaged anywhere, if it does not load', async () => {
    const samples = fc.constantFrom(gif(3, 1, frames), apng(3, frames), bmp(2, 24, [1, 2, 3, 4, 5, 6]));
    await fc.assert(
      fc.asyncProperty(samples, fc.nat(), fc.nat(255), async (sample, at, byte) => {
        const damaged = Buffer.from(sample);
        damaged[at % damaged.length] = byte;
        const outcome = await loadImage(damaged, ANY_SIZE, { fit: 'fill' }).catch((error) => error);
        if (outcome instanceof InputError) expect(outcome.message).toMatch(/^the given Buffer: .+$/);
        else expect(outcome.frames[0]).toMatchObject(ANY_SIZE);
      }),
      { numRuns: 200 },
    );
  });
});
