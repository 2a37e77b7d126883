import { existsSync } from 'node:fs';
import { dirname, join, resolve, win32 } from 'node:path';
import type { Sharp } from 'sharp';
import { type FileSource, nameOf, readSource } from '../../base/files.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { stampOf } from '../file-stamp.js';
import { STEP_PIXELS, type Steps, inPieces, inStretches } from '../steps.js';
import { isPng, walkPng } from './containers.js';
import type { OpenedImage } from './decoder.js';
import { ImageProblem } from './problem.js';
import type { Framing } from './fit.js';
import { FIXED_LIMITS, FRAME_PIXELS, overLimit, requireMemory } from './limits.js';
import { drawOver } from './draw-over.js';
import { resampler } from './resample.js';
import { loadSharp, rgbaOf } from './sharp.js';
import { MOST_JSON_MEGABYTES, type SheetData, type SheetFrame, parseSheetData } from './sheet-data.js';
import { layoutOf } from './sheet-layout.js';
import { isSvg } from './svg.js';

/** For tools that write no timings. */
const USUAL_DURATION = 100;
const MOST_PAGES = 100;

/** A picture with frames on it, found and checked. */
interface Page extends Size {
  readonly path: string;
  readonly frames: readonly SheetFrame[];
  readonly gamma: number | undefined;
}

/** The JSON of a sprite sheet, from Aseprite or a texture packer, as an animation of the frames that it lists. */
export async function openSheet(json: Buffer, source: FileSource): Promise<OpenedImage> {
  const name = nameOf(source);
  const otherFiles = new Map<string, string | undefined>();
  const note = async (path: string): Promise<void> => {
    otherFiles.set(path, (await stampOf(path))?.id);
  };
  const own = parseSheetData(json, name);
  if (source instanceof Uint8Array)
    throw new ImageProblem("a sheet's JSON finds its picture by its own path. Pass that, not a Buffer.");
  const { files, warnings } = await withRelated(own, name, note);
  const pages: Page[] = [];
  for (const [jsonPath, data] of files) {
    if (pages.length + data.pages.length > MOST_PAGES)
      throw overLimit('the sheet', MOST_PAGES, 'pictures', 'Export fewer frames.');
    for (const { image, frames } of data.pages) {
      const path = picturePathOf(jsonPath, image, data.pages.length === 1);
      await note(path);
      pages.push(await openPage(path, frames));
    }
  }
  const all = [...files.values()];
  const merged: SheetData = {
    ...own,
    pages: all.flatMap((data) => data.pages),
    animations: new Map(all.flatMap((data) => [...data.animations])),
  };
  const layout = layoutOf(merged, name);
  // Only a sheet of one picture has layers.
  const [{ frames: listed }] = pages;
  const layered = layout.merged.map(([bottom, ...above]) => ({
    ...listed[bottom],
    above: above.map((at) => listed[at]),
  }));
  pages[0] = { ...pages[0], frames: [...listed, ...layered] };
  const frames = pages.flatMap((page) => page.frames);
  const { width, height } = canvasFor(frames);
  const sizes = ownSizesOf(frames);
  return {
    width,
    height,
    delays: frames.map(({ duration }) => duration ?? USUAL_DURATION),
    plays: Infinity,
    mostPixels: FRAME_PIXELS.copied,
    layout,
    warnings,
    otherFiles,
    decode: (framing, count) =>
      decodePages(pages, (index) => [{ width, height }, index < count ? framing : undefined]),
    apart: { sizes, decode: (framings) => decodePages(pages, (index) => [sizes[index], framings[index]]) },
  };
}

/** The size that holds each of some frames. Inner padding makes a frame larger than its source. */
function canvasFor(frames: readonly SheetFrame[]): Size {
  const largest = (lengthOf: (frame: SheetFrame) => number): number =>
    frames.reduce((most, frame) => Math.max(most, lengthOf(frame)), 0);
  return {
    width: largest(({ size, offset, area }) => Math.max(size.width, offset[0] + area[2])),
    height: largest(({ size, offset, area }) => Math.max(size.height, offset[1] + area[3])),
  };
}

/** Frames of one source size get one canvas, whatever their padding. */
function ownSizesOf(frames: readonly SheetFrame[]): Size[] {
  const keys = frames.map(({ size }) => `${size.width}x${size.height}`);
  const groups = new Map(keys.map((key): [string, SheetFrame[]] => [key, []]));
  frames.forEach((frame, index) => groups.get(keys[index])?.push(frame));
  const canvases = Object.fromEntries([...groups].map(([key, group]) => [key, canvasFor(group)]));
  return keys.map((key) => canvases[key]);
}

