import type { ColorInput } from '../graphics/color.js';
import {
  PALETTE_NAMES,
  type Palette,
  type PaletteName,
  mixPalettes,
  paletteNamed,
} from '../graphics/palettes.js';
import { either, list, refine } from './compounds.js';
import { type Option, optionOf } from './option.js';
import { choice, color } from './scalars.js';

/** A list of `min` or more colours, or the name of a palette. */
export function palette({ min = 2 } = {}): Option<readonly ColorInput[] | PaletteName, Palette, true> {
  const colors = list(color(), { min });
  const named = optionOf<PaletteName, Palette>({
    ...refine(choice(PALETTE_NAMES), paletteNamed).kind,
    expects: "a palette's name",
  });
  const { kind } = either(colors, named, ({ shape }) => shape !== 'single');
  return optionOf({ ...kind, form: 'palette', mix: mixPalettes });
}
