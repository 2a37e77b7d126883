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

const STEPS = 255;

export const colorsOption = option.palette().optional();

/** From a level between 0 and 1 to a colour. */
export type Ramp = (level: number) => Color;

/** Looks up an even blend through some colours, worked out once so that drawing allocates nothing. */
export function rampOf(stops: readonly Color[]): Ramp {
  const colors = Array.from({ length: STEPS + 1 }, (_, step) => colorAt(stops, step / STEPS));
  return (level) => colors[Math.round(clamp(level) * STEPS)];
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
