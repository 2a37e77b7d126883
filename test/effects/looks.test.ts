// What keeps each pattern from being a blur on few LEDs, and its options true to their word.
import { type Effect, stack } from 'ledloom';
import { comet, fire, noise, plasma, rainbow, solid } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { rgbOf, staged } from '../support/stage.js';

const TIMES = Array.from({ length: 120 }, (_, index) => index * 517);

const shareOf = <T>(values: T[], matches: (value: T) => boolean) =>
  values.filter(matches).length / values.length;

describe.each([
  [8, 8],
  [16, 12],
  [32, 8],
])('on one colour at %ix%i', (width, height) => {
  const film = async (effect: Effect) => TIMES.map((await staged(effect, width, height)).greys);

  it('plasma lights every pixel, always has a bright ribbon, and flows slowly', async () => {
    const { greys } = await staged(plasma(), width, height);
    for (const time of TIMES) {
      const [now, next] = [greys(time), greys(time + 1000 / 60)];
      expect(Math.min(...now)).toBeGreaterThan(0);
      expect(Math.max(...now) - Math.min(...now)).toBeGreaterThan(150);
      expect(Math.max(...now.map((grey, pixel) => Math.abs(grey - next[pixel])))).toBeLessThan(20);
    }
  });

  it('noise is clouds on a dark sky, with little haze between', async () => {
    const greys = (await film(noise())).flat();
    expect(shareOf(greys, (grey) => grey < 15)).toBeGreaterThan(0.3);
    expect(shareOf(greys, (grey) => grey > 110)).toBeGreaterThan(0.25);
    expect(shareOf(greys, (grey) => grey >= 15 && grey <= 110)).toBeLessThan(0.2);
  });

  it('fire has bright tongues with dark between them', async () => {
    const row = Math.floor(height * 0.55) * width;
    const rows = (await film(fire())).map((greys) => greys.slice(row, row + width));
    expect(shareOf(rows, (greys) => greys.includes(0) && Math.max(...greys) > 120)).toBeGreaterThan(0.7);
  });

  it('fire stays as low as it is told, and goes out', async () => {
    const upperHalves = (await film(fire({ height: 0.25 }))).flatMap((greys) =>
      greys.slice(0, greys.length / 2),
    );
    expect(new Set(upperHalves)).toEqual(new Set([0]));
    expect(new Set((await film(fire({ height: 0 }))).flat())).toEqual(new Set([0]));
  });

  it('a comet always shows a bright head', async () => {
    for (const greys of await film(comet())) expect(Math.max(...greys)).toBeGreaterThan(200);
  });
});

it.each([
  [18, 1],
  [8, 8],
  [16, 12],
])('noise on %ix%i is never dark', async (width, height) => {
  for (const seed of [1, 2, 3]) {
    const { greys } = await staged(noise({ seed }), width, height);
    for (const time of TIMES) expect(Math.max(...greys(time))).toBeGreaterThan(30);
  }
});

it('a rainbow on one colour is flat stripes', async () => {
  const greys = (await staged(rainbow({ angle: 0 }), 32)).greys(400);
  expect(shareOf(greys, (grey) => greys.indexOf(grey) !== greys.lastIndexOf(grey))).toBeGreaterThan(0.8);
  expect(Math.max(...greys)).toBe(255);
});

it('plasma on RGB is never pale, nor mostly its crest', async () => {
  const { frame } = await staged(plasma(), 16, 12, true);
  for (const time of TIMES) {
    const pixels = rgbOf(frame(time));
    expect(Math.max(...pixels.map((pixel) => Math.min(...pixel)))).toBeLessThan(64);
    expect(shareOf(pixels, ([red, green]) => red > 200 && green > 100)).toBeLessThan(0.4);
  }
});

it.each([plasma, noise, fire])('transparent colours show what is beneath: %#', async (pattern) => {
  const scene = stack(solid('blue'), pattern({ colors: ['transparent', 'red'] }));
  const pixels = rgbOf((await staged(scene, 16, 12, true)).frame(700));
  expect(pixels.some(([, , blue]) => blue > 240)).toBe(true);
  expect(pixels.some(([red]) => red > 180)).toBe(true);
});

it.each([plasma, noise])('a pattern of any size fills the display: %#', async (pattern) => {
  for (const size of [1e-9, 1, 50, 1e12]) {
    const { art } = await staged(pattern({ size, colors: [100, 200] }), 7, 5);
    expect(art(700)).toMatch(/^[+\n]+$/);
  }
});
