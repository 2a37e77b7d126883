import { type DisplayOptions, Framebuffer, toColor } from 'ledloom';
import { breathe, plasma, solid } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { srgbToLinear } from '../../src/graphics/srgb.js';
import { FIVE_CHIPS, playing, virtualDisplay } from '../support/virtual-display.js';

/** On a chip whose current is fixed. */
async function dutyOf(color: string | number, options: DisplayOptions = {}) {
  const { runTo, duty } = await playing(solid(color), { chip: 'tm1931', ...options });
  runTo(0);
  return duty();
}

it('a grey level reaches the chip as its linear light', async () => {
  const { display, duty } = await virtualDisplay({ chip: 'tm1931' });
  const frame = new Framebuffer(18, 1);
  for (let level = 0; level < 256; level++) {
    frame.fill(toColor(level));
    await display.show(frame);
    expect(duty()).toBe(Math.round(255 * srgbToLinear(level / 255)));
  }
});

it('a one-colour LED shows Rec. 709 luminance', async () => {
  expect([await dutyOf('red'), await dutyOf('lime'), await dutyOf('blue')]).toEqual([54, 182, 18]);
});

it.each([
  ['srgb', 55],
  [1, 128],
  [2.8, 37],
  ['cie1931', 47],
  ['tm1931-32', 74],
  ['tm1931-64', 75],
  [[0, 10, 255], 11],
  [(level: number) => level / 2, 64],
])('the curve %o shows grey 128 as %i, and black as 0', async (gamma, duty) => {
  expect([await dutyOf(128, { gamma }), await dutyOf(0, { gamma })]).toEqual([duty, 0]);
});

it('white balance scales each colour', async () => {
  const { runTo, display } = await playing(solid(), { rgb: {}, whiteBalance: [1, 0.8, 0.5] });
  runTo(0);
  expect(display.snapshot().pixels[0]!.duty).toEqual([255, 204, 128]);
});

it('a lowest duty keeps dark shades lit and black dark', async () => {
  expect([await dutyOf(3), await dutyOf(3, { minDuty: 2 }), await dutyOf(0, { minDuty: 2 })]).toEqual([
    0, 2, 0,
  ]);
});

describe('brightness', () => {
  it.each(FIVE_CHIPS)('dims a %s while it plays, to the light that was asked for', async (chip) => {
    const { runTo, display } = await playing(solid(), { chip });
    for (const [step, brightness] of [0.9, 0.7, 0.4, 0, 1].entries()) {
      await display.setBrightness(brightness);
      runTo(100 * step);
      const wanted = srgbToLinear(brightness);
      expect(Math.abs(display.snapshot().pixels[0]!.light[0] - wanted)).toBeLessThanOrEqual(0.035 * wanted);
    }
  });

  it.each(['tm2673', 'tm2677', 'tm2666', 'tm2623'] as const)(
    'goes through the current of a %s first',
    async (name) => {
      const { runTo, duty, chip } = await playing(solid(), { chip: name, current: 29, brightness: 0.75 });
      runTo(0);
      expect(duty()).toBe(255);
      expect(chip.current).toBeLessThan(16);
    },
  );

  it('is refused as a percentage, with the number to write', async () => {
    await expect((await virtualDisplay()).display.setBrightness(50)).rejects.toThrow('For 50%, write 0.5');
  });
});

describe('dithering', () => {
  async function dutiesOverTime(fps: number, options: DisplayOptions = {}) {
    // Grey 18 is a duty of 1.54, and the current is at its lowest.
    const { runTo, player, duty } = await playing(
      solid(18),
      { chip: 'tm2623', current: 6.75, dither: true, ...options },
      { fps },
    );
    const duties: number[] = [];
    runTo(500);
    player.frames$.subscribe(() => duties.push(duty()));
    runTo(1500);
    return duties;
  }

  it('shows a level between two duties', async () => {
    const duties = await dutiesOverTime(120);
    expect(new Set(duties)).toEqual(new Set([1, 2]));
    expect(duties.reduce((a, b) => a + b) / duties.length).toBeCloseTo(1.5, 1);
  });

  it('turns itself off at a frame rate that would flicker, or on a bus too slow', async () => {
    expect(await dutiesOverTime(30)).toEqual([]);
    expect(await dutiesOverTime(120, { chip: 'tm2673', current: 2.625, busSpeed: 50_000 })).toEqual([]);
  });
});

describe('a power limit', () => {
  it.each([
    ['white', solid()],
    ['plasma', plasma()],
    ['a breath', breathe()],
  ])('holds %s under it, and not far under', async (_name, scene) => {
    const { runTo, chip } = await playing(scene, { powerLimit: 30 });
    let most = 0;
    for (let time = 0; time < 3000; time += 50) {
      runTo(time);
      most = Math.max(most, (chip.duties().reduce((a, b) => a + b, 0) / 256 / 12.75) * chip.current);
    }
    expect(most).toBeLessThanOrEqual(30);
    expect(most).toBeGreaterThan(28);
  });

  it('leaves a picture within it alone', async () => {
    expect(await dutyOf('white', { powerLimit: 500 })).toBe(255);
  });
});

describe.each(FIVE_CHIPS)('a %s', (chip) => {
  it('is dark while asleep, and lit again on waking', async () => {
    const { runTo, display, duty } = await playing(solid(), { chip });
    runTo(10);
    await display.sleep();
    runTo(100);
    expect(duty()).toBe(0);
    await display.wake();
    runTo(200);
    expect(duty()).toBe(255);
  });

  it.each([
    [false, 0],
    [true, 255],
  ])('closed with keep %s shows duty %i', async (keep, expected) => {
    const { runTo, display, duty, player } = await playing(solid(), { chip });
    runTo(10);
    await display.close({ keep });
    await player.finished;
    expect(duty()).toBe(expected);
  });
});
