import { Framebuffer } from '../../graphics/framebuffer.js';
import { LINEAR_OF_BYTE, lightOf, linearToSrgb, srgbToLinear } from '../../graphics/srgb.js';
import { STEP_PIXELS, type Steps, inPieces, stepCounter } from '../steps.js';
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

/** What each byte of a file stands for. */
interface ByteTables {
  /** sRGB levels, from 0 to 1. */
  readonly levels: Float64Array;
  readonly lights: Float32Array;
}

const SRGB_BYTES: ByteTables = {
  levels: Float64Array.from({ length: 256 }, (_, byte) => byte / 255),
  lights: LINEAR_OF_BYTE,
};

function tablesFor({ gamma, invert }: Framing): ByteTables {
  if (!gamma && !invert) return SRGB_BYTES;
  const levels = SRGB_BYTES.levels
    .map((level) => (gamma ? linearToSrgb(level ** gamma) : level))
    .map((level) => (invert ? 1 - level : level));
  return { levels, lights: Float32Array.from(levels, srgbToLinear) };
}

/**
 * Makes a function that scales 8-bit sRGB pixels, `width` to a row, by averaging their light over each LED's
 * area. Unlike a wider filter, that leaves pixel art crisp at any whole multiple, up or down.
 */
export function resampler(width: number, framing: Framing): (rgba: Uint8Array) => Promise<Framebuffer> {
  const average = averager(framing);
  const tables = tablesFor(framing);
  return (rgba) =>
    inPieces(
      average((sums, column, row, from, to) => addBytes(sums, rgba, width, column, row, from, to, tables)),
    );
}

/** The same average, of a picture that is in linear light already. */
export function resampleLight({ width, data }: Framebuffer, framing: Framing): Steps<Framebuffer> {
  return averager(framing)((sums, column, row, from, to) => {
    for (let channel = 0; channel < 4; channel++) {
      let light = sums[channel];
      for (let y = from; y < to; y++) {
        const start = ((row.first + y) * width + column.first) * 4 + channel;
        for (let x = 0; x < column.weights.length; x++)
          light += data[start + x * 4] * row.weights[y] * column.weights[x];
      }
      sums[channel] = light;
    }
  });
}

/** Adds to `sums` the light of some of the source rows under one LED. */
type AddRows = (sums: Float64Array, column: Span, row: Span, from: number, to: number) => void;

function averager(framing: Framing): (add: AddRows) => Steps<Framebuffer> {
  const [left, top, cropWidth, cropHeight] = framing.crop;
  const columns = spansOf(left, cropWidth, framing.width, framing);
  const rows = spansOf(top, cropHeight, framing.height, framing);
  // One LED may cover millions of pixels, so there are pauses within it too.
  const band = Math.ceil(STEP_PIXELS / columns[0].weights.length);
  return function* (add) {
    const frame = new Framebuffer(framing.width, framing.height);
    const sums = new Float64Array(4);
    const isStep = stepCounter();
    for (let y = 0, at = 0; y < rows.length; y++) {
      const { length } = rows[y].weights;
      for (let x = 0; x < columns.length; x++) {
        for (let from = 0; from < length; from += band) {
          const to = Math.min(length, from + band);
          add(sums, columns[x], rows[y], from, to);
          if (isStep((to - from) * columns[x].weights.length)) yield;
        }
        for (let channel = 0; channel < 4; channel++) {
          frame.data[at++] = sums[channel];
          sums[channel] = 0;
        }
      }
    }
    return frame;
  };
}

function addBytes(
  sums: Float64Array,
  rgba: Uint8Array,
  width: number,
  column: Span,
  row: Span,
  firstRow: number,
  endRow: number,
  { lights, levels }: ByteTables,
): void {
  let r = sums[0];
  let g = sums[1];
  let b = sums[2];
  let a = sums[3];
  for (let y = firstRow; y < endRow; y++) {
    let from = ((row.first + y) * width + column.first) * 4;
    for (let x = 0; x < column.weights.length; x++, from += 4) {
      const alpha = rgba[from + 3];
      const weight = row.weights[y] * column.weights[x];
      if (alpha === 255) {
        r += lights[rgba[from]] * weight;
        g += lights[rgba[from + 1]] * weight;
        b += lights[rgba[from + 2]] * weight;
      } else if (alpha > 0) {
        // Browsers apply alpha to sRGB levels, and images are made to look right there.
        const share = alpha / 255;
        r += lightOf(levels[rgba[from]] * share) * weight;
        g += lightOf(levels[rgba[from + 1]] * share) * weight;
        b += lightOf(levels[rgba[from + 2]] * share) * weight;
      }
      a += LINEAR_OF_BYTE[alpha] * weight;
    }
  }
  sums[0] = r;
  sums[1] = g;
  sums[2] = b;
  sums[3] = a;
}
