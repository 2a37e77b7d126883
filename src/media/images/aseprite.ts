import { existsSync } from 'node:fs';
import { dirname, join, resolve, win32 } from 'node:path';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import { type SheetFrame, parseSheetData } from './aseprite-data.js';
import { ImageProblem, type OpenedImage } from './decoder.js';
import { FRAME_PIXELS, IMAGE_LIMITS, overLimit } from './limits.js';
import { resampler } from './resample.js';
import { loadSharp, rgbaOf } from './sharp.js';
import { isSvg } from './svg.js';

export function isJson(bytes: Buffer): boolean {
  // `\s` takes in a byte-order mark.
  return /^\s*\{/.test(bytes.toString('utf8', 0, 64));
}

/** A sheet's JSON, as an animation of the frames that it lists. */
export async function openAseprite(json: Buffer, source: FileSource): Promise<OpenedImage> {
  const { image, frames } = parseSheetData(json);
  if (source instanceof Uint8Array)
    throw new ImageProblem("a sheet's JSON finds its picture by its own path. Pass that, not a Buffer.");
  const path = sheetPathOf(nameOf(source), image);
  const bytes = await readSource(path, IMAGE_LIMITS.megabytes);
  if (isSvg(bytes)) throw new ImageProblem(`its sheet ${path} is no bitmap. Export it as a PNG.`);
  const sheet = (await loadSharp())(bytes, { limitInputPixels: false, failOn: 'error' });
  const { width: sheetWidth, height: sheetHeight } = await sheet.metadata();
  if (sheetWidth * sheetHeight > FRAME_PIXELS.whole)
    throw overLimit(`its sheet ${path}`, FRAME_PIXELS.whole, 'pixels', 'Export fewer frames.');
  const stray = frames.findIndex(({ area: [x, y, w, h] }) => x + w > sheetWidth || y + h > sheetHeight);
  if (stray >= 0) {
    throw new ImageProblem(
      `frame ${stray} lies outside ${path}, which is ${sheetWidth}x${sheetHeight}. Export both files again.`,
    );
  }
  // Inner padding makes a frame larger than its source.
  const largest = (lengthOf: (frame: SheetFrame) => number): number =>
    frames.reduce((most, frame) => Math.max(most, lengthOf(frame)), 0);
  const width = largest(({ size, offset, area }) => Math.max(size.width, offset[0] + area[2]));
  const height = largest(({ size, offset, area }) => Math.max(size.height, offset[1] + area[3]));
  return {
    width,
    height,
    delays: frames.map(({ duration }) => duration),
    hasExactDelays: true,
    plays: Infinity,
    mostPixels: FRAME_PIXELS.copied,
    async *decode(framing) {
      const rgba = await rgbaOf(sheet);
      const resample = resampler(width, framing);
      const canvas = new Uint8Array(width * height * 4);
      for (const { area, offset } of frames) {
        const [left, top, areaWidth, areaHeight] = area;
        canvas.fill(0);
        for (let y = 0; y < areaHeight; y++) {
          const from = ((top + y) * sheetWidth + left) * 4;
          canvas.set(rgba.subarray(from, from + areaWidth * 4), ((offset[1] + y) * width + offset[0]) * 4);
        }
        yield resample(canvas);
      }
    },
  };
}

/** Older exports name the sheet by a path on the artist's machine, and people rename both files together. */
function sheetPathOf(jsonPath: string, image: string | undefined): string {
  const folder = dirname(jsonPath);
  const named = image ? [join(folder, win32.basename(image)), resolve(folder, image)] : [];
  const twin = `${jsonPath.replace(/\.json$/i, '')}.png`;
  const found = [...named.toReversed(), twin].find((path) => existsSync(path));
  if (found === undefined) throw new ImageProblem(`its sheet is missing. Put it at ${named.at(0) ?? twin}.`);
  return found;
}
