import { locate } from '../base/errors.js';
import type { Light } from '../display/panel/lights.js';
import type { Panel } from '../display/panel/panel.js';
import { WHITE } from '../graphics/color.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import { boxOf, moved } from '../graphics/outline.js';
import { loadFont } from '../media/fonts/load-font.js';
import { iconPicture } from '../media/icons/icon-picture.js';
import { loadImage } from '../media/images/load-image.js';
import { originOf } from '../options/written.js';
import type { DrawnLight, Mask, PanelDrawing } from './panel-painter.js';

/** The room round the lights, in cells. */
const MARGIN = 1.2;
/** A picture of a panel has at most this many cells on a side, however close two of its lights are. */
const MOST_CELLS = 320;
const ICON_FILE_SIZE = { width: 96, height: 96 };
const LONGEST_LEGEND = 9;

/** A panel's lights as shapes. */
export function outlineDrawingOf({ lenses, spacing, width: columns }: Panel): PanelDrawing {
  const [left, top, width, height] = boxOf(lenses.flatMap(({ outlines }) => outlines));
  const scale = Math.min(2 / spacing, MOST_CELLS / Math.max(width, height));
  const [across, down] = [width, height].map((length) => Math.ceil(length * scale + 2 * MARGIN));
  const offset = [(across / scale - width) / 2 - left, (down / scale - height) / 2 - top] as const;
  const lights = lenses.map(({ pixel: [x, y], outlines }) => ({
    pixel: y * columns + x,
    outlines: outlines.map((outline) => moved(outline, offset, scale)),
  }));
  return { width: across, height: down, lights };
}

/** The same with their icons, and with the name on each key. */
export async function fullDrawingOf(panel: Panel): Promise<PanelDrawing> {
  const drawing = outlineDrawingOf(panel);
  const lights: DrawnLight[] = [];
  for (const [index, { light }] of panel.lenses.entries())
    lights.push({ ...drawing.lights[index], ...(light && (await masksOf(light))) });
  return { ...drawing, lights };
}

async function masksOf({ role, entry }: Light): Promise<Pick<DrawnLight, 'icon' | 'legend'>> {
  const { icon, name, size } = entry;
  if (icon !== undefined) {
    try {
      if ('name' in icon) return { icon: maskOf(iconPicture(icon.name, { width: 8, height: 8 }, WHITE)) };
      const { frames } = await loadImage(
        icon.file,
        { ...ICON_FILE_SIZE, color: false },
        { fit: 'contain', enhance: false },
      );
      return { icon: maskOf(frames[0]) };
    } catch (error) {
      throw locate(error, originOf(entry));
    }
  }
  const isKey = role === 'single' && typeof size === 'object';
  if (!isKey || name === undefined || name.length > LONGEST_LEGEND) return {};
  const words = (await loadFont('5x7')).layOut(name, { height: 8 });
  const picture = new Framebuffer(Math.max(1, words.width), words.height);
  words.draw(picture, 0, 0, WHITE);
  return { legend: maskOf(picture) };
}

function maskOf({ width, height, data }: Framebuffer): Mask {
  return {
    width,
    height,
    cover: Array.from({ length: width * height }, (_, pixel) => Math.round(255 * data[4 * pixel + 3])),
  };
}
