import { basename, resolve } from 'node:path';
import type { Budgeted } from '../../base/budget.js';
import { InputError } from '../../base/errors.js';
import { type FileSource, fileReads, nameOf, readSource } from '../../base/files.js';
import { memoryLimit } from '../../base/memory.js';
import { oneAtATime } from '../../base/pending.js';
import { count } from '../../base/words.js';
import type { Size } from '../../graphics/geometry.js';
import { Passes } from '../enhance/passes.js';
import { stampOf, stampOfInput } from '../file-stamp.js';
import { Flipbook } from '../flipbook.js';
import { bytesOfPictures } from '../memory-limits.js';
import { SharedLoads } from '../shared-loads.js';
import { inPieces } from '../steps.js';
import type { OpenedImage } from './decoder.js';
import { openImage } from './open-image.js';
import { ImageProblem } from './problem.js';
import { explain } from './explain.js';
import type { Framing } from './fit.js';
import { BOARD_LIMITS, FIXED_LIMITS, decodingBytes, overLimit, requireMemory } from './limits.js';
import { namePictures } from './picture-ids.js';
import { type PictureStyle, pictureStyleOf } from './style.js';
import { sheetBook } from './sheet-book.js';

/** Browsers play frames of 10 ms or less at this pace, and animations have come to rely on it. */
const DEFAULT_DELAY = 100;
/** A decoder may copy its file twice. */
const FILE_COPIES = 3;

/** Where an image goes: an effect's stage will do. */
export interface ImageTarget extends Size, Budgeted {
  /** Whether its LEDs are RGB. True unless set. */
  readonly color?: boolean | undefined;
  progress?(progress: { readonly task: string; readonly done: number | undefined }): void;
  /** Hears what will not show as it was meant. */
  warn?(message: string): void;
  /** Hears how many pixels will be kept, before any is decoded. It may throw an `InputError` to refuse them. */
  reserve?(pixels: number): void;
}

interface LoadStyle extends PictureStyle {
  /** Gives each frame of a sheet's JSON its own size, and not that of the largest. */
  readonly ownSizes?: boolean | undefined;
  /** Promises never to paint on the frames, so that all who ask the same of a file get the same ones. */
  readonly shared?: boolean | undefined;
}

interface Decoded {
  readonly book: Flipbook;
  readonly pixels: number;
  readonly warnings: readonly string[];
  /** The target's size, if that chose among the pictures of the file. */
  readonly box: string | undefined;
  /** Of a sheet's JSON: its own path, by which it found its other files, and those. */
  readonly sheet?: { readonly path: string; readonly files: ReadonlyMap<string, string | undefined> };
}

const images = new SharedLoads<Decoded>(({ book }) => book.frames[0]);
/** Under a budget, images are decoded one at a time, so that their peaks of memory do not add up. */
const inTurn = oneAtATime();

/** Loads an image or animation, scaled for `target` if a fit is given, and else at its own size. */
export async function loadImage(
  source: FileSource,
  target: ImageTarget,
  style: LoadStyle = {},
): Promise<Flipbook> {
  const { shared, ownSizes = false } = style;
  const picture = pictureStyleOf(style);
  const name = nameOf(source);
  const stamp = shared || target.budget ? await stampOfInput(source) : undefined;
  const box = `${target.width}x${target.height}`;
  const asked = [picture, ownSizes, memoryLimit()];
  const key =
    shared && stamp ? JSON.stringify([stamp.id, asked, picture.fit && [box, target.color]]) : undefined;
  let isOwnLoad = false;
  const { book, pixels, warnings } = await images.get({
    key,
    what: `The image ${basename(name)}`,
    stage: target,
    isCurrent: async (decoded) => (decoded.box ?? box) === box && (await isCurrent(decoded, name)),
    async load(willKeep) {
      isOwnLoad = true;
      const load = (): Promise<Decoded> =>
        decode(source, stamp?.size ?? 0, target, { ...picture, ownSizes }, willKeep);
      const decoded = await (target.budget ? inTurn(load) : load());
      if (key && !decoded.sheet && !decoded.box) namePictures(decoded.book.frames, key);
      return decoded;
    },
  });
  if (!isOwnLoad) target.reserve?.(pixels);
  for (const warning of warnings) target.warn?.(`${name}: ${warning}`);
  return book;
}

