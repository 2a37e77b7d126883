import {
  type Color,
  type Framebuffer,
  InputError,
  type Point,
  type Stage,
  loadImage,
  restyle,
} from '../../src/index.js';
import { parseAsciiArt } from './ascii-art.js';
import { type Grid, sheetOf } from './sheet.js';

const USUAL_FRAME_TIME = 100;
/** As for one image. */
const MOST_FRAMES = 20_000;
/** A sheet of 2048x2048, which is held three times over while it is cut and coloured. */
const MOST_PIXELS = 4_200_000;

type Source = Parameters<typeof loadImage>[0];
type Style = Parameters<typeof restyle>[2];

interface CellOptions extends Style, Omit<Grid, 'frameSize'> {
  readonly art?: string | undefined;
  readonly palette?: ReadonlyMap<string, Color> | undefined;
  readonly src?: Source | readonly Source[] | undefined;
  readonly frameSize?: Point | undefined;
  readonly frames?: readonly number[] | undefined;
}

interface Cell {
  readonly picture: Framebuffer;
  readonly delay: number;
}

/** The frames that a sprite shows, in order. */
export async function loadCells(options: CellOptions, stage: Stage): Promise<Cell[]> {
  const { art, src, frameSize, spacing, margin, frames } = options;
  if ((art === undefined) === (src === undefined))
    throw new InputError('A sprite needs either art or src. Give one.');
  if (!frameSize && spacing + margin > 0)
    throw new InputError("A sprite's spacing and margin are those of a sheet. Give its frameSize too.");
  // A file that is not cut up is scaled as it is decoded, which keeps a drawing sharp and a photo small.
  const isStyledOnLoad = src !== undefined && !frameSize;
  const whole =
    src === undefined
      ? parseAsciiArt(art ?? '', options.palette).map(withUsualTime)
      : await readFiles([src].flat(), stage, isStyledOnLoad ? options : {});
  const { length, cellAt } = frameSize
    ? cutUp(whole, { frameSize, spacing, margin })
    : { length: whole.length, cellAt: (index: number) => whole[index] };

  const used = frames ? [...new Set(frames)] : indexesUpTo(length);
  const missing = used.find((index) => index >= length);
  if (missing !== undefined)
    throw new InputError(`The sprite has no frame ${missing}. Its frames are 0 to ${length - 1}.`);
  const cells = used.map(cellAt);
  const pictures = restyle(
    cells.map(({ picture }) => picture),
    stage,
    isStyledOnLoad ? {} : options,
  );
  const styled = cells.map(({ delay }, at) => ({ picture: pictures[at], delay }));
  return frames?.map((index) => styled[used.indexOf(index)]) ?? styled;
}

function withUsualTime(picture: Framebuffer): Cell {
  return { picture, delay: USUAL_FRAME_TIME };
}

async function readFiles(sources: readonly Source[], stage: Stage, style: Style): Promise<Cell[]> {
  const cells: Cell[] = [];
  let pixels = 0;
  for (const source of sources) {
    const { frames, delays } = await loadImage(source, stage, style);
    frames.forEach((picture, index) => cells.push({ picture, delay: delays[index] }));
    pixels += frames.length * frames[0].width * frames[0].height;
    if (pixels > MOST_PIXELS) {
      throw new InputError(
        `The sprite's files are over the limit of ${MOST_PIXELS.toLocaleString('en')} pixels in all. ` +
          'Make them smaller, or give a fit.',
      );
    }
  }
  return cells;
}

function cutUp(whole: readonly Cell[], grid: Grid): { length: number; cellAt: (index: number) => Cell } {
  const sheets = whole.map(({ picture }) => sheetOf(picture, grid));
  return {
    length: sheets.reduce((total, { length }) => total + length, 0),
    cellAt(index) {
      let [sheet, rest] = [0, index];
      while (rest >= sheets[sheet].length) rest -= sheets[sheet++].length;
      return withUsualTime(sheets[sheet].frameAt(rest));
    },
  };
}

function indexesUpTo(length: number): number[] {
  if (length <= MOST_FRAMES) return Array.from({ length }, (_, index) => index);
  throw new InputError(
    `The sprite has ${length.toLocaleString('en')} frames, which is over the limit of ` +
      `${MOST_FRAMES.toLocaleString('en')}. Check frameSize, or choose some with frames.`,
  );
}
