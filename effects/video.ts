import { defineEffect, loadVideo, option } from '../src/index.js';
import { fitOption } from './shared/picture-options.js';

/** A video file, without its sound, through the system's ffmpeg: MP4, MOV, WebM, MKV and more. */
export const video = defineEffect({
  name: 'video',
  about: "A video file, without its sound, through the system's ffmpeg: MP4, MOV, WebM, MKV and more.",
  main: 'src',
  options: {
    src: option.file().about('The file.'),
    fit: fitOption.default('contain').about('How it meets the region, as in CSS.'),
    plays: option.times().default(1).about('How many times it plays.'),
    from: option.time().default(0).about('The time in the file at which each play begins.'),
  },
  load: ({ src, ...options }, stage) => loadVideo(src, stage, options),
});
