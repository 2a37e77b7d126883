import { basename } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { InputError } from '../../base/errors.js';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { count } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { Flipbook } from '../flipbook.js';
import { ImageProblem, type OpenedImage } from './decoder.js';
import { explain } from './explain.js';
import { type Fit, type Framing, frameImage } from './fit.js';
import { IMAGE_LIMITS, overLimit } from './limits.js';
import type { PictureStyle } from './restyle.js';
import { tint } from './tint.js';

/** Browsers play frames of 10 ms or less at this pace, and animations have come to rely on it. */
const DEFAULT_DELAY = 100;
/** The longest that loading holds the event loop between frames, in ms. */
const TIME_SLICE = 2;

/** Where an image goes: an effect's stage will do. */
export interface ImageTarget extends Size {
  progress?(progress: { readonly task: string; readonly done: number | undefined }): void;
}

/** Loads an image or animation, scaled for `target` if a fit is given, and else at its own size. */
export async function loadImage(
  source: FileSource,
  target: ImageTarget,
  style: Fit | PictureStyle = {},
): Promise<Flipbook> {
  const { fit, invert, color }: PictureStyle = typeof style === 'string' ? { fit: style } : style;
  const name = nameOf(source);
  const bytes = await readSource(source, IMAGE_LIMITS.megabytes);
  const { openImage } = await import('./open-image.js');
  try {
    const image = await openImage(bytes, source, target);
    const framing = { ...frameImage(image, fit ? target : image, fit ?? 'none'), invert };
    refuseOversized(image, framing);
    const task = `${basename(name)} (${count(image.delays.length, 'frame')} of ${image.width}x${image.height})`;
    const frames: Framebuffer[] = [];
    let sliceEnd = 0;
    target.progress?.({ task, done: undefined });
    for await (const frame of image.decode(framing)) {
      frames.push(frame);
      if (performance.now() < sliceEnd) continue;
      target.progress?.({ task, done: (frames.length - 1) / image.delays.length });
      await breathe();
      sliceEnd = performance.now() + TIME_SLICE;
    }
    if (color) tint(frames, color);
    target.progress?.({ task, done: 1 });
    return new Flipbook(
      frames,
      image.delays.map((delay) => (delay <= 10 && !image.hasExactDelays ? DEFAULT_DELAY : delay)),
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
  framing: Framing,
): void {
  const frames = delays.length;
  if (!(width > 0 && height > 0)) throw new ImageProblem('the image has no pixels. Export it again.');
  const checks = [
    [frames, IMAGE_LIMITS.frames, 'frames'],
    [scalable ? 0 : width * height, mostPixels, 'pixels a frame for its format'],
    [scalable ? 0 : Math.max(width, height), IMAGE_LIMITS.side, 'pixels a side'],
    [scalable ? 0 : width * height * frames, IMAGE_LIMITS.pixels, 'pixels in all'],
    [framing.width * framing.height * frames, IMAGE_LIMITS.keptPixels, 'pixels kept in memory'],
  ] as const;
  for (const [amount, limit, unit] of checks) {
    if (amount <= limit) continue;
    const what = `the image (${count(frames, 'frame')} of ${width}x${height})`;
    throw overLimit(what, limit, unit, 'Make it smaller or shorter first.');
  }
}
