import { type Board, grid, rgbPixel } from './board.js';

/** The scan line of each row of the 13x9 matrix. */
const RGB_MATRIX_LINES = [8, 5, 4, 3, 2, 1, 0, 7, 6];

/** The boards of one colour are each sold in several, so they have no tint. */
export const ADAFRUIT_BOARDS = [
  {
    name: 'adafruit-charlieplex-16x9',
    about: 'Adafruit 16x9 CharliePlex matrix',
    chip: 'is31fl3731',
    address: 0x74,
    supply: '3.3 V',
    // As Matrix in Adafruit_CircuitPython_IS31FL3731.
    leds: () => grid(16, 9, (x, y) => ({ led: 16 * y + x })),
  },
  {
    name: 'adafruit-charliewing-15x7',
    about: 'Adafruit 15x7 CharliePlex FeatherWing',
    chip: 'is31fl3731',
    address: 0x74,
    supply: '3.3 V',
    // As CharlieWing in Adafruit_CircuitPython_IS31FL3731.
    leds: () => grid(15, 7, (x, y) => ({ led: x < 8 ? 16 * x + 7 - y : 16 * (15 - x) + 8 + y })),
  },
  {
    name: 'adafruit-charlie-bonnet-16x8',
    about: 'Adafruit 16x8 CharliePlex Bonnet',
    chip: 'is31fl3731',
    address: 0x74,
    supply: '3.3 V',
    // As CharlieBonnet in Adafruit_CircuitPython_IS31FL3731.
    leds: () => grid(16, 8, (x, y) => ({ led: x < 8 ? 16 * (x + 1) + 7 - y : 16 * (x - 7) + 15 - y })),
  },
  {
    name: 'adafruit-13x9-rgb',
    about: 'Adafruit 13x9 RGB matrix',
    chip: 'is31fl3741',
    address: 0x30,
    supply: '3.3 V',
    resistor: 2.2,
    // As Adafruit_RGBMatrixQT in Adafruit_CircuitPython_IS31FL3741.
    leds: () =>
      grid(13, 9, (x, y) => {
        const first = 39 * RGB_MATRIX_LINES[y] + 3 * x;
        return x % 2 === 1 || x === 12
          ? rgbPixel([first + 1, first, first + 2])
          : rgbPixel([first + 2, first + 1, first]);
      }),
  },
  {
    name: 'adafruit-8x8-backpack',
    about: 'Adafruit 8x8 matrix backpack',
    chip: 'ht16k33',
    address: 0x70,
    supply: '5 V',
    // As Matrix8x8 in Adafruit_CircuitPython_HT16K33.
    leds: () => grid(8, 8, (x, y) => ({ led: 16 * y + ((x + 7) % 8) })),
  },
  {
    name: 'adafruit-16x8-backpack',
    about: 'Adafruit 16x8 matrix backpack',
    chip: 'ht16k33',
    address: 0x70,
    supply: '5 V',
    // As MatrixBackpack16x8 in Adafruit_CircuitPython_HT16K33.
    leds: () => grid(16, 8, (x, y) => ({ led: 16 * y + x })),
  },
  {
    name: 'adafruit-16x8-featherwing',
    about: 'Adafruit 16x8 matrix FeatherWing',
    chip: 'ht16k33',
    address: 0x70,
    supply: '5 V',
    // As Adafruit_LED_Backpack for Arduino, at rotation 1. The CircuitPython library mirrors it.
    leds: () => grid(16, 8, (x, y) => ({ led: x < 8 ? 16 * x + 7 - y : 16 * (x - 8) + 15 - y })),
  },
  {
    name: 'adafruit-8x8-bicolor',
    about: 'Adafruit 8x8 red and green matrix backpack',
    chip: 'ht16k33',
    address: 0x70,
    supply: '5 V',
    // As Adafruit_LED_Backpack for Arduino. The CircuitPython library mirrors it.
    leds: () =>
      grid(8, 8, (x, y) => [
        { led: 16 * y + 8 + x, color: 'red' },
        { led: 16 * y + x, color: 'green' },
      ]),
  },
] as const satisfies readonly Board[];
