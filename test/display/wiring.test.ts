import { type DisplayOptions, Framebuffer, openDisplay, toColor } from 'ledloom';
import { describe, expect, it } from 'vitest';

/** For each chip, the LEDs that one pixel lights. */
async function ledsOf(options: DisplayOptions, x: number, y: number, color = 'white') {
  const display = await openDisplay(options);
  const frame = new Framebuffer(display.width, display.height);
  frame.paint(x, y, toColor(color));
  await display.show(frame);
  return display.chips.map(({ emulator }) =>
    [...emulator!.duties()].flatMap((duty, led) => (duty ? led : [])),
  );
}

it.each([
  ['tm2673', 16, 12],
  ['tm2677', 12, 12],
  ['tm2666', 16, 9],
  ['tm2623', 8, 8],
  ['tm1931', 18, 1],
] as const)('a %s is %i by %i', async (chip, width, height) => {
  expect(await openDisplay({ chip })).toMatchObject({ width, height, color: false });
  expect(await ledsOf({ chip }, width - 1, height - 1)).toEqual([[width * height - 1]]);
});

it.each([
  [{ rotate: 90 }, 11, 1],
  [{ rotate: 180 }, 14, 11],
  [{ rotate: 270 }, 0, 14],
  [{ flipX: true }, 14, 0],
  [{ flipY: true }, 1, 11],
  [{ rotate: 90, flipX: true }, 0, 1],
  [{ x: 3, y: 2 }, 4, 2],
] as const)('with %o, the second LED is at %i, %i', async (mounting, x, y) => {
  expect(await ledsOf({ chip: 'tm2673', ...mounting }, x, y)).toEqual([[1]]);
});

it('serpentine wiring runs every second row backwards', async () => {
  expect(await ledsOf({ chip: 'tm1931', width: 6, serpentine: true }, 0, 1)).toEqual([[11]]);
  expect(await ledsOf({ chip: 'tm1931', width: 6, serpentine: true }, 0, 2)).toEqual([[12]]);
});

it('an RGB pixel takes three scan lines or three outputs, in any order', async () => {
  expect(await openDisplay({ rgb: {} })).toMatchObject({ width: 16, height: 4, color: true });
  expect(await ledsOf({ rgb: { by: 'rows' } }, 2, 1, 'blue')).toEqual([[5 * 16 + 2]]);
  expect(await ledsOf({ rgb: { by: 'rows', order: 'grb' } }, 2, 1, 'red')).toEqual([[4 * 16 + 2]]);
  expect(await ledsOf({ chip: 'tm1931', rgb: { by: 'outputs', order: 'bgr' } }, 1, 0, 'red')).toEqual([[5]]);
});

it('a map places single LEDs, and leaves the rest dark', async () => {
  const ring = { chip: 'tm1931', map: [[1, 0], [2, 1], { led: 9, x: 1, y: 2, color: 'green' }] } as const;
  expect(await ledsOf(ring, 2, 1)).toEqual([[1]]);
  expect(await ledsOf(ring, 1, 2, 'lime')).toEqual([[9]]);
  expect(await ledsOf(ring, 1, 2, 'red')).toEqual([[]]);
  expect(await ledsOf(ring, 0, 0)).toEqual([[]]);
});

it('a wall mixes chips and buses', async () => {
  const tiles = [
    { chip: 'tm2673', bus: 1 },
    { chip: 'tm2623', bus: 1, x: 16, rotate: 180 },
    { chip: 'tm2666', bus: 3, y: 12 },
  ] as const;
  expect(await openDisplay({ tiles, emulate: true })).toMatchObject({ width: 24, height: 21 });
  expect(await ledsOf({ tiles, emulate: true }, 16, 0)).toEqual([[], [63], []]);
  expect(await ledsOf({ tiles, emulate: true }, 1, 13)).toEqual([[], [], [17]]);
});

describe('a wall is refused', () => {
  it.each([
    [
      'clashing addresses',
      [
        { chip: 'tm2673', bus: 1, address: 0x54 },
        { chip: 'tm1931', bus: 1, y: 12 },
      ],
      'already has on the same bus',
    ],
    ['an overlap', [{ chip: 'tm2673' }, { chip: 'tm2623', x: 15 }], 'at pixel 15, 0'],
    [
      'two masters',
      [
        { chip: 'tm2673', sync: 'master' },
        { chip: 'tm2673', x: 16, sync: 'master' },
      ],
      'two SYNC masters',
    ],
    ['no master', [{ chip: 'tm2673', sync: 'follower' }], 'no clock without a master'],
    ['too fast a bus', [{ chip: 'tm2623' }], 'takes at most 400 kHz, but bus 1 runs at 1 MHz'],
    ['an LED mapped twice', [{ chip: 'tm2673', map: [[0, 0], { led: 0, x: 1, y: 0 }] }], 'LED 0 twice'],
    ['RGB rows on one row', [{ chip: 'tm1931', rgb: {} }], 'Set rgb to { by: outputs }'],
  ])('for %s', async (_name, tiles, message) => {
    await expect(openDisplay({ tiles, emulate: true, busSpeed: 1e6 })).rejects.toThrow(message);
  });
});
