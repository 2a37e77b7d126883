import { clamp } from '../base/numbers.js';
import { type Rgb, lensColorOf } from './led-color.js';
import { type LedShape, ledPlacesOf } from './led-places.js';

/** Four bytes a pixel: the sRGB light, then 1 where there is an LED. */
export type LedBytes = Uint8Array;

const BOARD = 10;
const LENS_RADIUS = 0.37;
const HALO_RADIUS = 0.66;
const MOST_STAMPS = 4096;

type LedPainter = (leds: LedBytes, into: Uint8Array) => void;

/** Draws LEDs as round lenses with a halo on a dark board, into RGB bytes. A cell is `cell` pixels wide. */
export function ledPainter(shape: LedShape, cell: number): LedPainter {
  return shape.ring ? ringPainter(shape, cell) : matrixPainter(shape, cell);
}

function matrixPainter({ width, height }: LedShape, cell: number): LedPainter {
  const stampFor = stampCache(cell, cell);
  const rowBytes = cell * 3;
  return (leds, into) => {
    for (let led = 0; led < width * height; led++) {
      const stamp = stampFor(leds, led);
      const corner = (Math.floor(led / width) * cell * width + (led % width)) * rowBytes;
      for (let row = 0; row < cell; row++) {
        into.set(stamp.subarray(row * rowBytes, (row + 1) * rowBytes), corner + row * width * rowBytes);
      }
    }
  };
}

/** On a ring the stamps hold the whole halo. They overlap, and the lighter one wins. */
function ringPainter(shape: LedShape, cell: number): LedPainter {
  const places = ledPlacesOf(shape);
  const width = places.width * cell;
  const side = Math.ceil(2 * HALO_RADIUS * cell);
  const stampFor = stampCache(cell, side);
  return (leds, into) => {
    into.fill(BOARD, 0, 3 * width * places.height * cell);
    for (let led = 0; led < shape.width; led++) {
      const stamp = stampFor(leds, led);
      const [left, top] = places.centreOf(led).map((centre) => Math.round(centre * cell - side / 2));
      for (let row = 0, from = 0; row < side; row++) {
        const start = 3 * ((top + row) * width + left);
        for (let at = start; at < start + 3 * side; at++, from++) into[at] = Math.max(into[at], stamp[from]);
      }
    }
  };
}

/** Gives the picture of one LED, `side` pixels square. */
function stampCache(cell: number, side: number): (leds: LedBytes, led: number) => Uint8Array {
  const stamps = new Map<number, Uint8Array>();
  return (leds, led) => {
    const [red, green, blue, present] = leds.subarray(led * 4, led * 4 + 4);
    const key = (present << 24) | (red << 16) | (green << 8) | blue;
    if (stamps.size > MOST_STAMPS) stamps.clear();
    const stamp = stamps.get(key) ?? stampOf(present ? [red, green, blue] : undefined, cell, side);
    stamps.set(key, stamp);
    return stamp;
  };
}

function stampOf(light: Rgb | undefined, cell: number, side: number): Uint8Array {
  const stamp = new Uint8Array(side * side * 3).fill(BOARD);
  if (!light) return stamp;
  const lens = lensColorOf(light);
  for (let pixel = 0; pixel < side * side; pixel++) {
    const radius =
      Math.hypot((pixel % side) + 0.5 - side / 2, Math.floor(pixel / side) + 0.5 - side / 2) / cell;
    const covered = clamp((LENS_RADIUS - radius) * cell + 0.5);
    const halo = 0.34 * clamp((HALO_RADIUS - radius) / (HALO_RADIUS - LENS_RADIUS)) ** 2;
    for (let channel = 0; channel < 3; channel++) {
      stamp[pixel * 3 + channel] = Math.round(
        lens[channel] * covered + (BOARD + light[channel] * halo) * (1 - covered),
      );
    }
  }
  return stamp;
}
