import { type Framebuffer, eachOverlappingRow } from './framebuffer.js';
import { washQuickly } from './simd.js';
import { levelOf, lightOf, luminance, mixEvenly } from './srgb.js';

type Mixer = (below: number, above: number) => number;

const MIXERS = {
  subtract: (below, above) => Math.max(0, below - above),
  multiply: (below, above) => below * above,
  screen: (below, above) => below + above - below * above,
  // Overlay turns on mid-grey, which is a perceived level and not half the light.
  overlay: (below, above) => {
    const base = levelOf(below);
    const top = levelOf(above);
    return lightOf(base <= 0.5 ? 2 * base * top : 1 - 2 * (1 - base) * (1 - top));
  },
  lighten: Math.max,
  darken: Math.min,
  difference: (below, above) => Math.abs(below - above),
} satisfies Record<string, Mixer>;

/** How a layer's light combines with the light beneath it. */
export type BlendMode = 'normal' | 'add' | keyof typeof MIXERS;

export const BLEND_MODES = ['normal', 'add', ...Object.keys(MIXERS)] as readonly BlendMode[];

export function blend(target: Framebuffer, source: Framebuffer, mode: BlendMode, x: number, y: number): void {
  if (mode === 'normal') return target.draw(source, x, y);
  const isWash = mode === 'add' && source.data[3] === 1 && source.isOneColor();
  eachOverlappingRow(target, source, x, y, (to, from, length) => {
    if (isWash && length === target.data.length && washQuickly(target.data, source.data)) return;
    if (isWash) washRow(target.data, to, source.data, length);
    else if (mode === 'add') addRow(target.data, to, source.data, from, length);
    else mixRow(target.data, to, source.data, from, length, MIXERS[mode]);
  });
}

function addRow(target: Float32Array, to: number, source: Float32Array, from: number, length: number): void {
  for (const end = to + length; to < end; to++, from++) {
    const light = target[to] + source[from];
    target[to] = light < 1 ? light : 1;
  }
}

function washRow(target: Float32Array, to: number, color: Float32Array, length: number): void {
  const red = color[0];
  const green = color[1];
  const blue = color[2];
  for (const end = to + length; to < end; to += 4) {
    const r = target[to] + red;
    const g = target[to + 1] + green;
    const b = target[to + 2] + blue;
    target[to] = r < 1 ? r : 1;
    target[to + 1] = g < 1 ? g : 1;
    target[to + 2] = b < 1 ? b : 1;
    target[to + 3] = 1;
  }
}

/** An unlit LED is black, so where nothing is beneath, the layer mixes with black. */
function mixRow(
  target: Float32Array,
  to: number,
  source: Float32Array,
  from: number,
  length: number,
  mix: Mixer,
): void {
  for (const end = to + length; to < end; to += 4, from += 4) {
    const alpha = source[from + 3];
    if (alpha === 0) continue;
    for (let channel = 0; channel < 3; channel++) {
      const below = target[to + channel];
      target[to + channel] = below + (mix(below, source[from + channel] / alpha) - below) * alpha;
    }
    target[to + 3] += alpha * (1 - target[to + 3]);
  }
}

/**
 * Moves `frame` towards a picture of the same size, by perceived level: halfway from black to white looks
 * half as bright, and equal pictures do not dip.
 */
export function fadeTowards(frame: Framebuffer, picture: Framebuffer, progress: number): void {
  const { data } = frame;
  const goal = picture.data;
  for (let index = 0; index < data.length; index++) {
    if (data[index] !== goal[index]) data[index] = mixEvenly(data[index], goal[index], progress);
  }
}

/** Keeps `frame` where a mask of the same size is bright. */
export function applyMask({ data }: Framebuffer, { data: mask }: Framebuffer): void {
  for (let at = 0; at < data.length; at += 4) {
    const kept = luminance(mask[at], mask[at + 1], mask[at + 2]);
    for (let channel = 0; channel < 4; channel++) data[at + channel] *= kept;
  }
}
