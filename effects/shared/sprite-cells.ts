import {
  type Color,
  Flipbook,
  type Framebuffer,
  InputError,
  type Point,
  type Rect,
  type Stage,
  clamp,
  cutOut,
  loadImage,
} from '../../src/index.js';
import { parseAsciiArt } from './ascii-art.js';
import { type Grid, sheetOf } from './sheet.js';

const USUAL_FRAME_TIME = 100;
const MOST_TAGS_NAMED = 20;
/** The files of a list are first loaded with at most this many pixels to an LED, each way, and this many in all. */
const [LIST_DETAIL, LIST_PIXELS] = [4, 2_000_000];

type Source = Parameters<typeof loadImage>[0];
type Style = NonNullable<Parameters<typeof cutOut>[2]>;

interface CellOptions extends Style, Omit<Grid, 'frameSize'> {
  readonly art?: string | undefined;
  readonly palette?: ReadonlyMap<string, Color> | undefined;
  readonly src?: Source | readonly Source[] | undefined;
  readonly frameSize?: Point | undefined;
  readonly frames?: readonly number[] | undefined;
  readonly hasTag: boolean;
  readonly frameTime?: number | undefined;
  readonly plays?: number | undefined;
}

interface Cell {
  readonly picture: Framebuffer;
  /** Its part of the picture, until it is cut out. */
  readonly area?: Rect;
  readonly delay: number;
}

/** A sprite's frames, loaded once. */
export interface SpriteFrames {
  /** Every picture that it may show. */
  readonly pictures: readonly Framebuffer[];
  /** The animation of a tag, or of all frames. It shares the pictures, so a change of tag is cheap. */
  bookOf(tag: string | undefined): Flipbook;
}

export async function loadFrames(options: CellOptions, stage: Stage): Promise<SpriteFrames> {
  const { art, src, frameSize, spacing, margin, frameTime, plays } = options;
  if ((art === undefined) === (src === undefined))
    throw new InputError('A sprite needs either art or src. Give one.');
  if (!frameSize && spacing + margin > 0)
    throw new InputError("A sprite's spacing and margin are those of a sheet. Give its frameSize too.");
  // A file that is not cut up is scaled as it is decoded, which keeps a drawing sharp and a photo small.
  const isUncut = src !== undefined && !frameSize;
  // The files of a list have to be enhanced together, or each would be trimmed and brightened in its own way.
  const isEnhancedList = isUncut && [src].flat().length > 1 && !options.hasTag && isEnhanced(options);
  const isStyledOnLoad = isUncut && !isEnhancedList;
  // An atlas may have a backdrop beside a small figure, whose tag should not take the backdrop's size.
  const ownSizes = options.hasTag;
  const releases: (() => void)[] = [];
  const releaseFiles = (): void => releases.splice(0).forEach((release) => release());
  const style = {
    ...(isStyledOnLoad && { ...options, ownSizes }),
    ...(isEnhancedList && {
      fit: options.fit === 'contain' ? 'auto' : options.fit,
      crop: options.crop,
      enhance: false,
    }),
    shared: true,
  };
  const sources = [src ?? []].flat();
  const detail = isEnhancedList ? listDetailOf(sources.length, stage) : 1;
  const files = await readFiles(sources, stage, detail, style, (release) => {
    releases.push(release);
    stage.onStop(releaseFiles);
  });
  const whole =
    art === undefined
      ? files.flatMap((file) => cellsOf(file, options))
      : parseAsciiArt(art, stage, options.palette).map(withUsualTime);
  const cells = await chooseCells(
    whole,
    options,
    stage,
    isStyledOnLoad ? {} : { ...options, crop: isEnhancedList ? undefined : options.crop },
  );
  // Once a sheet is cut up, only its frames are kept.
  if (frameSize || isEnhancedList) releaseFiles();
  const uncut = frameSize || isEnhancedList ? [] : files;
  const pictures = cells.map(({ picture }) => picture);
  const all = new Flipbook(
    pictures,
    cells.map(({ delay }) => frameTime ?? delay),
    plays,
  );
  return { pictures, bookOf: (tag) => (tag === undefined ? all : tagged(uncut, tag, options)) };
}

