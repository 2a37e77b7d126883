import { type Board, grid, rgbPixel } from './board.js';

const WHITE = '#ffffff';

/** The red, green and blue LED of each pixel of the LED SHIM, from the left. */
// prettier-ignore
const SHIM_PIXELS = [
  [118, 69, 85], [117, 68, 101], [116, 84, 100], [115, 83, 99], [114, 82, 98], [113, 81, 97], [112, 80, 96],
  [134, 21, 37], [133, 20, 36], [132, 19, 35], [131, 18, 34], [130, 17, 50], [129, 33, 49], [128, 32, 48],
  [127, 47, 63], [121, 41, 57], [122, 25, 58], [123, 26, 42], [124, 27, 43], [125, 28, 44], [126, 29, 45],
  [15, 95, 111], [8, 89, 105], [9, 90, 106], [10, 91, 107], [11, 92, 108], [12, 76, 109], [13, 77, 93],
] as const;

/** The same for the 5x5 matrix, row by row. */
// prettier-ignore
const MATRIX_5X5_PIXELS = [
  [[118, 69, 85], [132, 19, 35], [131, 18, 34], [125, 28, 44], [126, 29, 45]],
  [[117, 68, 101], [133, 20, 36], [130, 17, 50], [124, 27, 43], [15, 95, 111]],
  [[116, 84, 100], [134, 21, 37], [129, 33, 49], [123, 26, 42], [8, 89, 105]],
  [[115, 83, 99], [112, 80, 96], [128, 32, 48], [122, 25, 58], [9, 90, 106]],
  [[114, 82, 98], [113, 81, 97], [127, 47, 63], [121, 41, 57], [10, 91, 107]],
] as const;

/** The outputs along each leg of the PiGlow's spiral, from the outside in. OUT1 is 0. */
const PIGLOW_LEGS = [
  [6, 7, 8, 5, 4, 9],
  [17, 16, 15, 13, 11, 10],
  [0, 1, 2, 3, 14, 12],
];
/** Its rings are red, orange, yellow, green, blue and white. */
const PIGLOW_TINTS = ['#ff0000', '#ff8000', '#ffff00', '#00ff00', '#0000ff', WHITE];

export const PIMORONI_BOARDS = [
  {
    name: 'pimoroni-scroll-phat-hd',
    about: 'Pimoroni Scroll pHAT HD',
    chip: 'is31fl3731',
    address: 0x74,
    supply: '5 V',
    // As pimoroni/scroll-phat-hd.
    leds: () =>
      grid(17, 7, (x, y) => ({ led: x < 9 ? 16 * (8 - x) + 6 - y : 16 * (x - 9) + 8 + y, tint: WHITE })),
  },
  {
    name: 'pimoroni-11x7',
    about: 'Pimoroni 11x7 matrix breakout',
    chip: 'is31fl3731',
    address: 0x75,
    supply: '3.3 V',
    // As pimoroni/matrix11x7-python.
    leds: () => grid(11, 7, (x, y) => ({ led: x < 6 ? 16 * x + 6 - y : 16 * (x - 6) + 14 - y, tint: WHITE })),
  },
  {
    name: 'pimoroni-led-shim',
    about: 'Pimoroni LED SHIM',
    chip: 'is31fl3731',
    address: 0x75,
    supply: '5 V',
    // As pimoroni/led-shim.
    leds: () => grid(28, 1, (x) => rgbPixel(SHIM_PIXELS[x])),
  },
  {
    name: 'pimoroni-5x5-rgb',
    about: 'Pimoroni 5x5 RGB matrix breakout',
    chip: 'is31fl3731',
    address: 0x74,
    supply: '3.3 V',
    // As pimoroni/rgbmatrix5x5-python. pimoroni-pico and Adafruit's library swap x and y; which is right is unknown.
    leds: () => grid(5, 5, (x, y) => rgbPixel(MATRIX_5X5_PIXELS[y][x])),
  },
  {
    name: 'pimoroni-piglow',
    about: 'Pimoroni PiGlow',
    chip: 'sn3218',
    address: 0x54,
    supply: '5 V',
    resistor: 3.3,
    // As pimoroni/piglow, with a column for each ring and a row for each leg.
    leds: () => grid(6, 3, (x, y) => ({ led: PIGLOW_LEGS[y][x], tint: PIGLOW_TINTS[x] })),
  },
] as const satisfies readonly Board[];
