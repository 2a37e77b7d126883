import { type Point, defineEffect, drawPosed, option, poseOptions, trackPose } from '../src/index.js';
import { fitOption, inkOptions } from './shared/picture-options.js';
import { loadFrames } from './shared/sprite-cells.js';

const SIDE = { whole: true, min: 1 };
const GAP = { whole: true, min: 0 };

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
      .about("An image, an animation, a sheet or a sheet's JSON; or a file for each frame."),
    frameSize: option
      .tuple<Point>({ width: SIDE, height: SIDE })
      .optional()
      .about('Cuts a sheet into frames, row by row.'),
    spacing: option.number(GAP).default(0).about('Pixels between the frames of a sheet.'),
    margin: option.number(GAP).default(0).about('Pixels around the edge of a sheet.'),
    frames: option
      .list(option.number({ whole: true, min: 0 }))
      .optional()
      .about('The frames to show, in order, counted from 0.'),
    tag: option
      .text()
      .optional()
      .about("Plays one tag or animation of a sheet's JSON, in its own direction."),
    frameTime: option
      .time({ positive: true })
      .optional()
      .about("For each frame. Unless set, the animation's own, or 100ms."),
    plays: option
      .times()
      .optional()
      .about("How many times the frames play. Unless set, a tag's own repeat, or forever."),
    fit: fitOption.optional().about('Scales each frame for the region, as for an image, and centres it.'),
    ...inkOptions,
    ...poseOptions,
  },
  async load(options, stage) {
    const frames = await loadFrames(options, stage);
    const book = frames.bookOf(options.tag);
    const [{ width, height }] = book.frames;
    const middle: Point = [(stage.width - width) >> 1, (stage.height - height) >> 1];
    const pose = trackPose(options, stage, options.fit ? middle : [0, 0]);
    return {
      duration: book.duration,
      cycle: book.cycle,
      bounds: pose.bounds(stage, frames.pictures),
      draw: (frame, time) => drawPosed(frame, book.frameAt(time), pose.at(time)),
      nextChange: (time) => book.nextChange(time),
    };
  },
});
