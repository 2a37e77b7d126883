import { clamp, lerp } from '../base/numbers.js';

/** The 32- and 64-step brightness curves that the TM1931 datasheet recommends (its tables 7 and 8). */
// prettier-ignore
export const TM1931_CURVES = {
  32: [
    0, 1, 2, 4, 6, 10, 13, 18, 22, 28, 33, 39, 46, 53, 61, 69,
    78, 86, 96, 106, 116, 126, 138, 149, 161, 173, 186, 199, 212, 226, 240, 255,
  ],
  64: [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22,
    24, 26, 29, 32, 35, 38, 41, 44, 47, 50, 53, 57, 61, 65, 69, 73,
    77, 81, 85, 89, 94, 99, 104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
    158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255,
  ],
} as const;

/** The light, from 0 to 1, at a position from 0 to 1 along a table of duties. */
export function alongTable(duties: readonly number[], position: number): number {
  const exact = clamp(position) * (duties.length - 1);
  const step = Math.min(Math.floor(exact), duties.length - 2);
  return lerp(duties[step], duties[step + 1], exact - step) / 255;
}

/** The light part-way up a breath. The chips' own curve is unpublished; this is their maker's advice for one. */
export function breathCurve(position: number): number {
  return alongTable(TM1931_CURVES[64], position);
}
