import type { default as sharpModule, Sharp, SharpOptions } from 'sharp';
import { InputError, firstLineOf } from '../../base/errors.js';
import { clamp } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import type { OpenedImage } from './decoder.js';
import type { Framing } from './fit.js';
import { resampler } from './resample.js';

/** Up to this many pixels, in all frames together, an image is decoded whole and averaged exactly. */
const SMALL = 8_000_000;
/** Pixels to an LED, across, that sharp leaves of a larger image for the exact average to work on. */
const OVERSAMPLING = 4;
const STRIP_PIXELS = 16_000_000;
const SVG_OVERSAMPLING = 8;

export async function loadSharp(): Promise<typeof sharpModule> {
  try {
    return (await import('sharp')).default;
  } catch (cause) {
    throw new InputError(
      `Images need sharp, which did not load (${firstLineOf(cause)}). Run "npm install --include=optional sharp", ` +
        'or on a board that it has no build for, "npm install --cpu=wasm32 sharp".',
      { cause },
    );
  }
}

export function rgbaOf(image: Sharp): Promise<Buffer> {
  return image.toColourspace('srgb').ensureAlpha().raw().toBuffer();
}

/** Reads `mostFrames` at most: the further pages of a TIFF, for one, are no animation. */
export async function openWithSharp(bytes: Buffer, mostFrames: number): Promise<OpenedImage> {
  const sharp = await loadSharp();
  // ledloom has limits of its own; sharp's counts all frames, and would refuse 130 of 1080p.
  const open = (options?: SharpOptions): Sharp =>
    sharp(bytes, { limitInputPixels: false, failOn: 'error', ...options });
  const { autoOrient, format, delay = [], loop = 1, ...metadata } = await open().metadata();
  const pages = Math.min(mostFrames, metadata.pages ?? 1);
  const size = pages > 1 ? metadata : autoOrient;
  const openAll = (): Sharp => open(pages > 1 ? { pages } : { autoOrient: true });
  return {
    width: size.width,
    height: size.height,
    delays: Array.from({ length: pages }, (_, page) => delay[page] ?? 0),
    plays: loop || Infinity,
    scalable: format === 'svg',
    async *decode(framing) {
      if (format === 'svg') yield await drawSvg(open(), size, framing);
      else if (size.width * size.height * pages <= SMALL)
        yield* split(await rgbaOf(openAll()), size, framing);
      else yield* await narrowed(openAll, open({ autoOrient: pages === 1 }), size, pages, framing);
    },
  };
}

function* split(rgba: Buffer, { width, height }: Size, framing: Framing): Iterable<Framebuffer> {
  const resample = resampler(width, framing);
  const pageBytes = width * height * 4;
  for (let at = 0; at < rgba.length; at += pageBytes) yield resample(rgba.subarray(at, at + pageBytes));
}

async function drawSvg(image: Sharp, size: Size, framing: Framing): Promise<Framebuffer> {
  const [left, top, cropWidth, cropHeight] = framing.crop;
  const detail = clamp(Math.floor(Math.sqrt(SMALL / (framing.width * framing.height))), 1, SVG_OVERSAMPLING);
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
async function narrowed(
  openAll: () => Sharp,
  firstFrame: Sharp,
  size: Size,
  pages: number,
  framing: Framing,
): Promise<Iterable<Framebuffer>> {
  const { height } = size;
  const [cropLeft, top, cropWidth, cropHeight] = framing.crop;
  const left = Math.round(cropLeft);
  const area = { left, top: 0, width: clamp(Math.round(cropWidth), 1, size.width - left), height };
  const oversampling = clamp(Math.floor(STRIP_PIXELS / (framing.width * height * pages)), 1, OVERSAMPLING);
  const width = Math.min(area.width, framing.width * oversampling);
  const block = area.width / framing.width;
  const isPixelArt =
    Number.isInteger(block) &&
    area.width * height <= SMALL * 2 &&
    hasBlocks(await rgbaOf(firstFrame.extract(area)), block);

  const cropped = area.width < size.width ? openAll().extract(area) : openAll();
  const strip = isPixelArt
    ? cropped.resize(width, height, { fit: 'fill', kernel: 'nearest' })
    : cropped.pipelineColourspace('scrgb').resize(width, height, { fit: 'fill', kernel: 'linear' });
  return split(await rgbaOf(strip), { width, height }, { ...framing, crop: [0, top, width, cropHeight] });
}

/** Whether a picture has edges, and all of them between blocks of `block` pixels across. */
function hasBlocks(rgba: Buffer, block: number): boolean {
  let edges = 0;
  for (let pixel = 1; pixel * 4 < rgba.length; pixel++) {
    if (rgba.readInt32LE(pixel * 4) === rgba.readInt32LE(pixel * 4 - 4)) continue;
    if (pixel % block !== 0) return false;
    edges++;
  }
  return edges > 0;
}
