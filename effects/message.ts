import { type Effect, ICON_NAMES, InputError, defineEffect, option, row } from '../src/index.js';
import { icon } from './icon.js';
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
    text: option.text().optional().about('The words.'),
    icon: option
      .choice(ICON_NAMES)
      .optional()
      .about('It stands before them, or scrolls with them where room is short.'),
    color: option
      .color()
      .optional()
      .about('Of the words; without any, of the icon, or else of the whole display.'),
  },
  load({ text: words, icon: name, color }, stage) {
    // Twelve pixels a second, the usual speed, would take long over a wide display.
    const options = { color, speed: Math.max(15, stage.width * 0.6) };
    const effectOf = (): Effect => {
      if (!words && name) return icon(name, { color });
      if (!words && color) return solid(color);
      if (!words) throw new InputError('A message has nothing to show. Give it text, an icon or a color.');
      if (!name) return text(words, options);
      if (stage.width < WIDTH_FOR_BOTH || stage.height < 7)
        return text([{ icon: name }, ` ${words}`], options);
      return row(icon(name), text(words, options));
    };
    return effectOf().load(stage);
  },
});