async function isCurrent({ sheet }: Decoded, name: string): Promise<boolean> {
  if (!sheet) return true;
  if (sheet.path !== resolve(name)) return false;
  for (const [path, id] of sheet.files) {
    if (id !== undefined) fileReads.publish(path);
    if ((await stampOf(path))?.id !== id) return false;
  }
  return true;
}

async function decode(
  source: FileSource,
  fileSize: number,
  target: ImageTarget,
  style: LoadStyle,
  willKeep: (bytes: number) => void,
): Promise<Decoded> {
  const name = nameOf(source);
  const requireRoom = (bytes: number): void => {
    const release = target.budget?.reserve(`Decoding ${basename(name)}`, {
      bytes: FILE_COPIES * fileSize + bytes,
    });
    release?.();
  };
  requireRoom(0);
  const bytes = await readSource(source, FIXED_LIMITS.megabytes);
  try {
    const image = await openImage(bytes, source, target);
    const apart = style.ownSizes ? image.apart : undefined;
    const passes = new Passes(apart?.sizes ?? image.delays.map(() => image), target, style);
    const pixels = passes.mostPixels;
    refuseOversized(image, pixels, target);
    willKeep(bytesOfPictures(image.delays.length, pixels));
    requireRoom(decodingBytes(image));
    const task = `${basename(name)} (${count(image.delays.length, 'frame')} of ${image.width}x${image.height})`;
    target.progress?.({ task, done: undefined });
    while (!passes.isDone) {
      const { framings } = passes;
      const indexes = [...framings.keys()].filter((index) => framings[index]);
      let taken = 0;
      for await (const frame of apart?.decode(framings) ??
        image.decode(framings[0] as Framing, indexes.length)) {
        await inPieces(passes.take(indexes[taken], frame));
        target.progress?.({ task, done: taken / framings.length });
        taken++;
      }
      await inPieces(passes.endPass());
    }
    const { frames } = passes;
    target.progress?.({ task, done: 1 });
    const { layout, delays, plays, otherFiles, warnings = [] } = image;
    const paced = delays.map((delay) => (delay <= 10 ? DEFAULT_DELAY : delay));
    return {
      book: layout ? sheetBook(frames, delays, layout) : new Flipbook(frames, paced, plays),
      pixels,
      warnings,
      box: image.suitsBox ? `${target.width}x${target.height}` : undefined,
      sheet: otherFiles && { path: resolve(name), files: otherFiles },
    };
  } catch (cause) {
    throw cause instanceof InputError
      ? cause
      : new InputError(`${name}: ${await explain(cause, bytes)}`, { cause });
  }
}

function refuseOversized(
  { width, height, delays, scalable, mostPixels }: OpenedImage,
  keptPixels: number,
  target: ImageTarget,
): void {
  const frames = delays.length;
  if (!(width > 0 && height > 0)) throw new ImageProblem('the image has no pixels. Export it again.');
  const what = `the image (${count(frames, 'frame')} of ${width}x${height})`;
  const fix = 'Make it smaller or shorter first.';
  const [pixels, side] = scalable ? [0, 0] : [width * height, Math.max(width, height)];
  const fixed = [
    [frames, FIXED_LIMITS.frames, 'frames'],
    [pixels, FIXED_LIMITS.framePixels, 'pixels a frame'],
    [pixels * frames, FIXED_LIMITS.pixels, 'pixels in all'],
  ] as const;
  for (const [amount, limit, unit] of fixed) if (amount > limit) throw overLimit(what, limit, unit, fix);
  target.reserve?.(keptPixels);
  requireMemory(
    what,
    [
      [pixels, mostPixels, 'pixels a frame for its format'],
      [side, BOARD_LIMITS.side, 'pixels a side'],
      [keptPixels, BOARD_LIMITS.keptPixels, 'pixels kept in memory'],
    ],
    fix,
  );
}
