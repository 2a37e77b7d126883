import type { Budget } from '../../base/budget.js';
import { gunzipWithin, isGzip } from '../../base/gzip.js';
import { isJson } from '../../base/json-files.js';
import { MEGABYTE } from '../../base/memory.js';
import { type Demand, grownLimit } from '../memory-limits.js';
import type { OpenedImage } from './decoder.js';
import { ImageProblem } from './problem.js';
import { LOTTIE, unread } from './explain.js';
import { BOARD_LIMITS, FIXED_LIMITS, FRAME_PIXELS, bytesFor, overLimit, requireMemory } from './limits.js';
import { loadSharp, openWithSharp } from './sharp.js';

const EMBEDDED = /data:[\w/+.-]*;base64,([^"')]*)/g;
/** SMIL's elements, and CSS animations. */
const ANIMATION = /<(\w+:)?(animate\w*|set)[\s/>]|@(-\w+-)?keyframes\b/;
const ANIMATED =
  'the SVG is animated, and is drawn as a still, before anything moves. To play it, export it as a GIF.';
/** The root elements of Starling's and Cocos2d's sprite sheets. */
const XML_SHEET = /<(TextureAtlas|plist)[\s>]/;
const FIX = 'Simplify it, or export it as a PNG.';

export function isSvg(bytes: Buffer): boolean {
  return isGzip(bytes) || /^\s*</.test(bytes.toString('utf8', 0, 1000));
}

/** The renderer builds the whole tree just to tell the size, so the markup is weighed before it sees any. */
export async function openSvg(bytes: Buffer, budget: Budget | undefined): Promise<OpenedImage> {
  const unpacked = isGzip(bytes) ? unpack(bytes) : bytes;
  // A Telegram sticker is a Lottie, packed as an SVG may be.
  if (isJson(unpacked)) throw new ImageProblem(unread(LOTTIE));
  const text = unpacked.toString('latin1');
  const markup = text.replace(EMBEDDED, '');
  if (XML_SHEET.test(markup) && !markup.includes('<svg'))
    throw new ImageProblem(unread(['the XML of a sprite sheet', 'Export the sheet with JSON data.']));
  const { svgMegabytes, svgMarkupMegabytes, svgElements } = BOARD_LIMITS;
  const demands: Demand[] = [
    [unpacked.length / MEGABYTE, svgMegabytes, 'MB'],
    [markup.length / MEGABYTE, svgMarkupMegabytes, 'MB of markup'],
    [countOf(/<[a-z]/gi, markup), svgElements, 'elements'],
  ];
  requireMemory('the SVG', demands, FIX);
  const embedded: Demand = [await embeddedPixels(text), FRAME_PIXELS.copied, 'pixels in embedded pictures'];
  requireMemory('the SVG', [embedded], FIX);
  const treeBytes = Math.max(...[...demands, embedded].map(([amount, limit]) => bytesFor(amount, limit)));
  // The tree is short-lived, so it only has to fit now.
  const release = budget?.reserve('The SVG', { bytes: treeBytes });
  release?.();
  const isAnimated = ANIMATION.test(markup.replace(/<!--.*?(-->|$)/gs, ''));
  return { ...(await openWithSharp(unpacked, 1)), warnings: isAnimated ? [ANIMATED] : [] };
}

function unpack(bytes: Buffer): Buffer {
  const { svgMegabytes } = BOARD_LIMITS;
  const mostMegabytes = Math.min(grownLimit(svgMegabytes), FIXED_LIMITS.megabytes);
  const unpacked = gunzipWithin(bytes, Math.floor(mostMegabytes * MEGABYTE));
  if (unpacked) return unpacked;
  // A gzip file ends with its unpacked length.
  requireMemory('the SVG', [[bytes.readUInt32LE(bytes.length - 4) / MEGABYTE, svgMegabytes, 'MB']], FIX);
  throw overLimit('the SVG', Math.floor(mostMegabytes), 'MB', FIX);
}

/** Without holding every match at once. */
function countOf(pattern: RegExp, text: string): number {
  let matches = 0;
  while (pattern.test(text)) matches++;
  return matches;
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
