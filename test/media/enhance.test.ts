import { readFileSync } from 'node:fs';
import { loadImage, random, render } from 'ledloom';
import { icon, image, sprite } from 'ledloom/effects';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { painted } from '../support/encode-images.js';
import { greysOf, picture, rgbOf, staged } from '../support/stage.js';

const fixture = (name: string) => `test/fixtures/images/${name}`;
const svg = (shapes: string, size = 'width="240" height="180"') =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${size}>${shapes}</svg>`);
const drawn = (shapes: string, ground = 'none') =>
  sharp(svg(`<rect width="240" height="180" fill="${ground}"/>${shapes}`))
    .png()
    .toBuffer();
const animation = (width: number, height: number, greyAt, pages: number) =>
  painted(width, height, greyAt, pages).webp({ lossless: true, effort: 0 }).toBuffer();
const marksOf = (greys: number[], width: number) =>
  greys
    .map((grey) => (grey > 127 ? '#' : '.'))
    .join('')
    .match(new RegExp(`.{${width}}`, 'g'))
    .join('\n');
const shown = async (effect, width = 16, height = 12) =>
  marksOf((await staged(effect, width, height)).greys(), width);

describe('a white ground', () => {
  it('turns dark, and lines on it are lit', async () => {
    expect(await shown(image(fixture('lineart.png')))).toBe(picture`
      .....######.....
      ....#......#....
      ...#........#...
      ..#..#....#..#..
      ..#..#....#..#..
      ..#..........#..
      ..#..........#..
      ..#..........#..
      ..#..##..##..#..
      ...#..####..#...
      ....#......#....
      .....######.....`);
  });

  it('lights black ink in white, and other ink in its hue', async () => {
    const lines =
      '<path d="M0 45H240" stroke="black" stroke-width="2"/><path d="M0 135H240" stroke="blue" stroke-width="2"/>';
    const pixels = rgbOf(
      (await staged(image(await drawn(lines, '#f4f2ee'), { fit: 'contain' }), 8, 6, true)).frame(),
    );
    expect([pixels[8 + 4], pixels[16 + 4], pixels[32 + 4]]).toEqual([
      [expect.closeTo(230, -1.8), pixels[12][0], pixels[12][0]],
      [0, 0, 0],
      [expect.closeTo(0, -2), pixels[36][0], expect.closeTo(230, -1.8)],
    ]);
  });

  it.each([true, false])(
    'goes from around a shaded subject, which is no negative. In colour: %s',
    async (inColor) => {
      const shading =
        '<linearGradient id="a"><stop stop-color="#620"/><stop offset="1" stop-color="#fc4"/></linearGradient>';
      const ball = `${shading}<circle cx="120" cy="90" r="60" fill="url(#a)"/><circle cx="120" cy="70" r="14" fill="white"/>`;
      const photo = await sharp(await drawn(ball, 'white'))
        .jpeg()
        .toBuffer();
      const greys = (await staged(image(photo), 12, 12, inColor)).greys();
      const [corner, dark, light, eye] = [
        [0, 0],
        [2, 7],
        [9, 7],
        [6, 4],
      ].map(([x, y]) => greys[12 * y + x]);
      expect([corner, dark < light - 40, eye > 240]).toEqual([0, true, true]);
    },
  );

  it('stays where a negative was asked for, and where it is only a part of the border', async () => {
    const disc = await drawn('<circle cx="120" cy="90" r="50" fill="white"/>', 'black');
    const halves = await drawn('<path d="M0 80L240 100V180H0z" fill="#c00"/>', 'white');
    for (const effect of [image(disc, { invert: true }), image(halves)])
      expect((await staged(effect, 16, 12)).grey()).toBe(255);
  });
});

describe('a flat border', () => {
  it('is trimmed, so that a thin logo fills the height at full light', async () => {
    const { greys, node } = await staged(image(fixture('thin-logo.png')), 16, 12);
    expect([node.bounds, greys()[7], greys()[11 * 16 + 7]]).toEqual([[2, 0, 12, 12], 255, 255]);
  });

  it('is trimmed alike from all frames, so that nothing jumps or is cut off', async () => {
    const bytes = await animation(
      200,
      150,
      (x, y, page) => 255 * Number(Math.hypot(x - 80 - 20 * page, y - 75) < 10),
      3,
    );
    const { frames } = await loadImage(bytes, { width: 9, height: 9 }, { fit: 'auto' });
    expect(frames.map((frame) => marksOf(greysOf(frame), 9).split('\n')[1])).toEqual([
      '###......',
      '...###...',
      '......###',
    ]);
  });

  it('is kept by any other fit, and with a crop', async () => {
    for (const options of [{ fit: 'contain' }, { crop: [0, 0, 200, 200] }])
      expect(await shown(image(fixture('thin-logo.png'), options))).toMatch(/^\.{16}\n/);
  });

  it('is kept where it is lit and the display has room for it', async () => {
    const bytes = await drawn('<circle cx="120" cy="90" r="40" fill="yellow"/>', '#36c');
    expect((await staged(image(bytes), 16, 12, true)).node.bounds).toEqual([0, 0, 16, 12]);
  });

  it('is not a dark sky, or a stripe of a flag', async () => {
    const night = await drawn('<path d="M0 110L240 130V180H0z" fill="#888"/>', 'black');
    const flag = await drawn('<path d="M0 62H240V118H0z" fill="white"/>', 'red');
    for (const bytes of [night, flag])
      expect((await staged(image(bytes), 16, 12)).node.bounds).toEqual([0, 0, 16, 12]);
  });
});

