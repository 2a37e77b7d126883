import { defineEffect, option } from '../src/index.js';
import { paintField, seededNoise } from './shared/field.js';
import { seedOption } from './shared/options.js';
import { colorsOption, rampFor } from './shared/ramp.js';

/** Flames that rise from the bottom; on a single row, embers. */
export const fire = defineEffect({
  name: 'fire',
  about: 'Flames that rise from the bottom; on a single row, embers.',
  options: {
    colors: colorsOption.about('From cold to hot.'),
    height: option.animatable(option.fraction().default(0.7)).about('How far up the flames reach.'),
    seed: seedOption,
  },
  load({ colors, seed, ...options }, stage) {
    const ramp = rampFor(stage, colors, ['#000', '#800', '#f30', '#fa0', '#ffb']);
    const height = stage.track(options.height);
    const noiseAt = seededNoise(seed);
    const tongue = 3.5 + stage.height / 6;
    return {
      draw(frame, time) {
        const t = time / 1000;
        const reach = Math.max(0.01, height.at(time));
        paintField(frame, (x, y) => {
          const up = 1 - (y + 0.6) / stage.height;
          const u = x / tongue;
          const v = y / tongue / 2 + t * 1.4;
          const flicker = noiseAt(u, v, t * 0.6) + 0.45 * noiseAt(u * 2.2, v * 2.2, t + 7);
          return ramp(1 - up / reach + flicker * (0.14 + 0.42 * up) * Math.min(1, reach * 2));
        });
      },
    };
  },
});