function isEnhanced({ fit, enhance }: Style): boolean {
  return enhance !== false && fit !== undefined && fit !== 'crisp' && fit !== 'none';
}

function listDetailOf(files: number, { width, height }: Stage): number {
  return clamp(Math.floor(Math.sqrt(LIST_PIXELS / (files * width * height))), 1, LIST_DETAIL);
}

function tagged(files: readonly Flipbook[], tag: string, options: CellOptions): Flipbook {
  if (options.frames ?? options.frameSize)
    throw new InputError("A sprite's tag chooses its frames. Leave out frames and frameSize, or the tag.");
  const sheets = files.flatMap(({ sheet }) => sheet ?? []);
  const sheet = sheets.find(({ tags }) => tags.includes(tag));
  if (sheet) return sheet.tagged(tag, options);
  const names = sheets.flatMap(({ tags }) => tags);
  const listed =
    names.slice(0, MOST_TAGS_NAMED).join(', ') + (names.length > MOST_TAGS_NAMED ? ' and more' : '');
  const fix =
    names.length > 0 ? `Its tags are ${listed}.` : "Give as src a sheet's JSON, exported with its tags.";
  throw new InputError(`The sprite has no tag "${tag}". ${fix}`);
}

/** The option `frames` counts those of a sheet's JSON as the file lists them. */
function cellsOf(file: Flipbook, options: CellOptions): Cell[] {
  const { frames, delays } = options.frames ? (file.sheet ?? file) : file;
  return frames.map((picture, index) => ({ picture, delay: delays[index] }));
}

/** Cuts out, picks and styles the frames that a sprite shows, in order. */
async function chooseCells(
  whole: readonly Cell[],
  options: CellOptions,
  stage: Stage,
  style: Style,
): Promise<Cell[]> {
  const { frameSize, spacing, margin, frames } = options;
  const { length, cellAt } = frameSize
    ? cutUp(whole, { frameSize, spacing, margin })
    : { length: whole.length, cellAt: (index: number) => whole[index] };

  const used = frames ? [...new Set(frames)] : indexesUpTo(length);
  const missing = used.find((index) => index >= length);
  if (missing !== undefined)
    throw new InputError(`The sprite has no frame ${missing}. Its frames are 0 to ${length - 1}.`);
  const cells = used.map(cellAt);
  const pictures = await cutOut(cells, stage, style);
  const styled = cells.map(({ delay }, at) => ({ picture: pictures[at], delay }));
  const places = new Map(used.map((index, at) => [index, at]));
  return frames?.map((index) => styled[places.get(index) ?? 0]) ?? styled;
}

function withUsualTime(picture: Framebuffer): Cell {
  return { picture, delay: USUAL_FRAME_TIME };
}

async function readFiles(
  sources: readonly Source[],
  stage: Stage,
  detail: number,
  style: Parameters<typeof loadImage>[2],
  onStop: (release: () => void) => void,
): Promise<Flipbook[]> {
  let pixels = 0;
  const target: Parameters<typeof loadImage>[1] = {
    ...stage,
    width: stage.width * detail,
    height: stage.height * detail,
    onStop,
    reserve(more) {
      pixels += more;
      Flipbook.requireMemory('The sprite', { pixels }, 'Make its files smaller, or give a fit.');
    },
  };
  const files: Flipbook[] = [];
  for (const source of sources) files.push(await loadImage(source, target, style));
  return files;
}

function cutUp(whole: readonly Cell[], grid: Grid): { length: number; cellAt: (index: number) => Cell } {
  const sheets = whole.map(({ picture }) => sheetOf(picture, grid));
  return {
    length: sheets.reduce((total, { length }) => total + length, 0),
    cellAt(index) {
      let [sheet, rest] = [0, index];
      while (rest >= sheets[sheet].length) rest -= sheets[sheet++].length;
      return { ...withUsualTime(whole[sheet].picture), area: sheets[sheet].areaAt(rest) };
    },
  };
}

function indexesUpTo(length: number): number[] {
  Flipbook.requireMemory(
    `The sprite (${length.toLocaleString('en')} frames)`,
    { frames: length },
    'Check frameSize, or choose some with frames.',
  );
  return Array.from({ length }, (_, index) => index);
}
