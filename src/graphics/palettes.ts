import { type Color, mixColors, toColor } from './color.js';

/** Colours from low to high. A named one also has `greys`, for LEDs of one colour, on which its hues would be lumps. */
export type Palette = readonly Color[] & { readonly greys?: readonly Color[] };

/** Each but the wheel of hues rises from black, so that the sky over a fire is off. White is kept to the very top. */
const PALETTES = {
  lava: { hues: '#000 #800 #e10 #f50 #fa0 #fe8', greys: [0, 55, 110, 165, 220, 255] },
  ember: { hues: '#000 #301 #701 #b00 #e20 #f60', greys: [0, 28, 52, 88, 145, 230] },
  ocean: { hues: '#000 #017 #04b #08b #0cb #5fd', greys: [0, 45, 80, 125, 180, 255] },
  ice: { hues: '#000 #126 #24c #58f #9cf #fff', greys: [0, 60, 115, 165, 210, 255] },
  forest: { hues: '#000 #041 #071 #2a0 #7d0 #df3', greys: [0, 48, 90, 135, 190, 245] },
  aurora: { hues: '#000 #407 #23b #098 #0f5 #af9', greys: [0, 32, 62, 120, 205, 255] },
  sunset: { hues: '#000 #307 #908 #e14 #f61 #fc3', greys: [0, 42, 85, 135, 195, 255] },
  neon: { hues: '#000 #20c #80f #f0c #46f #0ff', greys: [0, 30, 75, 160, 230, 255] },
  candy: { hues: '#000 #c17 #f4a #f96 #fe6 #6fc', greys: [0, 90, 140, 180, 220, 255] },
  gold: { hues: '#000 #530 #960 #d90 #fc2 #feb', greys: [0, 52, 102, 152, 204, 255] },
  rainbow: { hues: '#f00 #ff0 #0f0 #0ff #00f #f0f', greys: [30, 65, 105, 150, 200, 255] },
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
