// An effect of your own: snow that drifts down, behind a word.
//   ledloom play examples/custom-effect.ts
import { defineEffect, option, random, stack } from 'ledloom';
import { text } from 'ledloom/effects';

const snow = defineEffect({
  name: 'snow',
  about: 'Flakes that drift down.',
  options: {
    flakes: option.number({ whole: true, min: 1 }).default(12).about('How many there are.'),
    color: option.animatable(option.color().default('white')).about('Their colour.'),
  },
  load({ flakes, ...options }, stage) {
    const color = stage.track(options.color);
    return {
      // Each flake's place follows from the time alone, so seeking and any frame rate just work.
      draw(frame, time) {
        for (let flake = 0; flake < flakes; flake++) {
          const falls = time / (2500 + 2500 * random(flake, 0)) + random(flake, 1);
          const x = random(flake, 2, Math.floor(falls)) * frame.width + Math.sin(falls * 9);
          frame.paint(x, (falls % 1) * frame.height, color.at(time));
        }
      },
    };
  },
});

export default stack(snow({ color: '#8ad' }), text('Hi'));
