import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { InputError, loadImage } from 'ledloom';
import { describe, expect, it, vi } from 'vitest';
import { apng, bmp, gif, painted } from '../support/encode-images.js';
import { scratch } from '../support/scratch.js';
import { artOf, greysOf, picture, rgbOf } from '../support/stage.js';

// The limits of the smallest board, whatever this machine has.
vi.stubEnv('LEDLOOM_MEMORY', '512MB');

const BOX = { width: 4, height: 4 };
const bytesOf = (text: string) => Buffer.from(text, 'latin1');
const firstFrameOf = async (source: Buffer, box = BOX) => (await loadImage(source, box)).frames[0];

/** Files with a few bytes changed, and perhaps cut short. */
function damaged(...samples: Buffer[]) {
  const changes = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.integer({ min: 48, max: 57 }))), {
    maxLength: 3,
  });
  return fc
    .tuple(fc.constantFrom(...samples), changes, fc.option(fc.nat(), { freq: 2 }))
    .map(([sample, changed, end]) => {
      const bytes = Buffer.from(sample);
      for (const [at, byte] of changed) bytes[at % bytes.length] = byte;
      return end === null ? bytes : bytes.subarray(0, end % bytes.length);
    });
}

async function expectPictureOrOneLine(source: Buffer | string) {
  const outcome = await loadImage(source, BOX, { fit: 'fill' }).catch((error) => error);
  if (outcome instanceof InputError) expect(outcome.message).toMatch(/^[^\n]+: [^\n]+\.$/);
  else expect([...outcome.frames[0].data].filter((light) => !(light >= 0 && light <= 1.0001))).toEqual([]);
}

describe('Netpbm', () => {
  const files = {
    'a text PBM': 'P1\n# ink is 1\n3 2\n011\n1 0 0',
    'a PBM': 'P4 3 2\n\x7f\x9f',
    'a text PGM': 'P2 3 2 15 15 0 0\r\n0 15 15',
    'a PGM': 'P5 3 2 32# ends in a comment\n \0\0\0  ',
    'a PGM of 16 bits': 'P5 3 2 1023\n\x03\xff\0\0\0\0\0\0\x03\xff\x03\xff',
    'a text PPM': 'P3 3 2 1 1 1 1 0 0 0 0 0 0 0 0 0 1 1 1 1 1 1',
    'a PPM': `P6 3 2 255\n${'\xff'.repeat(3)}${'\0'.repeat(9)}${'\xff'.repeat(6)}`,
  };

  it.each(Object.entries(files))('%s is read', async (_name, file) => {
    expect(artOf(await firstFrameOf(bytesOf(file)))).toBe(picture`
      #..
      .##`);
  });

  it('keeps red, green and blue in order', async () => {
    expect(rgbOf(await firstFrameOf(bytesOf('P3 1 1 255 10 20 30')))).toEqual([[10, 20, 30]]);
  });

  it.each([
    ['P6 2 2 255\nabc', 'the PPM file is cut off'],
    ['P2 1 1 255 x', 'has no number at byte 11'],
    ['P2 1 1 0 0', 'has 0 for white'],
    ['P5 9000 9000 255\n', 'it needs at least 4,938 MB of memory'],
  ])('%j is refused', async (file, message) => {
    await expect(firstFrameOf(bytesOf(file))).rejects.toThrow(message);
  });

  it('gives a picture or one line, however it is damaged', () =>
    fc.assert(fc.asyncProperty(damaged(...Object.values(files).map(bytesOf)), expectPictureOrOneLine), {
      numRuns: 500,
    }));
});

