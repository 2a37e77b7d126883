import type { default as sharpModule, Metadata, Sharp, SharpOptions } from 'sharp';
import { InputError, firstLineOf } from '../../base/errors.js';
import { clamp } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { STEP_PIXELS, type Steps, inPieces } from '../steps.js';
import type { OpenedImage } from './decoder.js';
import type { Framing } from './fit.js';
import { FRAME_PIXELS } from './limits.js';
import { resampler } from './resample.js';

/** Up to this many pixels, in all frames together, an image is decoded whole and averaged exactly. */
const SMALL = 8_000_000;
/** Pixels to an LED, across, that sharp leaves of a larger image for the exact average to work on. */
const OVERSAMPLING = 4;
const STRIP_PIXELS = 16_000_000;
/** A longer strip than this is decoded in parts, each of which has to read up to its first frame. */
const MOST_STRIP_PIXELS = 2 * STRIP_PIXELS;
const SVG_OVERSAMPLING = 8;

export async function loadSharp(): Promise<typeof sharpModule> {
  try {
    return (await import('sharp')).default;
  } catch (cause) {
    throw new InputError(
      `Images need sharp, which did not load (${firstLineOf(cause)}). Run "npm install --include=optional sharp". ` +
        'On 32-bit ARM it needs glibc 2.36, as in Raspberry Pi OS Bookworm. Where it has no build, run ' +
        '"npm install sharp @img/sharp-wasm32"; the ARMv6 of a Pi 1 or a first Pi Zero cannot run that one.',
      { cause },
    );
  }
}

export function rgbaOf(image: Sharp): Promise<Buffer> {
  return image.toColourspace('srgb').ensureAlpha().raw().toBuffer();
}

type OpenPages = (first: number, length: number) => Sharp;

/** Reads `mostFrames` at most: the further pages of a TIFF, for one, are no animation. */
export async function openWithSharp(bytes: Buffer, mostFrames: number): Promise<OpenedImage> {
  const sharp = await loadSharp();
  // ledloom has limits of its own; sharp's counts all frames, and would refuse 130 of 1080p.
  const open = (options?: SharpOptions): Sharp =>
    sharp(bytes, { limitInputPixels: false, failOn: 'error', ...options });
  const metadata = await open().metadata();
  const { autoOrient, format, delay = [], loop = 1 } = metadata;
  const pages = Math.min(mostFrames, metadata.pages ?? 1);
  const size = pages > 1 ? metadata : autoOrient;
  // sharp applies a profile to 16-bit grey only once that has been made 8-bit.
  const isGrey16 = metadata.space === 'grey16' && metadata.hasProfile;
  const openPages: OpenPages = (page, length) => {
    const image = open(pages > 1 ? { page, pages: length } : { autoOrient: true });
    return isGrey16 ? image.pipelineColourspace('b-w') : image;
  };
  return {
    width: size.width,
    height: size.height,
    delays: Array.from({ length: pages }, (_, page) => delay[page] ?? 0),
    plays: loop || Infinity,
    mostPixels: mostPixelsOf(metadata),
    scalable: format === 'svg',
    async *decode(framing, count) {
      if (format === 'svg') yield await drawSvg(open(), size, framing);
      else if (size.width * size.height * count <= SMALL)
        yield* split(await rgbaOf(openPages(0, count)), size, framing);
      else yield* narrowed(openPages, size, count, framing, { canDecodeTwice: format !== 'heif', isGrey16 });
    },
  };
}

function mostPixelsOf({ format, isProgressive, chromaSubsampling, depth }: Metadata): number {
  if (format === 'heif') return FRAME_PIXELS.copied;
  if (format === 'gif' || format === 'webp') return FRAME_PIXELS.whole;
  if (!isProgressive) return FRAME_PIXELS.streamed;
  // Subsampled colour halves what a progressive JPEG holds, and 16 bits double it for an interlaced PNG.
  if (chromaSubsampling === '4:2:0') return 2 * FRAME_PIXELS.whole;
  return depth === 'ushort' ? FRAME_PIXELS.copied : FRAME_PIXELS.whole;
}

