import type { SnapshotPixel } from '../display/snapshot.js';
import { levelOf } from '../graphics/srgb.js';

export type Rgb = readonly [number, number, number];

/** One-colour LEDs are drawn amber. */
const TINT: Rgb = [1, 0.62, 0.14];
export const UNLIT: Rgb = [30, 30, 34];

/** The light of a pixel as sRGB bytes, for a screen. */
export function screenColorOf({ light }: SnapshotPixel, color: boolean): Rgb {
  const byte = (channel: number): number =>
    Math.round(255 * levelOf(light[channel]) * (color ? 1 : TINT[channel]));
  return [byte(0), byte(1), byte(2)];
}

/** The same with the grey of the LED's own lens, which shows when it is dark. */
export function lensColorOf(light: Rgb): Rgb {
  const fade = 1 - Math.max(...light) / 255;
  const byte = (channel: number): number => Math.min(255, Math.round(light[channel] + UNLIT[channel] * fade));
  return [byte(0), byte(1), byte(2)];
}
