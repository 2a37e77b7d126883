import { sprite } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { gif } from '../support/encode-images.js';
import { picture, staged } from '../support/stage.js';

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
  [{ art: '#', frames: [1] }, 'has no frame 1'],
  [{}, 'either art or src'],
] as const)('%o is refused', async (options, message) => {
  await expect(staged(sprite(options))).rejects.toThrow(message);
});