/** Holds one picture of the sheet at a time. */
async function* decodePages(
  pages: readonly Page[],
  shapeOf: (index: number) => readonly [canvas: Size, framing: Framing | undefined],
): AsyncIterable<Framebuffer> {
  let index = 0;
  let canvas = new Uint8Array(0);
  for (const page of pages) {
    let rgba: Buffer | undefined;
    for (const frame of page.frames) {
      const [{ width, height }, framing] = shapeOf(index++);
      if (!framing) continue;
      rgba ??= await rgbaOf((await pictureAt(page.path)).picture);
      if (canvas.length < width * height * 4) canvas = new Uint8Array(width * height * 4);
      canvas.fill(0, 0, width * height * 4);
      for (const layer of [frame, ...(frame.above ?? [])])
        await inPieces(drawFrame(layer, rgba, page.width, canvas, width));
      yield resampler(width, { ...framing, gamma: page.gamma })(canvas);
    }
  }
}

/** A Pixi multipack has a JSON for each picture, and its animations run across them. */
async function withRelated(
  own: SheetData,
  path: string,
  onFile: (path: string) => Promise<void>,
): Promise<{ files: Map<string, SheetData>; warnings: string[] }> {
  const files = new Map([[path, own]]);
  const warnings: string[] = [];
  for (const name of new Set(own.related.map((each) => win32.basename(each)))) {
    const other = join(dirname(path), name);
    if (files.size > MOST_PAGES || resolve(other) === resolve(path)) continue;
    await onFile(other);
    if (existsSync(other))
      files.set(other, parseSheetData(await readSource(other, MOST_JSON_MEGABYTES), other));
    else warnings.push(`the frames of ${name} are left out, since it is missing. Put it at ${other}.`);
  }
  return { files, warnings };
}

/** Older exports name the sheet by a path on the artist's machine, and people rename both files together. */
function picturePathOf(jsonPath: string, image: string | undefined, isOnlyPage: boolean): string {
  const folder = dirname(jsonPath);
  const named = image ? [join(folder, win32.basename(image)), resolve(folder, image)] : [];
  const twin = `${jsonPath.replace(/\.json$/i, '')}.png`;
  const found = [...named.toReversed(), ...(isOnlyPage ? [twin] : [])].find((path) => existsSync(path));
  if (found === undefined) throw new ImageProblem(`its sheet is missing. Put it at ${named.at(0) ?? twin}.`);
  return found;
}

async function pictureAt(path: string): Promise<{ picture: Sharp; gamma: number | undefined }> {
  const bytes = await readSource(path, FIXED_LIMITS.megabytes);
  if (isSvg(bytes)) throw new ImageProblem(`its sheet ${path} is no bitmap. Export it as a PNG.`);
  const picture = (await loadSharp())(bytes, { limitInputPixels: false, failOn: 'error' });
  return { picture, gamma: isPng(bytes) ? walkPng(bytes).gamma : undefined };
}

async function openPage(path: string, frames: readonly SheetFrame[]): Promise<Page> {
  const { picture, gamma } = await pictureAt(path);
  const { width, height } = await picture.metadata();
  const what = `its sheet ${path}`;
  if (width * height > FIXED_LIMITS.framePixels)
    throw overLimit(what, FIXED_LIMITS.framePixels, 'pixels', 'Export fewer frames.');
  requireMemory(what, [[width * height, FRAME_PIXELS.whole, 'pixels']], 'Export fewer frames.');
  const stray = frames.findIndex(
    ({ area: [x, y, w, h], isRotated }) =>
      x + (isRotated ? h : w) > width || y + (isRotated ? w : h) > height,
  );
  if (stray >= 0) {
    throw new ImageProblem(
      `frame ${stray} lies outside ${path}, which is ${width}x${height}. Export both files again.`,
    );
  }
  return { path, width, height, frames, gamma };
}

/** Draws a frame's RGBA pixels from its sheet, upright, to where they were before trimming. */
function drawFrame(
  { area: [left, top, width, height], offset, isRotated }: SheetFrame,
  sheet: Buffer,
  sheetWidth: number,
  canvas: Uint8Array,
  canvasWidth: number,
): Steps {
  // On the sheet, each row of a rotated frame runs down a column, and the first row is the rightmost.
  const step = isRotated ? sheetWidth * 4 : 4;
  return inStretches(height, Math.ceil(STEP_PIXELS / width), (firstRow, endRow) => {
    for (let y = firstRow; y < endRow; y++) {
      const from = (isRotated ? top * sheetWidth + left + height - 1 - y : (top + y) * sheetWidth + left) * 4;
      const to = ((offset[1] + y) * canvasWidth + offset[0]) * 4;
      for (let x = 0; x < width; x++) drawOver(canvas, to + x * 4, sheet, from + x * step);
    }
  });
}
