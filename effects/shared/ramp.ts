import {
  type Color,
  type ColorInput,
  type Stage,
  type Palette,
  clamp,
  colorAt,
  option,
  toColor,
} from '../../src/index.js';

/** With this many shades from one colour to the next, none is more than a step of duty from its neighbour. */
const SHADES_A_STOP = 1024;
const MOST_SHADES = 16_384;

export const colorsOption = option.palette().optional();

/** From a level between 0 and 1 to a colour. */
export type Ramp = (level: number) => Color;

/** Looks up an even blend through some colours, each shade worked out once, so that drawing allocates nothing. */
export function rampOf(stops: readonly Color[]): Ramp {
  const last = clamp((stops.length - 1) * SHADES_A_STOP, 1, MOST_SHADES);
  const colors = new Array<Color | undefined>(last + 1).fill(undefined);
  return (level) => {
    const shade = Math.round(clamp(level) * last);
    return (colors[shade] ??= colorAt(stops, shade / last));
  };
}

/** The user's colours; or else `forRgb`, or greys where the LEDs have one colour and hues would blur. */
export function rampFor(
  stage: Stage,
  colors: Palette | undefined,
  forRgb: readonly ColorInput[],
  greys: readonly number[] = [0, 255],
): Ramp {
  return rampOf(colors ? stopsFor(stage, colors) : (stage.color ? forRgb : greys).map(toColor));
}

export function stopsFor({ color }: Stage, palette: Palette): readonly Color[] {
  return color ? palette : (palette.greys ?? palette);
}

/** The coverage at which a painted pixel looks `level` as bright as a whole one. */
export function glow(level: number): number {
  return clamp(level) ** 2.2;
}
