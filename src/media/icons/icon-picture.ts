import { type Color, toColor } from '../../graphics/color.js';
import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { findIcon } from './icons.js';
import { fittedIcon } from './shrink.js';

/** A built-in icon with no blank border, shrunk if it is larger than `box`. Without `color`, it has its own. */
export function iconPicture(name: string, box: Size, color?: Color): Framebuffer {
  const icon = findIcon(name);
  const rows = fittedIcon(icon, box);
  const picture = new Framebuffer(rows[0].length, rows.length);
  rows.forEach((row, y) =>
    Array.from(row).forEach((mark, x) => {
      if (mark !== '.') picture.paint(x, y, color ?? toColor(icon.palette[mark]));
    }),
  );
  return picture;
}
