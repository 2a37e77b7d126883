import { Framebuffer } from '../../graphics/framebuffer.js';
import { LINEAR_OF_BYTE, lightOf } from '../../graphics/srgb.js';
import type { Framing } from './fit.js';

/** The source pixels under one LED along an axis, with the share of it that each covers. */
interface Span {
  readonly first: number;
  readonly weights: Float64Array;
}

function spansOf(start: number, length: number, leds: number, { isNearest }: Framing): Span[] {
  const step = length / leds;
  return Array.from({ length: leds }, (_, led) => {
    const from = start + led * step;
    if (isNearest) return { first: Math.floor(from + step / 2 + 1e-9), weights: Float64Array.of(1) };
    const to = from + step;
    const first = Math.floor(from + 1e-9);
    const weights = Float64Array.from(
      { length: Math.max(1, Math.ceil(to - 1e-9) - first) },
      (_weight, index) => (Math.min(to, first + index + 1) - Math.max(from, first + index)) / step,
    );
    return { first, weights };
  });
}

/**
 * Makes a function that scales 8-bit sRGB pixels, `width` to a row, by averaging their light over each LED's
 * area. Unlike a wider filter, that leaves pixel art crisp at any whole multiple, up or down.
 */
export function resampler(width: number, framing: Framing): (rgba: Uint8Array) => Framebuffer {
  const [left, top, cropWidth, cropHeight] = framing.crop;
  const columns = spansOf(left, cropWidth, framing.width, framing);
  const rows = spansOf(top, cropHeight, framing.height, framing);
  const flip = framing.invert ? 255 : 0;
  return (rgba) => {
    const frame = new Framebuffer(framing.width, framing.height);
    let at = 0;
    for (const row of rows) {
      for (const column of columns) {
        averageInto(frame.data, at, rgba, width, column, row, flip);
        at += 4;
      }
    }
    return frame;
  };
}

/** The same average, of a picture that is in linear light already. */
export function resampleLight({ width, data }: Framebuffer, framing: Framing): Framebuffer {
  const [left, top, cropWidth, cropHeight] = framing.crop;
  const columns = spansOf(left, cropWidth, framing.width, framing);
  const frame = new Framebuffer(framing.width, framing.height);
  let at = 0;
  for (const row of spansOf(top, cropHeight, framing.height, framing)) {
    for (const column of columns) {
      for (let channel = 0; channel < 4; channel++) {
        let light = 0;
        for (let y = 0; y < row.weights.length; y++) {
          const from = ((row.first + y) * width + column.first) * 4 + channel;
          for (let x = 0; x < column.weights.length; x++)
            light += data[from + x * 4] * row.weights[y] * column.weights[x];
        }
        frame.data[at++] = light;
      }
    }
  }
  return frame;
}

function averageInto(
  data: Float32Array,
  at: number,
  rgba: Uint8Array,
  width: number,
  column: Span,
  row: Span,
  flip: number,
): void {
  let r = 0;
  let g = 0;
  let b = 0;
  let a = 0;
  for (let y = 0; y < row.weights.length; y++) {
    let from = ((row.first + y) * width + column.first) * 4;
    for (let x = 0; x < column.weights.length; x++, from += 4) {
      const alpha = rgba[from + 3];
      const weight = row.weights[y] * column.weights[x];
      if (alpha === 255) {
        r += LINEAR_OF_BYTE[rgba[from] ^ flip] * weight;
        g += LINEAR_OF_BYTE[rgba[from + 1] ^ flip] * weight;
        b += LINEAR_OF_BYTE[rgba[from + 2] ^ flip] * weight;
      } else if (alpha > 0) {
        // Browsers apply alpha to sRGB levels, and images are made to look right there.
        const share = alpha / 255 / 255;
        r += lightOf((rgba[from] ^ flip) * share) * weight;
        g += lightOf((rgba[from + 1] ^ flip) * share) * weight;
        b += lightOf((rgba[from + 2] ^ flip) * share) * weight;
      }
      a += LINEAR_OF_BYTE[alpha] * weight;
    }
  }
  data[at] = r;
  data[at + 1] = g;
  data[at + 2] = b;
  data[at + 3] = a;
}
