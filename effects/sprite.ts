import {
  Flipbook,
  Framebuffer,
  InputError,
  type Point,
  type Stage,
  defineEffect,
  drawPosed,
  loadImage,
  option,
  poseOptions,
  trackPose,
} from '../src/index.js';
import { parseAsciiArt } from './shared/ascii-art.js';

const SIDE = { whole: true, min: 1 };
const USUAL_FRAME_TIME = 100;

/** A small picture at its own size, from text, a sheet, a list of files or an animation. */
export const sprite = defineEffect({
  name: 'sprite',
  about: 'A small picture at its own size, from text, a sheet, a list of files or an animation.',
  main: 'art',
  example: {
    art: String.raw`...#...\n...#...\n..+#+..\n#######\n..+#+..\n...#...\n...#...`,
    position: '4,2',
    rotation: '{ keyframes: [{ at: 0, value: 0 }, { at: 1s, value: 90 }], repeat: forever }',
    sampling: 'smooth',
  },
  options: {
    art: option
      .text()
      .optional()
      .about('Rows of # (full), + and - (dimmer) and dots; a blank line starts the next frame.'),
    palette: option.dictionary(option.color()).optional().about('Colours for the characters of art.'),
    src: option
      .either(option.list(option.file()), option.file(), ({ shape }) => shape === 'list')
      .optional()
      .about('An image, an animation or a sheet; or a file for each frame.'),
    frameSize: option
      .tuple<Point>({ width: SIDE, height: SIDE })
      .optional()
      .about('Cuts a sheet into frames, row by row.'),
    frames: option
      .list(option.number({ whole: true, min: 0 }))
      .optional()
      .about('The frames to show, in order, counted from 0.'),
    frameTime: option
      .time({ positive: true })
      .optional()
      .about("For each frame. Unless set, the animation's own, or 100ms."),
    plays: option.times().default(Infinity).about('How many times the frames play.'),
    ...poseOptions,
  },
  async load(options, stage) {
    const { art, src, frameSize, frameTime } = options;
    if ((art === undefined) === (src === undefined))
      throw new InputError('A sprite needs either art or src. Give one.');
    const whole =
      src === undefined
        ? parseAsciiArt(art ?? '', options.palette).map(withUsualTime)
        : await loadCells([src].flat(), stage);
    const cells = frameSize
      ? whole.flatMap(({ picture }) => cut(picture, frameSize)).map(withUsualTime)
      : whole;
    const shown = (options.frames ?? [...cells.keys()]).map((index) => {
      if (index < cells.length) return cells[index];
      throw new InputError(`The sprite has no frame ${index}. Its frames are 0 to ${cells.length - 1}.`);
    });
    const book = new Flipbook(
      shown.map(({ picture }) => picture),
      shown.map(({ delay }) => frameTime ?? delay),
      options.plays,
    );
    const pose = trackPose(options, stage);
    return {
      duration: book.duration,
      cycle: book.cycle,
      bounds: pose.bounds(stage, book.frames),
      draw: (frame, time) => drawPosed(frame, book.frameAt(time), pose.at(time)),
      nextChange: (time) => book.nextChange(time),
    };
  },
});

interface Cell {
  readonly picture: Framebuffer;
  readonly delay: number;
}

function withUsualTime(picture: Framebuffer): Cell {
  return { picture, delay: USUAL_FRAME_TIME };
}

async function loadCells(sources: readonly Parameters<typeof loadImage>[0][], stage: Stage): Promise<Cell[]> {
  const cells: Cell[] = [];
  for (const source of sources) {
    const { frames, delays } = await loadImage(source, stage);
    frames.forEach((picture, index) => cells.push({ picture, delay: delays[index] }));
  }
  return cells;
}

function cut(sheet: Framebuffer, [width, height]: Point): Framebuffer[] {
  if (sheet.width % width !== 0 || sheet.height % height !== 0) {
    throw new InputError(
      `A sheet of ${sheet.width}x${sheet.height} does not divide into frames of ${width}x${height}. Check frameSize.`,
    );
  }
  const columns = sheet.width / width;
  return Array.from({ length: (columns * sheet.height) / height }, (_, index) => {
    const picture = new Framebuffer(width, height);
    picture.copy(sheet, -(index % columns) * width, -Math.floor(index / columns) * height);
    return picture;
  });
}
