import type { Color, Palette, Stage } from '../../src/index.js';
import { stopsFor } from './ramp.js';

/** In linear light: about half as bright as white, to the eye. */
const DIMMEST = 0.2;

/** The colours to pick single ones from: all of a list, and a named palette without its dark end. */
export function swatchesOf(stage: Stage, palette: Palette): readonly Color[] {
  if (!palette.greys) return palette;
  return stopsFor(stage, palette).filter(({ r, g, b }) => Math.max(r, g, b) >= DIMMEST);
}
