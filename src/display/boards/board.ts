import type { MappedLed } from '../mapped-led.js';
import type { LightInput } from '../panel/light-options.js';

export type BoardLed = MappedLed & { readonly led: number };

/** A product that people can buy: a chip, and the way its LEDs are wired. */
export interface Board {
  readonly name: string;
  /** The maker and the product, in a few words. */
  readonly about: string;
  readonly chip: 'is31fl3731' | 'is31fl3741' | 'ht16k33' | 'sn3218';
  /** The address that it is sold with. */
  readonly address: number;
  /** The resistor that sets the current, in kΩ, where it is known. */
  readonly resistor?: number;
  /** The pin of a Raspberry Pi that its LEDs usually draw from. */
  readonly supply: '3.3 V' | '5 V';
  /** The LEDs of a matrix. */
  leds?(): BoardLed[];
  /** Or else its lights, in mm. */
  readonly lights?: readonly LightInput[];
}

type UnplacedLed = Omit<BoardLed, 'x' | 'y'>;

/** The LEDs of a rectangle of pixels, row by row. */
export function grid(
  width: number,
  height: number,
  pixelAt: (x: number, y: number) => UnplacedLed | UnplacedLed[],
): BoardLed[] {
  return Array.from({ length: width * height }, (_, pixel) => {
    const x = pixel % width;
    const y = Math.floor(pixel / width);
    return [pixelAt(x, y)].flat().map((led) => ({ ...led, x, y }));
  }).flat();
}

export function rgbPixel([red, green, blue]: readonly [number, number, number]): UnplacedLed[] {
  return [
    { led: red, color: 'red' },
    { led: green, color: 'green' },
    { led: blue, color: 'blue' },
  ];
}
