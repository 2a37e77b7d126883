import { gunzipWithin, isGzip } from '../../base/gzip.js';
import type { OpenedImage } from './decoder.js';
import { FRAME_PIXELS, IMAGE_LIMITS, overLimit } from './limits.js';
import { loadSharp, openWithSharp } from './sharp.js';

const MEGABYTE = 2 ** 20;
/** With the pictures that are embedded in it. */
const MOST_MEGABYTES = 10;
const EMBEDDED = /data:[\w/+.-]*;base64,([^"')]*)/g;
const FIX = 'Simplify it, or export it as a PNG.';

export function isSvg(bytes: Buffer): boolean {
  return isGzip(bytes) || /^\s*</.test(bytes.toString('utf8', 0, 1000));
}

/** The renderer builds the whole tree just to tell the size, so the markup is weighed before it sees any. */
export async function openSvg(bytes: Buffer): Promise<OpenedImage> {
  const unpacked = isGzip(bytes) ? gunzipWithin(bytes, MOST_MEGABYTES * MEGABYTE) : bytes;
  if (!unpacked || unpacked.length > MOST_MEGABYTES * MEGABYTE)
    throw overLimit('the SVG', MOST_MEGABYTES, 'MB', FIX);
  const text = unpacked.toString('latin1');
  const markup = text.replace(EMBEDDED, '');
  const { svgMegabytes, svgElements } = IMAGE_LIMITS;
  if (markup.length > svgMegabytes * MEGABYTE) throw overLimit('the SVG', svgMegabytes, 'MB of markup', FIX);
  if ((markup.match(/<[a-z]/gi)?.length ?? 0) > svgElements)
    throw overLimit('the SVG', svgElements, 'elements', FIX);
  if ((await embeddedPixels(text)) > FRAME_PIXELS.copied)
    throw overLimit('the SVG', FRAME_PIXELS.copied, 'pixels in embedded pictures', FIX);
  return openWithSharp(unpacked, 1);
}

async function embeddedPixels(text: string): Promise<number> {
  const sharp = await loadSharp();
  let pixels = 0;
  for (const [, base64] of text.matchAll(EMBEDDED)) {
    const picture = Buffer.from(base64.replace(/&#\w+;/g, ''), 'base64');
    if (picture.length === 0 || isSvg(picture)) continue;
    // What is no picture, such as a font, has no pixels.
    const size = await sharp(picture, { limitInputPixels: false })
      .metadata()
      .catch(() => undefined);
    if (size) pixels += size.width * size.height;
  }
  return pixels;
}
