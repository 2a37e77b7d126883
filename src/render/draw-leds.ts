import { clamp } from '../base/numbers.js';
import type { Size } from '../graphics/geometry.js';
import { type Rgb, lensColorOf } from './led-color.js';

/** Four bytes a pixel: the sRGB light, then 1 where there is an LED. */
export type LedBytes = Uint8Array;

const BOARD = 10;
const LENS_RADIUS = 0.37;
const MOST_STAMPS = 4096;

/** Draws LEDs as round lenses with a halo on a dark board, `cell` pixels apart, into RGB bytes. */
export function ledPainter(
  { width, height }: Size,
  cell: number,
): (leds: LedBytes, into: Uint8Array) => void {
  const stamps = new Map<number, Uint8Array>();
  const rowBytes = cell * 3;
  return (leds, into) => {
    for (let led = 0; led < width * height; led++) {
      const [red, green, blue, present] = leds.subarray(led * 4, led * 4 + 4);
      const key = (present << 24) | (red << 16) | (green << 8) | blue;
      if (stamps.size > MOST_STAMPS) stamps.clear();
      const stamp = stamps.get(key) ?? stampOf(present ? [red, green, blue] : undefined, cell);
      stamps.set(key, stamp);
      const corner = (Math.floor(led / width) * cell * width + (led % width)) * rowBytes;
      for (let row = 0; row < cell; row++) {
        into.set(stamp.subarray(row * rowBytes, (row + 1) * rowBytes), corner + row * width * rowBytes);
      }
    }
  };
}

function stampOf(light: Rgb | undefined, cell: number): Uint8Array {
  const stamp = new Uint8Array(cell * cell * 3).fill(BOARD);
  if (!light) return stamp;
  const lens = lensColorOf(light);
  for (let pixel = 0; pixel < cell * cell; pixel++) {
    const radius =
      Math.hypot((pixel % cell) + 0.5 - cell / 2, Math.floor(pixel / cell) + 0.5 - cell / 2) / cell;
    const covered = clamp((LENS_RADIUS - radius) * cell + 0.5);
    const halo = 0.34 * clamp((0.66 - radius) / (0.66 - LENS_RADIUS)) ** 2;
    for (let channel = 0; channel < 3; channel++) {
      stamp[pixel * 3 + channel] = Math.round(
        lens[channel] * covered + (BOARD + light[channel] * halo) * (1 - covered),
      );
    }
  }
  return stamp;
}
