import { sprite } from 'ledloom/effects';
import { expect, it, vi } from 'vitest';
import { gif, painted } from '../support/encode-images.js';
import { picture, staged } from '../support/stage.js';

// The limits of the smallest board, whatever this machine has.
vi.stubEnv('LEDLOOM_MEMORY', '512MB');

it('comes from indented art, with a palette', async () => {
  const art = `
    .r
    #+`;
  const { art: drawn, frame } = await staged(sprite(art, { palette: { r: 'red' } }), 2, 2);
  expect(drawn()).toBe('.+\n#+');
  expect(frame().get(1, 0)).toEqual({ r: 1, g: 0, b: 0, a: 1 });
});

it('comes from a sheet, a list of files or an animation', async () => {
  const still = (...pixels: number[]) => gif(pixels.length, 1, [{ pixels }]);
  for (const options of [
    { src: still(0, 1, 1, 1, 1, 0), frameSize: [2, 1], frames: [2, 0], frameTime: 50 },
    { src: [still(1, 0), still(0, 1)], frameTime: 50 },
    {
      src: gif(2, 1, [
        { pixels: [1, 0], delay: 50 },
        { pixels: [0, 1], delay: 50 },
      ]),
    },
  ] as const) {
    expect([0, 50, 100].map((await staged(sprite(options), 2)).art)).toEqual(['#.', '.#', '#.']);
  }
});

it.each([
  ['both margins', '........\n.#....#.\n........'],
  ['no margin at the far edges', '.......\n.#....#'],
  ['spacing after the last frame', '..........\n.#....#...\n..........'],
])('skips the spacing and margin of a sheet with %s', async (_name, art) => {
  const sheet = sprite(art, { frameSize: [2, 1], spacing: 2, margin: 1 });
  expect([0, 100, 200].map((await staged(sheet, 2)).art)).toEqual(['#.', '.#', '#.']);
});

it('shows a few frames of a sheet that has too many to show all', async () => {
  const src = await painted(200, 200, (x, y) => (x === 199 && y === 199 ? 255 : 0))
    .png()
    .toBuffer();
  const { art } = await staged(sprite({ src, frameSize: [1, 1], frames: [39_999, 0, 39_999] }));
  expect([0, 100, 200].map(art)).toEqual(['#', '.', '#']);
  await expect(staged(sprite({ src, frameSize: [1, 1] }))).rejects.toThrow(
    '(40,000 frames) is over the limit of 20,000 frames',
  );
});

it('fits each frame of a sheet to the region, in its middle', async () => {
  const art = `
    ##......
    ##......
    ......##
    ......##`;
  const { art: drawn } = await staged(sprite(art, { frameSize: [4, 4], fit: 'contain' }), 4, 2);
  expect([0, 100].map(drawn)).toEqual(['.#..\n....', '....\n..#.']);
});

it('takes a color, and inverts, from art or from a sheet', async () => {
  expect((await staged(sprite('#+-.', { invert: true }), 4)).greys()).toEqual([0, 95, 175, 0]);
  expect((await staged(sprite('+#', { color: 'red' }), 2)).rgb()).toEqual([160, 0, 0]);
  const src = gif(2, 1, [{ pixels: [0, 3] }]);
  expect([0, 100].map((await staged(sprite({ src, frameSize: [1, 1], color: 'white' }))).art)).toEqual([
    '#',
    '.',
  ]);
});

it('turns about its anchor, and mirrors', async () => {
  expect((await staged(sprite('##+', { position: [2, 0], rotation: 90, anchor: [0, 0] }), 3, 3)).art())
    .toBe(picture`
    .#.
    .#.
    .+.`);
  expect((await staged(sprite('##+', { scale: [-1, 1] }), 3)).art()).toBe('+##');
});

it('sits on whole pixels, or between them', async () => {
  expect((await staged(sprite('#', { position: [0.6, 0] }), 3)).greys()).toEqual([0, 255, 0]);
  expect((await staged(sprite('#', { position: [0.5, 0], sampling: 'smooth' }), 3)).greys()).toEqual([
    188, 188, 0,
  ]);
});

it.each([
  [{ art: '#x' }, 'has "x", which has no colour'],
  [{ art: '###', frameSize: [2, 1] }, 'does not divide into frames'],
  [{ art: '##.##', frameSize: [2, 1] }, 'try a spacing of 1 and a margin of 0'],
  [{ art: '#', spacing: 1 }, 'Give its frameSize too'],
  [{ art: '#', frames: [1] }, 'has no frame 1'],
  [{}, 'either art or src'],
] as const)('%o is refused', async (options, message) => {
  await expect(staged(sprite(options))).rejects.toThrow(message);
});
