import { type Effect, InputError, defineEffect, option, row } from '../src/index.js';
import { icon } from './icon.js';
import { iconOption } from './shared/icon-option.js';
import { solid } from './solid.js';
import { text } from './text.js';

/** On a narrower display, an icon that stood would leave its text no room. */
const WIDTH_FOR_BOTH = 24;

/** An icon and some words, laid out to suit the display: what a notification usually is. */
export const message = defineEffect({
  name: 'message',
  about: 'An icon and some words, laid out to suit the display: what a notification usually is.',
  main: 'text',
  example: { text: 'Doorbell', icon: 'bell' },
  options: {
    text: option.animatable(option.text(), '').optional().about('The words.'),
    icon: iconOption.optional().about('It stands before them, or scrolls with them where room is short.'),
    color: option
      .animatable(option.color(), 'white')
      .optional()
      .about('Of the words; without any, of the icon, or else of the whole display.'),
  },
  load({ color, ...given }, stage) {
    const [words, name] = [given.text, given.icon].map((part) =>
      part?.isConstant ? stage.track(part).at(0) || undefined : part,
    );
    // Twelve pixels a second, the usual speed, would take long over a wide display.
    const options = { color, speed: Math.max(15, stage.width * 0.6) };
    const effectOf = (): Effect => {
      if (!words && name) return icon({ icon: name, color });
      if (!words && color) return solid({ color });
      if (!words) throw new InputError('A message has nothing to show. Give it text, an icon or a color.');
      if (!name) return text({ ...options, text: words });
      if (stage.width < WIDTH_FOR_BOTH || stage.height < 7)
        return text([{ icon: name }, ' ', { text: words }], options);
      return row(icon({ icon: name }), text({ ...options, text: words }));
    };
    return effectOf().load(stage);
  },
});
