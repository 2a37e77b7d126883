import { InputError } from '../../base/errors.js';
import { quote, suggest } from '../../base/words.js';
import { type Color, toColor } from '../../graphics/color.js';
import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { ICON_NAMES, iconNamed } from './icons.js';
import { fittedIcon } from './shrink.js';

/** A built-in icon with no blank border, shrunk if it is larger than `box`. Without `color`, it has its own. */
export function iconPicture(name: string, box: Size, color?: Color): Framebuffer {
  const icon = iconNamed(name);
  if (!icon) throw new InputError(`There is no icon ${quote(name)}. ${suggest(name, ICON_NAMES)}`);
  const rows = fittedIcon(icon, box);
  const picture = new Framebuffer(rows[0].length, rows.length);
  rows.forEach((row, y) =>
    Array.from(row).forEach((mark, x) => {
      if (mark !== '.') picture.paint(x, y, color ?? toColor(icon.palette[mark]));
    }),
  );
  return picture;
}
