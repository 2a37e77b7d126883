import { defineEffect } from '../src/index.js';
import { colorOption } from './shared/options.js';

/** One colour. */
export const solid = defineEffect({
  name: 'solid',
  about: 'One colour.',
  main: 'color',
  options: { color: colorOption },
  isPure: true,
  load(options, stage) {
    const color = stage.track(options.color);
    return { draw: (frame, time) => frame.fill(color.at(time)), nextChange: () => Infinity };
  },
});
