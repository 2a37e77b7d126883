import type { LightInput } from '../panel/light-options.js';
import type { Board } from './board.js';

/** A digit whose LEDs are the low bits of one scan line of an HT16K33, which has 16. Places are in mm. */
function digit(line: number, leds: number, x: number): LightInput {
  const [first, last] = [16 * line, 16 * line + leds - 1];
  return { name: 'digits', shape: 'digit', leds: `${first}..${last}`, at: [x, 9.5], size: [8, 14] };
}

export const ADAFRUIT_DIGIT_BOARDS = [
  {
    name: 'adafruit-7-segment',
    about: 'Adafruit 0.56" 4-digit 7-segment backpack',
    chip: 'ht16k33',
    address: 0x70,
    supply: '5 V',
    // As Seg7x4 in Adafruit_CircuitPython_HT16K33. The colon has the middle scan line to itself.
    lights: [
      digit(0, 8, 6),
      digit(1, 8, 18.2),
      { name: 'digits', shape: 'colon', leds: 33, at: [25.4, 9.5], size: [1.5, 7] },
      digit(3, 8, 31.8),
      digit(4, 8, 44),
    ],
  },
  {
    name: 'adafruit-14-segment',
    about: 'Adafruit 0.54" 4-character 14-segment backpack',
    chip: 'ht16k33',
    address: 0x70,
    supply: '5 V',
    // As Seg14x4 in Adafruit_CircuitPython_HT16K33.
    lights: [0, 1, 2, 3].map((line) => digit(line, 15, 6 + 12.7 * line)),
  },
] as const satisfies readonly Board[];