describe('ICO', async () => {
  function ico(...entries: [side: number, depth: number, picture: Buffer][]) {
    const directory = Buffer.alloc(6 + 16 * entries.length);
    directory.set([0, 0, 1, 0, entries.length]);
    let start = directory.length;
    entries.forEach(([side, depth, { length }], index) => {
      directory.set([side, side, 0, 0, 1, 0, depth], 6 + 16 * index);
      directory.writeUInt32LE(length, 14 + 16 * index);
      directory.writeUInt32LE(start, 18 + 16 * index);
      start += length;
    });
    return Buffer.concat([directory, ...entries.map((entry) => entry[2])]);
  }
  const png = (side: number, grey: number) =>
    painted(side, side, () => grey)
      .png()
      .toBuffer();
  /** One pixel, and a mask that shows it. The height counts both. */
  const bitmap = (depth: number, pixel: number[]) =>
    Buffer.concat([bmp(1, depth, pixel).subarray(14).fill(2, 8, 9), Buffer.alloc(4)]);
  const sizes = ico(
    [8, 32, await png(8, 80)],
    [4, 8, await png(4, 10)],
    [4, 32, await png(4, 40)],
    [2, 32, await png(2, 20)],
  );

  it.each([
    [1, 20],
    [3, 40],
    [4, 40],
    [99, 80],
  ])('gives a region of %i the nearest size above, in its deepest colour', async (side, grey) => {
    expect(greysOf(await firstFrameOf(sizes, { width: side, height: side }))[0]).toBe(grey);
  });

  it.each([
    [24, [30, 20, 10]],
    [32, [30, 20, 10, 255]],
    [32, [30, 20, 10, 0]],
  ])('reads a bitmap of %i bits, %j', async (depth, pixel) => {
    expect(rgbOf(await firstFrameOf(ico([1, depth, bitmap(depth, pixel)])))).toEqual([[10, 20, 30]]);
  });

  it('gives a picture or one line, however it is damaged', () =>
    fc.assert(fc.asyncProperty(damaged(sizes, ico([1, 24, bitmap(24, [1, 2, 3])])), expectPictureOrOneLine), {
      numRuns: 500,
    }));
});

describe("Aseprite's JSON", () => {
  const sheet = gif(3, 1, [{ pixels: [1, 0, 1] }]);
  const frames = [
    { frame: { x: 0, y: 0, w: 2, h: 1 }, sourceSize: { w: 2, h: 1 }, duration: 5 },
    {
      frame: { x: 2, y: 0, w: 1, h: 1 },
      spriteSourceSize: { x: 1, y: 0 },
      sourceSize: { w: 2, h: 1 },
      duration: 250,
    },
  ];
  const exported = (data: object, name = 'sheet.gif') =>
    join(
      scratch({ 'walk.json': JSON.stringify({ meta: { image: 'sheet.gif' }, ...data }), [name]: sheet }),
      'walk.json',
    );

  it.each([
    ['an array', frames],
    ['a hash', { 'walk 9.ase': frames[0], 'walk 10.ase': frames[1] }],
  ])('gives the frames of %s their own times, and undoes trimming', async (_form, listed) => {
    const book = await loadImage(exported({ frames: listed }), BOX);
    expect(book.frames.map(artOf)).toEqual(['#.', '.#']);
    expect(book.delays).toEqual([5, 250]);
  });

  it.each([
    ['C:\\art\\sheet.gif', 'sheet.gif'],
    ['sheets/a.gif', 'sheets/a.gif'],
    [undefined, 'walk.png'],
  ])('finds a sheet called %s at %s', async (image, name) => {
    expect((await loadImage(exported({ frames, meta: { image } }, name), BOX)).frames).toHaveLength(2);
  });

  it.each([
    [{}, 'lists no frames'],
    [{ frames, meta: { image: 'gone.png' } }, /its sheet is missing. Put it at .*gone.png/],
    [{ frames: [{ ...frames[0], rotated: true }] }, 'frame 0 lies outside'],
    [
      { frames: [{ ...frames[0], duration: '1s' }] },
      'frame 0 needs a whole number from 1 up for its duration',
    ],
    [{ frames: [{ frame: { x: 2, y: 0, w: 2, h: 1 } }] }, 'frame 0 lies outside'],
    [{ frames: [{ ...frames[0], sourceSize: { w: 9000, h: 9000 } }] }, 'over the limit'],
  ])('refuses %j', async (data, message) => {
    await expect(loadImage(exported(data), BOX)).rejects.toThrow(message);
  });

  it('gives a picture or one line, however it is damaged', () =>
    fc.assert(
      fc.asyncProperty(damaged(Buffer.from(JSON.stringify({ frames }))), (json) =>
        expectPictureOrOneLine(join(scratch({ 'a.json': json, 'a.png': sheet }), 'a.json')),
      ),
      { numRuns: 300 },
    ));
});

