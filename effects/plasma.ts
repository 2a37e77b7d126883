import { defineEffect, option } from '../src/index.js';
import { paintField } from './shared/field.js';
import { colorsOption, rampFor } from './shared/ramp.js';

/** Waves that flow through one another. */
export const plasma = defineEffect({
  name: 'plasma',
  about: 'Waves that flow through one another.',
  options: {
    colors: colorsOption.about('From trough to crest.'),
    size: option
      .number({ above: 0 })
      .optional()
      .about('The length of a wave in pixels. Unless set, it suits the display.'),
  },
  load({ colors, size }, stage) {
    const ramp = rampFor(stage, colors, ['#003', '#10f', '#f0a', '#f80', '#ff8']);
    const perPixel = (2 * Math.PI) / (size ?? 8 + 0.7 * Math.max(stage.width, stage.height));
    return {
      draw(frame, time) {
        const t = time / 1000;
        const centreX = stage.width * (0.5 + 0.5 * Math.sin(t * 0.43));
        const centreY = stage.height * (0.5 + 0.5 * Math.cos(t * 0.31));
        paintField(frame, (x, y) => {
          const waves =
            Math.sin(x * perPixel + t * 0.9) +
            Math.sin((y * 0.9 - x * 0.4) * perPixel - t * 0.7) +
            Math.sin(Math.sqrt((x - centreX) ** 2 + (y - centreY) ** 2) * perPixel * 1.2 - t * 1.3);
          return ramp(0.5 + 0.5 * Math.sin(waves * 1.1 + t * 0.5));
        });
      },
    };
  },
});
