import { basename } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { InputError, firstLineOf } from '../../base/errors.js';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { count } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { Flipbook } from '../flipbook.js';
import { openApng } from './apng.js';
import { openBmp } from './bmp.js';
import { walkPng, walkRiff } from './containers.js';
import { ImageProblem, type OpenedImage, cutOff } from './decoder.js';
import { type Fit, type Framing, frameImage } from './fit.js';
import { openGif } from './gif.js';
import { openWithSharp } from './sharp.js';

const IMAGE_LIMITS = {
  megabytes: 256,
  frames: 20_000,
  pixelsPerFrame: 120_000_000,
  pixels: 4_000_000_000,
  keptPixels: 32_000_000,
};

/** Browsers play frames of 10 ms or less at this pace, and animations have come to rely on it. */
const DEFAULT_DELAY = 100;
/** The longest that loading holds the event loop between frames, in ms. */
const TIME_SLICE = 2;

/** Where an image goes: an effect's stage will do. */
export interface ImageTarget extends Size {
  progress?(progress: { readonly task: string; readonly done: number | undefined }): void;
}

/** Loads an image or animation, scaled for `target` if `fit` is given, and else at its own size. */
export async function loadImage(source: FileSource, target: ImageTarget, fit?: Fit): Promise<Flipbook> {
  const name = nameOf(source);
  const bytes = await readSource(source, IMAGE_LIMITS.megabytes);
  try {
    const image = await openImage(bytes);
    const framing = frameImage(image, fit ? target : image, fit ?? 'none');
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
    target.progress?.({ task, done: 1 });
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

/** The content decides the format, so a wrong extension does no harm. */
async function openImage(bytes: Buffer): Promise<OpenedImage> {
  const head = bytes.toString('latin1', 0, 12);
  if (head.startsWith('GIF8')) return openGif(bytes);
  if (head.endsWith('ftypavis'))
    throw new ImageProblem('ledloom reads only still AVIF. Convert it to WebP or GIF.');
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

function refuseOversized({ width, height, delays, scalable }: OpenedImage, framing: Framing): void {
  const frames = delays.length;
  if (!(width > 0 && height > 0)) throw new ImageProblem('the image has no pixels. Export it again.');
  const checks = [
    [frames, IMAGE_LIMITS.frames, 'frames'],
    [scalable ? 0 : width * height, IMAGE_LIMITS.pixelsPerFrame, 'pixels a frame'],
    [scalable ? 0 : width * height * frames, IMAGE_LIMITS.pixels, 'pixels in all'],
    [framing.width * framing.height * frames, IMAGE_LIMITS.keptPixels, 'pixels kept in memory'],
  ] as const;
  for (const [amount, limit, unit] of checks) {
    if (amount <= limit) continue;
    throw new ImageProblem(
      `the image (${count(frames, 'frame')} of ${width}x${height}) is over the limit of ` +
        `${limit.toLocaleString('en')} ${unit}. Make it smaller or shorter first.`,
    );
  }
}

function explain(cause: unknown, bytes: Buffer): string {
  if (cause instanceof ImageProblem) return cause.message;
  const detail = firstLineOf(cause).replace(/^Input buffer (has )?|[:\s]+$/g, '');
  if (detail.includes('unsupported image format')) {
    // A TIFF keeps its directory at the end, and is not recognised without it.
    if (/^(II\*\0|MM\0\*)/.test(bytes.toString('latin1', 0, 4))) return cutOff('TIFF').message;
    return 'this is not an image that ledloom reads. Use PNG, APNG, JPEG, GIF, WebP, SVG, TIFF, AVIF or BMP.';
  }
  if (/premature end|truncat|end of (stream|file)/i.test(detail)) return cutOff('image').message;
  return `the image is damaged or cut off (${detail}). Save or download it again.`;
}
