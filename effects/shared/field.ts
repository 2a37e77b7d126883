import { createNoise3D } from 'simplex-noise';
import { type Color, type Framebuffer, type Size, random } from '../../src/index.js';

export function paintField(frame: Framebuffer, colorAt: (x: number, y: number) => Color): void {
  for (let y = 0; y < frame.height; y++) {
    for (let x = 0; x < frame.width; x++) frame.paint(x, y, colorAt(x, y));
  }
}

/** Smooth noise from -1 to 1, the same for the same seed. */
export function seededNoise(seed: number): (x: number, y: number, z: number) => number {
  let draws = 0;
  return createNoise3D(() => random(seed, draws++));
}

/** How far across the stage each pixel is, from 0 to 1, going at `degrees` clockwise from the right. */
export function across({ width, height }: Size, degrees: number): (x: number, y: number) => number {
  const stepX = Math.cos((degrees * Math.PI) / 180);
  const stepY = Math.sin((degrees * Math.PI) / 180);
  const extent = Math.max(1, Math.abs(stepX) * (width - 1) + Math.abs(stepY) * (height - 1));
  return (x, y) => 0.5 + ((x - (width - 1) / 2) * stepX + (y - (height - 1) / 2) * stepY) / extent;
}

/** How far round a ring each pixel is, from 0 to 1: clockwise, unless `degrees` points to the left. */
export function around({ width }: Size, degrees: number): (x: number, y: number) => number {
  const direction = Math.abs(wrap(degrees, 360) - 180) < 90 ? -1 : 1;
  return (x) => wrap((direction * x) / width, 1);
}

export function wrap(value: number, length: number): number {
  return value - Math.floor(value / length) * length;
}
