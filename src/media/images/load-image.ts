import { basename } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { InputError } from '../../base/errors.js';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { count } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { Flipbook } from '../flipbook.js';
import { openApng } from './apng.js';
import { isJson, openAseprite } from './aseprite.js';
import { openBmp } from './bmp.js';
import { walkPng, walkRiff } from './containers.js';
import { ImageProblem, type OpenedImage } from './decoder.js';
import { explain } from './explain.js';
import { type Fit, type Framing, frameImage } from './fit.js';
import { openGif } from './gif.js';
import { isIco, openIco } from './ico.js';
import { IMAGE_LIMITS, overLimit } from './limits.js';
import { isNetpbm, openNetpbm } from './netpbm.js';
import type { PictureStyle } from './restyle.js';
import { openWithSharp } from './sharp.js';
import { isSvg, openSvg } from './svg.js';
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

/** The content decides the format, so a wrong extension does no harm. */
async function openImage(bytes: Buffer, source: FileSource, box: Size): Promise<OpenedImage> {
  const head = bytes.toString('latin1', 0, 12);
  if (head.startsWith('GIF8')) return openGif(bytes);
  if (head.endsWith('ftypavis'))
    throw new ImageProblem('ledloom reads only still AVIF. Convert it to WebP or GIF.');
  if (isIco(bytes)) return openIco(bytes, box);
  if (isNetpbm(bytes)) return openNetpbm(bytes);
  if (isJson(bytes)) return openAseprite(bytes, source);
  if (isSvg(bytes)) return openSvg(bytes);
  const isWebp = head.startsWith('RIFF') && head.endsWith('WEBP');
  if (isWebp) walkRiff(bytes);
  if (head.startsWith('BM') && bytes.subarray(0, 26).includes(0)) return openBmp(bytes);
  if (head.startsWith('\x89PNG\r\n\x1a\n')) {
    const chunks = walkPng(bytes);
    if (chunks.slice(0, chunks.indexOf('IDAT')).includes('acTL') && chunks.includes('fcTL'))
      return openApng(bytes);
  }
  return openWithSharp(bytes, isWebp ? Infinity : 1);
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