describe('a file that is whole is not called damaged', async () => {
  const svg = (body: string) =>
    Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4">${body}</svg>`);
  const large = await painted(4000, 3300, () => 0)
    .png({ compressionLevel: 1 })
    .toBuffer();

  it.each([
    ['a HEIC photo', bytesOf('\0\0\0\x18ftypheic\0\0\0\0mif1heic'), 'a HEIC photo, .*heif-convert'],
    ['a video', bytesOf('\0\0\0\x18ftypisom\0\0\0\0isommp42'), 'a video, .*the video effect'],
    ['a WMV', readFileSync('test/fixtures/video/clip.wmv'), 'a video, .*the video effect'],
    ['a Lottie', readFileSync('test/fixtures/images/lottie.json'), 'a Lottie animation, .*as a GIF'],
    ['a Telegram sticker', gzipSync(readFileSync('test/fixtures/images/lottie.json')), 'a Lottie animation'],
    ['a Piskel project', readFileSync('test/fixtures/sheets/dots.piskel'), 'a Piskel project, .*as a GIF'],
    ['a dotLottie', bytesOf('PK\x03\x04 and so on'), 'a ZIP archive'],
    ["Starling's sheet", bytesOf('<TextureAtlas imagePath="a.png"/>'), 'the XML of a sprite sheet'],
    ['a JPEG XL', bytesOf('\xff\n and so on'), 'a JPEG XL image'],
    ['a BMP around a PNG', bmp(1, 24, [0, 0, 0]).fill(5, 30, 31), 'a kind of BMP'],
    [
      'a huge APNG',
      Buffer.concat([apng(1, [{ pixels: [1] }, { pixels: [0] }]), Buffer.alloc(100 * 2 ** 20)]),
      'limit of 100 MB',
    ],
    ['an SVG of many paths', svg('<path/>'.repeat(20_000)), 'limit of 20,000 elements'],
    ['an SVG of one long path', svg(`<path d="${'M0 0'.repeat(800_000)}"/>`), 'limit of 3 MB of markup'],
    ['a packed SVG', gzipSync(svg(' '.repeat(11 * 2 ** 20))), 'limit of 10 MB'],
    [
      'an SVG around a photo',
      svg(`<image href="data:image/png;base64,${large.toString('base64')}"/>`),
      'pixels in embedded pictures',
    ],
    [
      'an SVG that nests deeply',
      svg('<g>'.repeat(3000) + '</g>'.repeat(3000)),
      'more than its decoder takes',
    ],
    [
      'a large GIF',
      gif(6000, 6000, [{ pixels: [1] }]).fill(Buffer.of(0x70, 0x17), 38, 42),
      'limit of 25,000,000 pixels a frame',
    ],
    ['a very wide image', bytesOf('P4 70000 1\n'), 'limit of 65,535 pixels a side'],
  ])('%s', async (_name, file, message) => {
    const refusal = await loadImage(file, BOX, { fit: 'fill' }).catch((error) => error.message);
    expect(refusal).toMatch(new RegExp(message));
    expect(refusal).not.toMatch(/damaged|cut off/);
  });

  it('and a packed SVG within the limits is drawn', async () => {
    expect(artOf(await firstFrameOf(gzipSync(svg('<path d="M0 0h2v4H0z" fill="#fff"/>'))))).toBe(picture`
      ##..
      ##..
      ##..
      ##..`);
  });
});
