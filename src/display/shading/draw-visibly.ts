import type { Color } from '../../graphics/color.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Point } from '../../graphics/geometry.js';
import type { Shading } from './levels.js';
import { type PixelResponse, responsesOf } from './pixel-response.js';

const BISECTIONS = 26;

/**
 * Draws a picture over a frame of its size, whose top left corner is at `origin` on the display. A pixel that has
 * light, but would be dark on dark LEDs, gets the least light that shows. All others are left exactly as they are.
 */
export function drawVisibly(
  shading: Shading,
  [left, top]: Point,
  frame: Framebuffer,
  picture: Framebuffer,
  matters?: (color: Color) => boolean,
): void {
  const { responseAt, hasOnOff } = responsesOf(shading);
  const { width, height, data } = picture;
  const inked: { x: number; y: number; beneath: Color }[] = [];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (!(data[4 * pixel] + data[4 * pixel + 1] + data[4 * pixel + 2] > 0)) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    if (matters?.(picture.get(x, y)) !== false) inked.push({ x, y, beneath: frame.get(x, y) });
  }
  frame.draw(picture);

  let peak = 0;
  for (let y = 0; hasOnOff && y < height; y++) {
    for (let x = 0; x < width; x++) {
      const response = responseAt(left + x, top + y);
      if (response?.isOnOff) peak = Math.max(peak, response.levelOf(frame.get(x, y)));
    }
  }

  const known = new Map<string, Color>();
  for (const { x, y, beneath } of inked) {
    const response = responseAt(left + x, top + y);
    const color = frame.get(x, y);
    // Dark on a lit ground can be read as it is.
    if (!response || response.isLit(color, peak) || response.isLit(beneath, peak)) continue;
    const key = `${response.key} ${color.r} ${color.g} ${color.b}`;
    const lit = known.get(key) ?? leastLit(color, response, peak);
    known.set(key, lit);
    const alpha = Math.max(color.a, lit.r, lit.g, lit.b);
    frame.data.set([lit.r, lit.g, lit.b, alpha], 4 * (y * frame.width + x));
  }
}

/** The first colour that shows on the way from this one to its hue at full light, and on from there to white. */
function leastLit(color: Color, response: PixelResponse, peak: number): Color {
  const strongest = Math.max(color.r, color.g, color.b);
  const along = (way: number): Color => {
    const raised = (light: number): number => {
      const full = light / strongest;
      return way <= 1 ? light + (full - light) * way : full + (1 - full) * (way - 1);
    };
    return { r: raised(color.r), g: raised(color.g), b: raised(color.b), a: 1 };
  };
  let [dark, lit] = [0, 2];
  if (!response.isLit(along(lit), peak)) return color;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (dark + lit) / 2;
    if (response.isLit(along(middle), peak)) lit = middle;
    else dark = middle;
  }
  return along(lit);
}
