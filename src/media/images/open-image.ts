import type { Budgeted } from '../../base/budget.js';
import type { FileSource } from '../../base/files.js';
import { isJson } from '../../base/json-files.js';
import type { Size } from '../../graphics/geometry.js';
import { openApng } from './apng.js';
import { openSheet } from './sheet.js';
import { openBmp } from './bmp.js';
import { isPng, walkPng, walkRiff } from './containers.js';
import type { OpenedImage } from './decoder.js';
import { ImageProblem } from './problem.js';
import { openGif } from './gif.js';
import { isIco, openIco } from './ico.js';
import { isNetpbm, openNetpbm } from './netpbm.js';
import { openWithSharp } from './sharp.js';
import { isSvg, openSvg } from './svg.js';

/** The content decides the format, so a wrong extension does no harm. */
export async function openImage(
  bytes: Buffer,
  source: FileSource,
  box: Size & Budgeted,
): Promise<OpenedImage> {
  const head = bytes.toString('latin1', 0, 12);
  if (head.startsWith('GIF8')) return openGif(bytes);
  if (head.endsWith('ftypavis'))
    throw new ImageProblem('ledloom reads only still AVIF. Convert it to WebP or GIF.');
  if (isIco(bytes)) return { ...(await openIco(bytes, box)), suitsBox: true };
  if (isNetpbm(bytes)) return openNetpbm(bytes);
  if (isJson(bytes)) return openSheet(bytes, source);
  if (isSvg(bytes)) return openSvg(bytes, box.budget);
  const isWebp = head.startsWith('RIFF') && head.endsWith('WEBP');
  if (isWebp) walkRiff(bytes);
  if (head.startsWith('BM') && bytes.subarray(0, 26).includes(0)) return openBmp(bytes);
  if (isPng(bytes)) {
    const { isAnimated, gamma } = walkPng(bytes);
    const image = isAnimated ? openApng(bytes) : await openWithSharp(bytes, 1);
    return { ...image, decode: (framing, count) => image.decode({ ...framing, gamma }, count) };
  }
  return openWithSharp(bytes, isWebp ? Infinity : 1);
}
