import fc from 'fast-check';
import { type DisplayOptions, type Effect, Framebuffer, listBoards, stack, toColor } from 'ledloom';
import { image, message, solid, text } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { CHIP_NAMES } from '../../src/chips/catalogue.js';
import { srgbToLinear } from '../../src/graphics/srgb.js';
import { staged } from '../support/stage.js';
import { playing, virtualDisplay } from '../support/virtual-display.js';

const output = (more = {}) => ({ output: { show() {}, ...more }, width: 8, height: 4 });
const RGB = {
  'an RGB tm2673': { chip: 'tm2673', rgb: {} },
  'an RGB output': output(),
  'a white balance': { board: 'pimoroni-5x5-rgb', whiteBalance: [1, 0.45, 0.4] },
  'a power limit': { board: 'adafruit-13x9-rgb', powerLimit: 2 },
  'a curve': { board: 'pimoroni-5x5-rgb', gamma: 2.8 },
  'a Sense HAT': { board: 'sense' },
};
const DISPLAYS = {
  ...Object.fromEntries(CHIP_NAMES.map((chip) => [chip, { chip }])),
  ...Object.fromEntries(
    listBoards()
      .filter(({ digits }) => !digits)
      .map(({ name }) => [name, { board: name }]),
  ),
  'unlike chips': { tiles: [{ chip: 'tm2673' }, { chip: 'is31fl3731', x: 16 }, { chip: 'ht16k33', x: 32 }] },
  dithering: { chip: 'tm2623', dither: true },
  ...RGB,
};

const byte = fc.oneof(fc.constantFrom(0, 128, 255), fc.integer({ min: 0, max: 255 }));
const colors = fc.array(fc.tuple(byte, byte, byte), { minLength: 1, maxLength: 6 });
const brightness = fc.oneof(
  fc.constantFrom(1e-6, 0.05, 1),
  fc.integer({ min: 1, max: 100 }).map((step) => (step / 100) ** 2),
);

/** Shows some colours over and over, with black between them, and gives each pixel's colour and duties. */
async function shown(options, level: number, given: number[][]) {
  const { display } = await virtualDisplay({ ...options, brightness: level });
  const frame = new Framebuffer(display.width, display.height);
  const colorAt = (pixel: number) => given[pixel % (given.length + 1)] ?? [0, 0, 0];
  for (let pixel = 0; pixel < frame.width * frame.height; pixel++)
    frame.paint(pixel % frame.width, pixel / frame.width, toColor(colorAt(pixel)));
  await display.show(frame);
  return display
    .snapshot()
    .pixels.flatMap((pixel, at) => (pixel ? { color: colorAt(at), duty: pixel.duty } : []));
}

it.each(Object.keys(DISPLAYS))('on %s, a pixel with a channel of 128 is lit, and black is not', (kind) =>
  fc.assert(
    fc.asyncProperty(brightness, colors, async (level, given) => {
      const wrong = (await shown(DISPLAYS[kind], level, given)).filter(({ color, duty }) =>
        Math.max(...duty) > 0 ? Math.max(...color) === 0 : Math.max(...color) >= 128,
      );
      // A pixel of the PiGlow has LEDs of one colour only.
      expect(wrong.filter(({ color }) => !kind.includes('piglow') || Math.min(...color) >= 128)).toEqual([]);
    }),
    { numRuns: 15 },
  ),
);

it.each(Object.keys(RGB))('with %s, a lit pixel has each channel that is a fifth of its strongest', (kind) =>
  fc.assert(
    fc.asyncProperty(brightness, colors, async (level, given) => {
      for (const { color, duty } of await shown(RGB[kind], level, given)) {
        const lights = color.map((each) => srgbToLinear(each / 255));
        const isLost = (light: number, at: number) => duty[at] === 0 && light >= Math.max(...lights) / 5;
        expect(Math.max(...duty) > 0 && lights.some(isLost), `${color} shows as ${duty}`).toBe(false);
      }
    }),
    {
      numRuns: 40,
      examples: [
        [
          0.05,
          [
            [255, 127, 0],
            [255, 255, 255],
          ],
        ],
        [0.3, [[255, 127, 0]]],
      ],
    },
  ),
);