describe('the levels', () => {
  const waves = (low: number, high: number) => (x: number, y: number) =>
    low + ((high - low) * (2 + Math.sin(x / 17) + Math.sin(y / 13))) / 4;

  it('of a dull picture are stretched from dark to full light', async () => {
    const greys = (
      await staged(image(await painted(160, 120, waves(50, 170)).png().toBuffer()), 16, 12)
    ).greys();
    expect([Math.min(...greys), Math.max(...greys)]).toEqual([0, 255]);
  });

  it('have one range for all frames, so that a fade stays a fade', async () => {
    const bytes = await animation(160, 120, (x, y, page) => waves(0, 200)(x, y) / 2 ** page, 3);
    const peaks = (await loadImage(bytes, { width: 16, height: 12 }, { fit: 'auto' })).frames.map((frame) =>
      Math.max(...greysOf(frame)),
    );
    expect([peaks[0], peaks[1] < 170, peaks[2] < 85]).toEqual([255, true, true]);
  });

  it('of dark noise stay dark', async () => {
    const bytes = await painted(48, 36, (x, y) => 24 * random(x, y))
      .png()
      .toBuffer();
    expect(Math.max(...(await staged(image(bytes), 16, 12)).greys())).toBeLessThan(40);
  });

  it('are the same for the files of a sprite, which are trimmed together', async () => {
    const dots = await Promise.all(
      [
        [80, 'white'],
        [160, 'grey'],
      ].map(([x, fill]) => drawn(`<circle cx="${x}" cy="90" r="20" fill="${fill}"/>`)),
    );
    const { greys } = await staged(sprite({ src: dots, fit: 'auto' }), 9, 3);
    const [first, second] = [greys(0), greys(100)].map((all) => all.slice(9, 18));
    expect([first[1], first[7], second[1], second[7] > 90 && second[7] < 200]).toEqual([255, 0, 0, true]);
  });
});

describe('what is shown exactly', () => {
  const art = (x: number, y: number) => 40 + 20 * Math.floor(8 * random(x, y));
  const exactly = (width: number, height: number) =>
    Array.from({ length: width * height }, (_, at) => art(at % width, Math.floor(at / width)));
  const enlarged = (width: number, height: number, times: number) =>
    painted(width * times, height * times, (x, y) => art(Math.floor(x / times), Math.floor(y / times)))
      .png()
      .toBuffer();

  it.each([1, 2, 5, 31])('pixel art at %i times the size of the display', async (times) => {
    expect((await staged(image(await enlarged(16, 12, times)), 16, 12)).greys()).toEqual(exactly(16, 12));
  });

  it('enlarged art that is smaller than the display, at its own size', async () => {
    const { frames } = await loadImage(await enlarged(8, 8, 32), { width: 16, height: 12 }, { fit: 'auto' });
    expect(greysOf(frames[0])).toEqual(exactly(8, 8));
  });

  it('art that fits once its margin is gone', async () => {
    const bytes = await painted(24, 24, (x, y) =>
      Math.min(x, y) >= 8 && Math.max(x, y) < 16 ? art(x - 8, y - 8) : 0,
    )
      .png()
      .toBuffer();
    expect((await staged(image(bytes), 8, 8)).greys()).toEqual(exactly(8, 8));
  });

  it.each([[[255, 255, 255]], [[40, 60, 90]]])('the flat colour %j', async (color) => {
    const pixels = rgbOf((await staged(image(await drawn('', `rgb(${color})`)), 16, 12, true)).frame());
    expect(new Set(pixels.map(String))).toEqual(new Set([String(color)]));
  });

  it('the mean light, without enhance', async () => {
    const greys = (await staged(image(fixture('lineart.png'), { enhance: false }), 16, 12)).greys();
    expect([greys[0], Math.min(...greys) > 210]).toEqual([255, true]);
  });
});

it.each([{}, { fit: 'crisp' }])(
  'art that is a row too tall loses the row most like its neighbour, with %j',
  async (options) => {
    expect((await staged(image(fixture('face8.png'), options), 8, 7)).art()).toBe(picture`
    ..####..
    .######.
    #..##..#
    ########
    #.####.#
    .#....#.
    ..####..`);
  },
);

it('an icon file is enhanced, unless told not to be', async () => {
  expect(await shown(icon(fixture('lineart.png')), 8, 8)).toMatch(/^\.+#+\.+\n/);
  expect(await shown(icon(fixture('lineart.png'), { enhance: false }), 8, 8)).toContain('########');
});

describe('a crop', () => {
  const ramp = () =>
    painted(8, 4, (x, y) => 10 * x + y)
      .png()
      .toBuffer();

  it('is in the pixels of the file, or of each frame of a sheet', async () => {
    expect((await staged(image(await ramp(), { crop: [5, 1, 2, 2] }), 2, 2)).greys()).toEqual([
      51, 61, 52, 62,
    ]);
    const cut = await staged(sprite({ src: await ramp(), frameSize: [4, 4], crop: [1, 3, 2, 1] }), 2, 1);
    expect([cut.greys(0), cut.greys(100)]).toEqual([
      [13, 23],
      [53, 63],
    ]);
  });

  it('outside the picture is refused, with its size', async () => {
    await expect(render(image(await ramp(), { crop: [5, 0, 4, 4] }))).rejects.toThrow(
      /\[5, 0, 4, 4\] reaches outside.*8x4/,
    );
    await expect(render(sprite('##', { crop: [1, 0, 2, 1] }))).rejects.toMatchObject({ name: 'InputError' });
  });
});

it.each([
  ['gamma1.png', 137],
  ['grey16-icc.png', 146],
])('%s has the level that its colour space gives it', async (name, grey) => {
  expect((await staged(image(readFileSync(fixture(name))))).grey()).toBe(grey);
});
