import { keyframes, tween } from 'ledloom';
import { solid, sprite, text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { staged } from '../support/stage.js';

it.each([
  ['linear', 50],
  ['quadInOut', 25],
  ['cubicOut', 116],
  ['easeInOut', 26],
  [[0.42, 0, 0.58, 1], 26],
  ['cubic-bezier(0.42, 0, 0.58, 1)', 26],
  ['step', 0],
  ['steps(5)', 40],
  [Math.sqrt, 100],
])('a quarter of the way to 200 with %o is %i', async (easing, grey) => {
  expect([0, 250, 1000].map((await staged(solid(tween(0, 200, 1000, { easing })))).grey)).toEqual([
    0,
    grey,
    200,
  ]);
});

it('holds the first value before the first keyframe and the last after the last, and can say when it moves', async () => {
  const { grey, node } = await staged(
    solid(
      keyframes([
        { at: 100, value: 10 },
        { at: 200, value: 110 },
        { at: 500, value: 110 },
        { at: 600, value: 0, easing: 'step' },
      ]),
    ),
  );
  expect([0, 150, 300, 599, 900].map(grey)).toEqual([10, 60, 110, 110, 0]);
  expect([0, 150, 300, 550, 900].map((time) => node.nextChange(time))).toEqual([
    100,
    150,
    500,
    600,
    Infinity,
  ]);
});

it('repeats and ping-pongs', async () => {
  expect([120, 250].map((await staged(solid(tween(0, 100, 100, { repeat: 2 })))).grey)).toEqual([20, 100]);
  expect([120, 250].map((await staged(solid(tween(0, 100, 100, { pingPong: true })))).grey)).toEqual([
    80, 50,
  ]);
});

it('mixes colours and positions, and switches text', async () => {
  expect((await staged(solid(tween('#c80000', '#0000c8', 100)))).rgb(50)).toEqual([100, 0, 100]);
  expect((await staged(sprite('#', { position: tween([0, 0], [4, 0], 100) }), 5)).art(50)).toBe('..#..');
  const words = await staged(text(tween('A', 'B', 100)), 5, 7);
  expect([words.art(99), words.art(100)]).toEqual([
    (await staged(text('A'), 5, 7)).art(),
    (await staged(text('B'), 5, 7)).art(),
  ]);
});

it('refuses keyframes out of order, and an unknown easing', () => {
  expect(() =>
    solid(
      keyframes([
        { at: 5, value: 0 },
        { at: 1, value: 9 },
      ]),
    ),
  ).toThrow('go back in time');
  expect(() => solid(tween(0, 9, 5, { easing: 'quadInn' }))).toThrow('Did you mean "quadIn"?');
});
