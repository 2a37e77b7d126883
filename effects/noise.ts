import { defineEffect, option } from '../src/index.js';
import { paintField, seededNoise } from './shared/field.js';
import { seedOption } from './shared/options.js';
import { colorsOption, rampFor } from './shared/ramp.js';

/** Clouds that drift and change. */
export const noise = defineEffect({
  name: 'noise',
  about: 'Clouds that drift and change.',
  options: {
    colors: colorsOption.about('From thin to thick.'),
    size: option
      .number({ above: 0 })
      .optional()
      .about('The size of a cloud in pixels. Unless set, it suits the display.'),
    seed: seedOption,
  },
  load({ colors, size, seed }, stage) {
    const ramp = rampFor(stage, colors, ['#001', '#03a', '#0bb', '#dfd']);
    const cloud = size ?? 6 + 0.3 * Math.max(stage.width, stage.height);
    const noiseAt = seededNoise(seed);
    return {
      draw(frame, time) {
        const t = time / 4000;
        paintField(frame, (x, y) => {
          const u = x / cloud + t / 2;
          const v = y / cloud;
          return ramp(0.45 + 0.5 * noiseAt(u, v, t) + 0.12 * noiseAt(u * 2.3, v * 2.3, t + 9));
        });
      },
    };
  },
});
