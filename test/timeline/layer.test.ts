import { layer, stack, tween } from 'ledloom';
import { blink, solid, sprite } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';
import { picture, staged } from '../support/stage.js';

/** Its grey level is its own time. */
const stopwatch = solid(tween(0, 255, 255));

async function greysAt(effect, ...times: number[]) {
  const { grey } = await staged(effect);
  return times.map((time) => grey(time));
}

it('shows from its start for its duration, on its own time', async () => {
  expect(await greysAt(layer(stopwatch, { start: 100, duration: 50 }), 99, 110, 149, 150)).toEqual([
    0, 10, 49, 0,
  ]);
});

it('runs at its speed, repeats and ping-pongs', async () => {
  expect(await greysAt(layer(stopwatch, { speed: 2 }), 30)).toEqual([60]);
  expect(await greysAt(layer(stopwatch, { duration: 100, repeat: 2 }), 30, 130)).toEqual([30, 30]);
  expect(await greysAt(layer(stopwatch, { duration: 100, pingPong: true }), 30, 130, 230)).toEqual([
    30, 70, 30,
  ]);
  expect((await staged(layer(stopwatch, { repeat: 3, speed: 5 }))).node.duration).toBe(153);
});

it('keeps to its region, even one that hangs over the edge', async () => {
  const scene = stack(layer(solid(), { region: [1, 1, 2, 1] }), layer(solid(), { region: [4, -1, 9, 2] }));
  expect((await staged(scene, 5, 3)).art()).toBe(picture`
    ....#
    .##..
    .....`);
});

it('shows only where its mask is bright', async () => {
  expect((await staged(layer(solid(), { mask: sprite('#.+#') }), 4)).art()).toBe('#.+#');
  expect(await greysAt(layer(solid(), { mask: blink({ on: 10, off: 10 }) }), 5, 15)).toEqual([255, 0]);
});

it('moves, scales and rotates', async () => {
  const corner = sprite('##\n#.');
  const artWith = async (transform) =>
    (await staged(layer(corner, { region: [0, 0, 2, 2], transform }), 4, 4)).art();
  expect(await artWith({ position: [2, 1], rotation: 90 })).toBe(picture`
    ....
    ..##
    ...#
    ....`);
  expect(await artWith({ scale: 2, anchor: [0, 0] })).toBe(picture`
    ####
    ####
    ##..
    ##..`);
});

describe('a fade looks even', () => {
  it.each([
    ['in', layer(solid(), { fadeIn: 1000 })],
    ['out', layer(solid(), { duration: 1000, fadeOut: 1000 })],
    ['of opacity', layer(solid(), { opacity: tween(0, 1, 1000) })],
    ['of colour', solid(tween('black', 'white', 1000))],
  ])('%s: halfway, the duty is 55', async (_name, scene) => {
    const { runTo, duty } = await playing(scene, {}, { fps: 100 });
    runTo(500);
    expect(duty()).toBe(55);
  });
});

it.each([
  ['normal', 188],
  ['add', 225],
  ['subtract', 0],
  ['multiply', 99],
  ['screen', 207],
  ['overlay', 193],
  ['lighten', 188],
  ['darken', 137],
  ['difference', 137],
] as const)('half light over a quarter, blended with %s, is grey %i', async (blend, grey) => {
  const light = (share: number) => solid({ r: share, g: share, b: share, a: 1 });
  expect(await greysAt(stack(light(0.25), layer(light(0.5), { blend })), 0)).toEqual([grey]);
});

it.each([
  [{ fadeOut: 100 }, 'cannot fade out, because it never ends'],
  [{ repeat: 2 }, 'cannot repeat, because it never ends'],
  [{ transition: 'wipe' }, 'is in no sequence'],
] as const)('%o on a still is refused', async (options, message) => {
  await expect(staged(layer(solid(), options))).rejects.toThrow(message);
});
