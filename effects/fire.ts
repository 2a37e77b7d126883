import { defineEffect, option } from '../src/index.js';
import { flames } from './shared/flames.js';
import { levelPainter } from './shared/levels.js';
import { seedOption } from './shared/options.js';
import { colorsOption, rampFor } from './shared/ramp.js';

const HUES = ['#000', '#a00', '#f20', '#f60', '#fa0', '#fd3', '#ffb'];
const GREYS = [0, 95, 140, 190, 240, 255, 255];

/** Flames that rise from the bottom; on a single row, embers. */
export const fire = defineEffect({
  name: 'fire',
  about: 'Flames that rise from the bottom; on a single row, embers.',
  options: {
    colors: colorsOption.about('From cold to hot.'),
    height: option.animatable(option.fraction().default(0.7)).about('How far up the flames reach.'),
    seed: seedOption,
  },
  isPure: true,
  load({ colors, seed, ...options }, stage) {
    const paint = levelPainter(rampFor(stage, colors, HUES, GREYS), stage);
    const height = stage.track(options.height);
    const heatAt = flames(stage, seed);
    return { draw: (frame, time) => paint(frame, heatAt(time / 1000, height.at(time))) };
  },
});
