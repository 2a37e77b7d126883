import type { Snapshot, SnapshotPixel } from '../display/snapshot.js';
import { levelOf } from '../graphics/srgb.js';

export type Rgb = readonly [number, number, number];

/** One-colour LEDs are drawn so, unless their board tells their colour. */
const AMBER: Rgb = [255, 158.1, 35.7];
const WHITE_LIGHT: Rgb = [255, 255, 255];
export const UNLIT: Rgb = [30, 30, 34];

/** The light of a pixel as sRGB bytes, for a screen. */
export function screenColorOf({ light, tint }: SnapshotPixel, color: boolean): Rgb {
  const full = tint ? Buffer.from(tint.slice(1), 'hex') : color ? WHITE_LIGHT : AMBER;
  const byte = (channel: number): number => Math.round(levelOf(light[channel]) * full[channel]);
  return [byte(0), byte(1), byte(2)];
}

/** Four bytes a pixel: the sRGB light, then 1 where there is an LED. */
export type LedBytes = Uint8Array;

export function ledBytesOf({ pixels, color }: Snapshot): LedBytes {
  const bytes = new Uint8Array(pixels.length * 4);
  pixels.forEach((pixel, index) => pixel && bytes.set([...screenColorOf(pixel, color), 1], index * 4));
  return bytes;
}

/** A light with the grey of the LED's own lens, which shows when it is dark. */
export function lensColorOf(light: Rgb): Rgb {
  const fade = 1 - Math.max(...light) / 255;
  const byte = (channel: number): number => Math.min(255, Math.round(light[channel] + UNLIT[channel] * fade));
  return [byte(0), byte(1), byte(2)];
}
