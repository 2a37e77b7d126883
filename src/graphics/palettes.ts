import { type Color, mixColors, toColor } from './color.js';

/** Colours from low to high. A named one also has `greys`, for LEDs of one colour, on which its hues would be lumps. */
export type Palette = readonly Color[] & { readonly greys?: readonly Color[] };

/** Each runs from dark to light, but for the wheel of hues. */
const PALETTES = {
  lava: { hues: '#000 #500 #c10 #f50 #fa1 #ffc', greys: [0, 40, 105, 175, 235, 255] },
  ember: { hues: '#000 #200 #610 #b30 #f71', greys: [0, 18, 55, 125, 220] },
  ocean: { hues: '#001 #016 #05b #0ac #7ff', greys: [8, 45, 95, 160, 255] },
  ice: { hues: '#003 #24c #6af #cef #fff', greys: [15, 90, 170, 225, 255] },
  forest: { hues: '#010 #041 #1a2 #8d2 #ef8', greys: [8, 55, 125, 190, 245] },
  aurora: { hues: '#002 #308 #07a #0e8 #cfc', greys: [6, 30, 85, 185, 255] },
  sunset: { hues: '#103 #608 #d16 #f61 #fd5', greys: [14, 55, 115, 180, 255] },
  neon: { hues: '#002 #50f #f0c #0ef #fff', greys: [0, 35, 120, 230, 255] },
  candy: { hues: '#f29 #f84 #fe5 #5fb #6af', greys: [95, 135, 175, 215, 255] },
  gold: { hues: '#100 #630 #c70 #fb2 #fec', greys: [6, 70, 140, 205, 255] },
  rainbow: { hues: '#f00 #ff0 #0f0 #0ff #00f #f0f', greys: [40, 83, 126, 169, 212, 255] },
};

export type PaletteName = keyof typeof PALETTES;

export const PALETTE_NAMES = Object.keys(PALETTES) as PaletteName[];

/** As CSS colours, for showing it. */
export function huesOf(name: PaletteName): string[] {
  return PALETTES[name].hues.split(' ');
}

export function paletteNamed(name: PaletteName): Palette {
  return Object.assign(huesOf(name).map(toColor), { greys: PALETTES[name].greys.map(toColor) });
}

/** The colour at a level from 0 to 1, in an even blend through some. */
export function colorAt(stops: readonly Color[], level: number): Color {
  const position = level * (stops.length - 1);
  const stop = Math.max(0, Math.min(Math.floor(position), stops.length - 2));
  return mixColors(stops[stop], stops[Math.min(stop + 1, stops.length - 1)], position - stop);
}

/** With this many stops, palettes of 2 to 7 colours keep theirs exactly. */
const MIXED_STOPS = 61;

export function mixPalettes(from: Palette, to: Palette, progress: number): Palette {
  const mix = (a: readonly Color[], b: readonly Color[]): Color[] =>
    Array.from({ length: MIXED_STOPS }, (_, stop) => {
      const level = stop / (MIXED_STOPS - 1);
      return mixColors(colorAt(a, level), colorAt(b, level), progress);
    });
  return Object.assign(mix(from, to), { greys: mix(from.greys ?? from, to.greys ?? to) });
}
