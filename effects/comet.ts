import { type Point, type Size, defineEffect, option } from '../src/index.js';
import { wrap } from './shared/field.js';
import { tintOption, trackTint } from './shared/options.js';
import { glow } from './shared/ramp.js';

/** Samples of the tail for each pixel of the stage's longer side. */
const SAMPLES_PER_PIXEL = 6;

/** Where a path is after some share of one round. */
const PATHS = {
  loop: (turn, { width, height }) => [
    ((width - 1) / 2) * (1 - Math.cos(turn * 2 * Math.PI)),
    ((height - 1) / 2) * (1 + 0.8 * Math.sin(turn * 4 * Math.PI)),
  ],
  orbit: (turn, { width, height }) => [
    ((width - 1) / 2) * (1 + Math.sin(turn * 2 * Math.PI)),
    ((height - 1) / 2) * (1 - Math.cos(turn * 2 * Math.PI)),
  ],
  line: (turn, { width, height }) => [wrap(turn, 1) * width - 0.5, (height - 1) / 2],
} satisfies Record<string, (turn: number, size: Size) => Point>;

/** A bright head that draws a fading tail. */
export const comet = defineEffect({
  name: 'comet',
  about: 'A bright head that draws a fading tail.',
  options: {
    color: tintOption,
    path: option
      .choice(['loop', 'orbit', 'line'])
      .default('loop')
      .about('A figure of eight, an ellipse, or left to right.'),
    period: option.time({ positive: true }).default(3000).about('One round.'),
    tail: option.fraction().default(0.25).about('The length of the tail, as a share of a round.'),
  },
  load({ path, period, tail, ...options }, stage) {
    const { width, height } = stage;
    const color = trackTint(stage, options.color, '#fa3');
    const levels = new Float32Array(width * height);
    const samples = Math.max(1, Math.ceil(SAMPLES_PER_PIXEL * Math.max(width, height) * tail * 2));
    const headRadius = 1.3 + Math.min(width, height) / 16;

    const stamp = ([centreX, centreY]: Point, strength: number): void => {
      const radius = Math.max(1, headRadius * (0.4 + 0.6 * strength));
      for (let y = Math.max(0, Math.ceil(centreY - radius)); y < Math.min(height, centreY + radius); y++) {
        for (let x = Math.max(0, Math.ceil(centreX - radius)); x < Math.min(width, centreX + radius); x++) {
          const level = strength * Math.min(1, 1.5 * (1 - Math.hypot(x - centreX, y - centreY) / radius));
          levels[y * width + x] = Math.max(levels[y * width + x], level);
        }
      }
    };
    return {
      draw(frame, time) {
        levels.fill(0);
        for (let sample = 0; sample < samples; sample++) {
          stamp(PATHS[path](time / period - (tail * sample) / samples, stage), 1 - sample / samples);
        }
        const paint = color.at(time);
        levels.forEach((level, pixel) => frame.paint(pixel % width, pixel / width, paint, glow(level)));
      },
    };
  },
});
