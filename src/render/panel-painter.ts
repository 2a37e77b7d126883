// The page uses this too, so it imports nothing of Node's.
import { clamp, lerp } from '../base/numbers.js';
import type { Rect, Size } from '../graphics/geometry.js';
import { type Outline, boxOf, distanceTo, moved } from '../graphics/outline.js';

/** A small picture with no colour: how much of each pixel it covers, from 0 to 255. */
export interface Mask extends Size {
  readonly cover: readonly number[];
}

export interface DrawnLight {
  /** The index of the display's pixel that it shows. */
  readonly pixel: number;
  readonly outlines: readonly Outline[];
  /** Only this shines, in the middle of the outlines. */
  readonly icon?: Mask;
  /** This stands dark on the light, as on a key. */
  readonly legend?: Mask;
}

/** A panel as pictures show it. Its unit is a cell, which is half the usual distance between lights. */
export interface PanelDrawing extends Size {
  readonly lights: readonly DrawnLight[];
}

/** The level of the dark ground. */
export const BOARD = 10;
const UNLIT = [30, 30, 34];
/** The width of a halo, in cells, and its strength beside a large light. */
const HALO = { reach: 0.6, strength: 0.55 };
/** The share of a light's box that its legend may take, across and down. */
const LEGEND_ROOM = [0.76, 0.36];

/** One light's picture: for each pixel of `box`, how much the lens covers it, and how much light falls on it. */
interface Stamp {
  readonly pixel: number;
  readonly box: Rect;
  readonly lens: Float32Array;
  readonly halo: Float32Array;
}

/**
 * Returns a function that draws a panel, with `cell` pixels to a cell. `leds` has four bytes for each of the display's
 * pixels: its sRGB light, and then 1 if it has an LED. `into` has `channels` bytes for each pixel of the picture.
 */
export function panelPainter(
  drawing: PanelDrawing,
  cell: number,
  { channels = 3, hasHalos = true } = {},
): (leds: ArrayLike<number>, into: Uint8Array | Uint8ClampedArray) => void {
  const size = { width: Math.ceil(drawing.width * cell), height: Math.ceil(drawing.height * cell) };
  const stamps = drawing.lights.map((light) => stampOf(light, cell, size, hasHalos));
  const ground = new Uint8Array(channels * size.width * size.height).map((_, at) =>
    at % channels < 3 ? BOARD : 255,
  );
  return (leds, into) => {
    into.set(ground);
    for (const { pixel, box, lens, halo } of stamps) {
      if (leds[4 * pixel + 3] === 0) continue;
      const [left, top, width, height] = box;
      const unlit = 1 - Math.max(leds[4 * pixel], leds[4 * pixel + 1], leds[4 * pixel + 2]) / 255;
      for (let channel = 0; channel < 3; channel++) {
        const light = leds[4 * pixel + channel];
        const surface = Math.min(255, light + UNLIT[channel] * unlit);
        for (let y = 0, from = 0; y < height; y++) {
          let at = channels * ((top + y) * size.width + left) + channel;
          for (let x = 0; x < width; x++, from++, at += channels) {
            // Where stamps overlap, the lighter one wins.
            const level = lerp(BOARD + light * halo[from], surface, lens[from]);
            if (level > into[at]) into[at] = level;
          }
        }
      }
    }
  };
}

function stampOf(
  { pixel, icon, legend, ...light }: DrawnLight,
  cell: number,
  picture: Size,
  hasHalo: boolean,
): Stamp {
  const outlines = light.outlines.map((outline) => moved(outline, [0, 0], cell));
  const body = boxOf(outlines);
  const reach = Math.round(HALO.reach * cell);
  const [left, top] = [0, 1].map((axis) => Math.max(0, Math.floor(body[axis]) - reach));
  const width = Math.min(picture.width, Math.ceil(body[0] + body[2]) + reach) - left;
  const height = Math.min(picture.height, Math.ceil(body[1] + body[3]) + reach) - top;
  const iconAt = icon && maskReader(icon, body, [1, 1]);
  const legendAt = legend && maskReader(legend, body, LEGEND_ROOM);
  const coverAt = (x: number, y: number): number =>
    iconAt?.(x, y) ?? clamp(0.5 - distanceTo(outlines, x, y)) * (1 - 0.8 * (legendAt?.(x, y) ?? 0));
  const lens = Float32Array.from({ length: width * height }, (_, at) =>
    coverAt(left + (at % width) + 0.5, top + Math.floor(at / width) + 0.5),
  );
  const halo = blurred(lens, width, height, reach >> 1).map((light) => (hasHalo ? light * HALO.strength : 0));
  return { pixel, box: [left, top, width, height], lens, halo };
}

/**
 * Returns the cover at a point, of a mask that is fitted into the middle of a box. An enlarged mask is interpolated and
 * sharpened again, which rounds off the steps of pixel art.
 */
function maskReader(mask: Mask, box: Rect, room: readonly number[]): (x: number, y: number) => number {
  const { width, height, cover } = mask;
  const zoom = Math.min((box[2] * room[0]) / width, (box[3] * room[1]) / height);
  const at = (x: number, y: number): number =>
    x >= 0 && y >= 0 && x < width && y < height ? cover[y * width + x] / 255 : 0;
  return (boxX, boxY) => {
    const x = (boxX - box[0] - box[2] / 2) / zoom + (width - 1) / 2;
    const y = (boxY - box[1] - box[3] / 2) / zoom + (height - 1) / 2;
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const row = (line: number): number => lerp(at(left, line), at(left + 1, line), x - left);
    const level = lerp(row(top), row(top + 1), y - top);
    return zoom > 1 ? clamp((level - 0.42) * zoom + 0.42) : level;
  };
}

/** Two box blurs on each axis, which make a tent. */
function blurred(picture: Float32Array, width: number, height: number, radius: number): Float32Array {
  const pass = (from: Float32Array, lines: number, length: number): Float32Array => {
    // The result is transposed, so that the next pass runs along the other axis.
    const to = new Float32Array(from.length);
    for (let line = 0; line < lines; line++) {
      const at = (index: number): number => (index >= 0 && index < length ? from[line * length + index] : 0);
      for (let index = -radius, total = 0; index < length; index++) {
        total += at(index + radius) - at(index - radius - 1);
        if (index >= 0) to[index * lines + line] = total / (2 * radius + 1);
      }
    }
    return to;
  };
  const both = (from: Float32Array): Float32Array => pass(pass(from, height, width), width, height);
  return both(both(picture));
}
