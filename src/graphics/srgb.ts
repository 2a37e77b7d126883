export function srgbToLinear(level: number): number {
  return level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;
}

export function linearToSrgb(light: number): number {
  return light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;
}

export const LINEAR_OF_BYTE = Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));

/** A pixel whose strongest channel has this much light, that of sRGB 128, was meant to be seen. */
export const MEANT_TO_BE_SEEN = srgbToLinear(0.5) * (1 - 1e-6);

/** Rec. 709: how bright a colour looks on a one-colour LED. */
export function luminance(red: number, green: number, blue: number): number {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

// Per-pixel work interpolates in tables: several times quicker than pow, and right to 0.01 of a duty step.
const STEPS = 4096;

const ENCODED = new Float32Array(STEPS + 1);
const DECODED = new Float32Array(STEPS + 1);

function fillTables(): void {
  for (let step = 0; step <= STEPS; step++) {
    ENCODED[step] = linearToSrgb(step / STEPS);
    DECODED[step] = srgbToLinear(step / STEPS);
  }
}

function lookUp(table: Float32Array, value: number): number {
  if (!(value > 0)) return 0;
  if (value >= 1) return 1;
  // Filled at the first use, which plain text never comes to.
  if (table[STEPS] === 0) fillTables();
  const position = value * STEPS;
  const step = position | 0;
  return table[step] + (table[step + 1] - table[step]) * (position - step);
}

/** The light of a perceived level from 0 to 1. */
export function lightOf(level: number): number {
  return lookUp(DECODED, level);
}

export function levelOf(light: number): number {
  return lookUp(ENCODED, light);
}

/** The light that looks `progress` of the way between two lights. */
export function mixEvenly(from: number, to: number, progress: number): number {
  if (from === to) return from;
  const start = lookUp(ENCODED, from);
  return lookUp(DECODED, start + (lookUp(ENCODED, to) - start) * progress);
}
