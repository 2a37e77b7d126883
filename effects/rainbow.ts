import { defineEffect, option, toColor } from '../src/index.js';
import { across, paintField, wrap } from './shared/field.js';
import { rampOf } from './shared/ramp.js';

const HUES = ['#f00', '#ff0', '#0f0', '#0ff', '#00f', '#f0f', '#f00'];
/** On one colour, hues would be uneven lumps of grey. */
const SWELL = [0, 70, 200, 255, 200, 70, 0];

/** All hues, rolling by. On one colour, a rolling swell. */
export const rainbow = defineEffect({
  name: 'rainbow',
  about: 'All hues, rolling by. On one colour, a rolling swell.',
  options: {
    period: option.time({ positive: true }).default(3000).about('How long a hue takes to come round.'),
    bands: option
      .number({ min: 0 })
      .default(1)
      .about('Rainbows across the display; 0 for one hue at a time.'),
    angle: option.animatable(option.number().default(20)).about('Degrees clockwise; 0 rolls to the right.'),
  },
  load({ period, bands, ...options }, stage) {
    const ramp = rampOf((stage.color ? HUES : SWELL).map(toColor));
    const angle = stage.track(options.angle);
    return {
      draw(frame, time) {
        const positionOf = across(stage, angle.at(time));
        paintField(frame, (x, y) => ramp(wrap(positionOf(x, y) * bands - time / period, 1)));
      },
    };
  },
});
