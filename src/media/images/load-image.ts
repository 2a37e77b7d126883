import { basename } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { InputError } from '../../base/errors.js';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { sum } from '../../base/numbers.js';
import { count } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { Flipbook } from '../flipbook.js';
import { ImageProblem, type OpenedImage } from './decoder.js';
import { explain } from './explain.js';
import { type Fit, type Framing, frameImage } from './fit.js';
import { BOARD_LIMITS, FIXED_LIMITS, overLimit, requireMemory } from './limits.js';
import type { PictureStyle } from './restyle.js';
import { sheetBook } from './sheet-book.js';
import { tint } from './tint.js';

/** Browsers play frames of 10 ms or less at this pace, and animations have come to rely on it. */
const DEFAULT_DELAY = 100;
/** The longest that loading holds the event loop between frames, in ms. */
const TIME_SLICE = 2;

/** Where an image goes: an effect's stage will do. */
export interface ImageTarget extends Size {
  progress?(progress: { readonly task: string; readonly done: number | undefined }): void;
  /** Hears what will not show as it was meant. */
  warn?(message: string): void;
  /** Hears how many pixels will be kept, before any is decoded. It may throw an `InputError` to refuse them. */
  reserve?(pixels: number): void;
}

interface LoadStyle extends PictureStyle {
  /** Gives each frame of a sheet's JSON its own size, and not that of the largest. */
  readonly ownSizes?: boolean | undefined;
}

/** Loads an image or animation, scaled for `target` if a fit is given, and else at its own size. */
export async function loadImage(
  source: FileSource,
  target: ImageTarget,
  style: Fit | LoadStyle = {},
): Promise<Flipbook> {
  const { fit, invert, color, ownSizes }: LoadStyle = typeof style === 'string' ? { fit: style } : style;
  const name = nameOf(source);
  const bytes = await readSource(source, FIXED_LIMITS.megabytes);
  const { openImage } = await import('./open-image.js');
  try {
    const image = await openImage(bytes, source, target);
    const framingOf = (size: Size): Framing => ({
      ...frameImage(size, fit ? target : size, fit ?? 'none'),
      invert,
    });
    const apart = ownSizes ? image.apart : undefined;
    const shared = framingOf(image);
    const framings = apart?.sizes.map(framingOf) ?? image.delays.map(() => shared);
    refuseOversized(image, framings, target);
    const task = `${basename(name)} (${count(image.delays.length, 'frame')} of ${image.width}x${image.height})`;
    const frames: Framebuffer[] = [];
    let sliceEnd = 0;
    target.progress?.({ task, done: undefined });
    for await (const frame of apart?.decode(framings) ?? image.decode(shared)) {
      frames.push(frame);
      if (performance.now() < sliceEnd) continue;
      target.progress?.({ task, done: (frames.length - 1) / image.delays.length });
      await breathe();
      sliceEnd = performance.now() + TIME_SLICE;
    }
    if (color) tint(frames, color);
    target.progress?.({ task, done: 1 });
    for (const warning of image.warnings ?? []) target.warn?.(`${name}: ${warning}`);
    if (image.layout) return sheetBook(frames, image.delays, image.layout);
    return new Flipbook(
      frames,
      image.delays.map((delay) => (delay <= 10 ? DEFAULT_DELAY : delay)),
      image.plays,
    );
  } catch (cause) {
    throw cause instanceof InputError
      ? cause
      : new InputError(`${name}: ${explain(cause, bytes)}`, { cause });
  }
}

function refuseOversized(
  { width, height, delays, scalable, mostPixels }: OpenedImage,
  framings: readonly Framing[],
  target: ImageTarget,
): void {
  const frames = delays.length;
  if (!(width > 0 && height > 0)) throw new ImageProblem('the image has no pixels. Export it again.');
  const what = `the image (${count(frames, 'frame')} of ${width}x${height})`;
  const fix = 'Make it smaller or shorter first.';
  const [pixels, side] = scalable ? [0, 0] : [width * height, Math.max(width, height)];
  const keptPixels = sum(framings.map((framing) => framing.width * framing.height));
  const fixed = [
    [frames, FIXED_LIMITS.frames, 'frames'],
    [pixels, FIXED_LIMITS.framePixels, 'pixels a frame'],
    [pixels * frames, FIXED_LIMITS.pixels, 'pixels in all'],
  ] as const;
  for (const [amount, limit, unit] of fixed) if (amount > limit) throw overLimit(what, limit, unit, fix);
  target.reserve?.(keptPixels);
  requireMemory(
    what,
    [
      [pixels, mostPixels, 'pixels a frame for its format'],
      [side, BOARD_LIMITS.side, 'pixels a side'],
      [keptPixels, BOARD_LIMITS.keptPixels, 'pixels kept in memory'],
    ],
    fix,
  );
}
