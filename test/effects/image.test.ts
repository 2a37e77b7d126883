import { stack } from 'ledloom';
import { image, solid } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { gif, painted } from '../support/encode-images.js';
import { picture, rgbOf, staged } from '../support/stage.js';

const [BLACK, WHITE, RED, CLEAR] = [0, 1, 2, 3];
const strip = (...pixels: number[]) => gif(pixels.length, 1, [{ pixels }]);
const svg = (body: string) =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1">${body}</svg>`);

it('enlarges pixel art by whole multiples, unless a fit is given', async () => {
  expect((await staged(image(strip(WHITE, BLACK, WHITE)), 8, 3)).art()).toBe(picture`
    .##..##.
    .##..##.
    ........`);
  expect((await staged(image(strip(WHITE, BLACK, WHITE), { fit: 'contain' }), 8, 3)).art()).toBe(picture`
    ##+..+##
    ##+..+##
    ##+..+##`);
});

it('lets a drawing or a photo fill the region', async () => {
  const photo = await painted(80, 40, () => 255)
    .png()
    .toBuffer();
  expect((await staged(image(photo), 100, 50)).node.bounds).toEqual([0, 0, 100, 50]);
  expect((await staged(image(svg('')), 5, 5)).node.bounds).toEqual([0, 1, 5, 3]);
});

it('lights a black shape, unless it is told to be black so as to cover what is beneath', async () => {
  expect((await staged(image(strip(BLACK, CLEAR)), 2)).art()).toBe('#.');
  expect((await staged(stack(solid(), image(strip(BLACK, CLEAR), { color: 'black' })), 2)).art()).toBe('.#');
});

it.each(['black', '#2e3436', '#5f6368'])('lights a shape in %s at full, in any color', async (fill) => {
  const shape = svg(`<rect width="1" height="1" fill="${fill}"/>`);
  expect((await staged(image(shape, { color: 'auto' }), 2)).art()).toBe('#.');
  expect((await staged(image(shape, { color: 'orange' }), 2)).rgb()).toEqual([255, 165, 0]);
});

it.each([
  ['an opaque black picture', strip(BLACK, BLACK)],
  ['a picture with light in it', strip(BLACK, RED, CLEAR)],
  ['a dark colour', svg('<rect width="1" height="1" fill="#600"/>')],
])('color: auto leaves %s alone', async (_name, file) => {
  expect((await staged(image(file, { color: 'auto' }), 3)).greys()).toEqual(
    (await staged(image(file), 3)).greys(),
  );
});

it('shows any other picture in a color as bright as each pixel is', async () => {
  const { frame } = await staged(image(strip(WHITE, RED, BLACK), { color: 'blue' }), 3);
  expect(rgbOf(frame())).toEqual([
    [0, 0, 255],
    [0, 0, 255],
    [0, 0, 0],
  ]);
});

it('inverts all but what is transparent', async () => {
  const { frame } = await staged(image(strip(BLACK, WHITE, RED, CLEAR), { invert: true }), 4);
  expect(rgbOf(frame())).toEqual([
    [255, 255, 255],
    [0, 0, 0],
    [0, 255, 255],
    [0, 0, 0],
  ]);
});

it('inverts before it scales, so that a thin black line keeps its light', async () => {
  expect(
    (await staged(image(strip(BLACK, WHITE, WHITE, WHITE), { invert: true, enhance: false }))).grey(),
  ).toBe(137);
});