it.each(Object.keys(DISPLAYS))(
  'on %s, near-black stays dark, and all is dark at a brightness of 0',
  async (kind) => {
    const nearBlack = (
      await shown(DISPLAYS[kind], 0.3, [
        [255, 255, 255],
        [3, 2, 3],
      ])
    ).filter(({ color }) => color[0] === 3);
    const off = await shown(DISPLAYS[kind], 0, [[255, 255, 255]]);
    expect([...nearBlack, ...off].filter(({ duty }) => Math.max(...duty) > 0)).toEqual([]);
  },
);

it('a host that applies the gamma itself gets exact bytes, and when dimmed, bytes that it can show', async () => {
  const bytesAt = async (level: number, color: number[]) => {
    let bytes;
    await shown(output({ levels: 'srgb', show: (sent) => (bytes = sent) }), level, [color]);
    return [...bytes.subarray(0, 3)];
  };
  expect([await bytesAt(1, [8, 3, 0]), await bytesAt(0.01, [255, 127, 0])]).toEqual([
    [8, 3, 0],
    [7, 7, 0],
  ]);
});

async function artOn(effect: Effect, options: DisplayOptions) {
  const { display, runTo } = await playing(effect, options);
  runTo(0);
  return String(display.snapshot()).replaceAll('+', '#');
}

it.each([text, message])(
  'blue words at a tenth of the brightness read like white ones: %#',
  async (effect) => {
    expect(await artOn(effect('Hi', { color: 'blue' }), { chip: 'tm2666', brightness: 0.1 })).toBe(
      await artOn(effect('Hi'), { chip: 'tm2666' }),
    );
  },
);

describe('on LEDs that are only on or off', () => {
  const BACKPACK = { board: '8x8-backpack' };
  const countOn = async (given: number[][], options = {}) =>
    (await shown({ ...BACKPACK, ...options }, 1, given)).filter(({ duty }) => duty[0] > 0).length;

  it('one highlight does not darken the rest, whatever its colour', async () => {
    expect((await artOn(image('test/fixtures/images/glint.png'), BACKPACK)).match(/#/g)).toHaveLength(36);
    const dim = Array.from({ length: 35 }, () => [100, 100, 100]);
    expect(await countOn([[255, 255, 255], ...dim, ...new Array(28).fill([0, 0, 0])])).toBe(36);
  });

  it.each([
    ['blue', 'white'],
    [60, 'white'],
    ['white', 'navy'],
  ])('words on a ground of %s can be read in %s', async (ground, color) => {
    const plain = ground === 'white' ? stack(solid(), text('T', { color: 'black' })) : text('T');
    expect(await artOn(stack(solid(ground), text('T', { color })), BACKPACK)).toBe(
      await artOn(plain, BACKPACK),
    );
  });

  it('a threshold that has been raised is kept', async () => {
    const greys = [
      [255, 255, 255],
      [160, 160, 160],
      [0, 0, 255],
    ];
    expect([await countOn(greys), await countOn(greys, { threshold: 0.8 })]).toEqual([48, 16]);
  });
});

it('a black message is warned of, a live one too, but not a black display', async () => {
  const warning = [expect.stringContaining('has no light')];
  expect((await staged(message('Hi', { color: 'black' }), 16, 8)).warnings).toEqual(warning);
  expect((await staged(message({ icon: 'bell', color: 'transparent' }), 16, 8)).warnings).toEqual(warning);
  expect((await staged(message({ color: 'black' }), 16, 8)).warnings).toEqual([]);
  const color = new BehaviorSubject('red');
  const { warnings } = await staged(message('Hi', { color }), 16, 8);
  expect(warnings).toEqual([]);
  color.next('black');
  expect(warnings).toEqual(warning);
});