function* split(rgba: Buffer, { width, height }: Size, framing: Framing): Iterable<Promise<Framebuffer>> {
  const resample = resampler(width, framing);
  const pageBytes = width * height * 4;
  for (let at = 0; at < rgba.length; at += pageBytes) yield resample(rgba.subarray(at, at + pageBytes));
}

function detailOf({ width, height, detail = 1 }: Framing): number {
  return clamp(Math.floor(Math.sqrt(SMALL / (width * height))), 1, Math.ceil(SVG_OVERSAMPLING / detail));
}

async function drawSvg(image: Sharp, size: Size, framing: Framing): Promise<Framebuffer> {
  const [left, top, cropWidth, cropHeight] = framing.crop;
  const detail = detailOf(framing);
  const width = framing.width * detail;
  const height = framing.height * detail;
  const across = (pixels: number): number => Math.round((pixels * width) / cropWidth);
  const down = (pixels: number): number => Math.round((pixels * height) / cropHeight);
  const drawn = image
    .resize(across(size.width), down(size.height), { fit: 'fill' })
    .extract({ left: across(left), top: down(top), width, height });
  return resampler(width, { ...framing, crop: [0, 0, width, height] })(await rgbaOf(drawn));
}

/**
 * sharp holds an animation as one tall strip, and scaling its height would mix neighbouring frames. So it
 * scales only the width, which keeps the memory small, and the rows are averaged here.
 */
async function* narrowed(
  openPages: OpenPages,
  size: Size,
  pages: number,
  framing: Framing,
  { canDecodeTwice, isGrey16 }: { canDecodeTwice: boolean; isGrey16: boolean },
): AsyncIterable<Framebuffer> {
  const { height } = size;
  const [cropLeft, top, cropWidth, cropHeight] = framing.crop;
  const left = Math.round(cropLeft);
  const area = { left, top: 0, width: clamp(Math.round(cropWidth), 1, size.width - left), height };
  const { detail = 1 } = framing;
  const mostOversampling = Math.ceil(OVERSAMPLING / detail);
  const oversampling = clamp(
    Math.floor(STRIP_PIXELS / (framing.width * height * pages)),
    1,
    mostOversampling,
  );
  const width = Math.min(area.width, framing.width * oversampling);
  const block = (area.width * detail) / framing.width;
  const isPixelArt =
    framing.isNearest ??
    (canDecodeTwice &&
      Number.isInteger(block) &&
      area.width * height <= SMALL * 2 &&
      (await inPieces(hasBlocks(await rgbaOf(openPages(0, 1).extract(area)), block))));

  const atOnce = Math.max(1, Math.floor(MOST_STRIP_PIXELS / (width * height)));
  for (let first = 0; first < pages; first += atOnce) {
    const part = openPages(first, Math.min(atOnce, pages - first));
    const cropped = area.width < size.width ? part.extract(area) : part;
    // sharp averages in linear light only what it takes for sRGB.
    const isSrgb = !isGrey16 && !framing.gamma;
    const source = isPixelArt || !isSrgb ? cropped : cropped.pipelineColourspace('scrgb');
    const strip = source.resize(width, height, { fit: 'fill', kernel: isPixelArt ? 'nearest' : 'linear' });
    yield* split(await rgbaOf(strip), { width, height }, { ...framing, crop: [0, top, width, cropHeight] });
  }
}

/** Whether a picture has edges, and all of them between blocks of `block` pixels across. */
function* hasBlocks(rgba: Buffer, block: number): Steps<boolean> {
  let edges = 0;
  for (let pixel = 1; pixel * 4 < rgba.length; pixel++) {
    if (pixel % STEP_PIXELS === 0) yield;
    if (rgba.readInt32LE(pixel * 4) === rgba.readInt32LE(pixel * 4 - 4)) continue;
    if (pixel % block !== 0) return false;
    edges++;
  }
  return edges > 0;
}
