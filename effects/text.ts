import { InputError, defineEffect, loadFont, option } from '../src/index.js';
import { colorOption } from './shared/options.js';
import { enterOption, rollOption } from './text/animation-options.js';
import { textClip } from './text/text-clip.js';
import { textOption } from './text/text-option.js';
import { areLive, trackWords, withHistory } from './text/words.js';

const CHARACTERS_A_SECOND = 5;

/** Text that stands when it fits and scrolls when it does not. */
export const text = defineEffect({
  name: 'text',
  about: 'Text that stands when it fits and scrolls when it does not.',
  main: 'text',
  example: { text: 'Hello 你好' },
  options: {
    text: textOption.about(
      'The words; a line break starts a new line. A span has an icon, text, color or format.',
    ),
    format: option
      .numberFormat()
      .optional()
      .about(
        'How numbers are written, such as 0.0, 00, #,##0, 0%, or m:ss for seconds. Their keyframes then count.',
      ),
    color: colorOption,
    font: option.font().default('auto').about('A built-in font, or a BDF, PCF, TTF, OTF, OTB or WOFF2 file.'),
    size: option
      .number({ min: 4, max: 256 })
      .optional()
      .about('In pixels, for a font with several sizes. Unless set, the largest that fits.'),
    scale: option
      .number({ whole: true, min: 1, max: 32 })
      .default(1)
      .about('Enlarges each pixel of the font.'),
    shrink: option.boolean().default(false).about('Takes a smaller font if that lets it stand still.'),
    antialias: option
      .boolean()
      .default(true)
      .about('A small outline font uses levels, to keep its thin strokes.'),
    align: option.choice(['left', 'center', 'right']).default('center').about('Where it stands across.'),
    valign: option
      .choice(['top', 'middle', 'bottom'])
      .default('middle')
      .about('Where it stands up and down.'),
    scroll: option.choice(['auto', 'always', 'never']).default('auto').about('When it scrolls.'),
    direction: option
      .choice(['left', 'right', 'up', 'down'])
      .optional()
      .about('Up and down wrap the lines. Unless set, as it is read, or up for more lines than fit.'),
    speed: option.number({ above: 0 }).default(12).about('Pixels a second.'),
    loop: option
      .boolean()
      .default(true)
      .about(
        'Scroll for ever, or end after one pass. Text that stands then ends in the time of a pass; live text never ends.',
      ),
    gap: option
      .number({ whole: true, min: 0 })
      .optional()
      .about("Pixels between passes. Unless set, the region's length."),
    pause: option
      .time({ positive: true })
      .optional()
      .about('Scrolls only from its start to its end, and rests this long at each.'),
    typewriter: option
      .either(option.number({ above: 0 }), option.boolean(), ({ text }) => /^[-+.\d]/.test(text))
      .default(false)
      .about(`Types it, at this many characters a second; true is ${CHARACTERS_A_SECOND}.`),
    enter: enterOption,
    roll: rollOption,
    sampling: option
      .choice(['crisp', 'smooth'])
      .default('crisp')
      .about('Whole-pixel steps, or sub-pixel motion.'),
    restart: option
      .boolean()
      .default(false)
      .about('New text scrolls in from the start, not on from where the old was.'),
    finishPass: option
      .boolean()
      .default(false)
      .about('New live text waits for the pass to end. Then the newest scrolls in from the start.'),
  },
  // Live words start, roll and finish their pass by the frames before.
  isPure: ({ text }) => !areLive(text),
  async load(options, stage) {
    const { text, format, shrink, typewriter, enter, roll } = options;
    if (typewriter && (enter || roll)) {
      const other = enter ? 'enter' : 'roll';
      throw new InputError(`typewriter and ${other} both say how new words come. Remove one of them.`);
    }
    const font = await loadFont(options.font, options.size, stage);
    const tracked = trackWords(stage, text, format);
    const words = roll && tracked.changes === 'by time' ? withHistory(tracked, roll.duration) : tracked;
    return textClip(words, stage.track(options.color), stage, {
      ...options,
      font,
      shrinksTo: shrink ? [font, await loadFont('auto')] : [],
      typing: typewriter === true ? CHARACTERS_A_SECOND : typewriter || undefined,
    });
  },
});
