import {
  type Font,
  Framebuffer,
  type Size,
  type TextBlock,
  defineEffect,
  loadFont,
  nextStep,
  option,
} from '../src/index.js';
import { Marquee, type MarqueeOptions } from './shared/marquee.js';
import { colorOption } from './shared/options.js';

interface Setting {
  readonly words: string;
  readonly block: TextBlock;
  readonly marquee: Marquee;
}

/** Text that stands when it fits and scrolls when it does not. */
export const text = defineEffect({
  name: 'text',
  about: 'Text that stands when it fits and scrolls when it does not.',
  main: 'text',
  example: { text: 'Hello 你好' },
  options: {
    text: option.animatable(option.text(), '').about('The words; a line break starts a new line.'),
    color: colorOption,
    font: option.font().default('auto').about('A built-in font, or a BDF, TTF, OTF or WOFF2 file.'),
    size: option
      .number({ min: 4, max: 256 })
      .optional()
      .about("An outline font's size in pixels. Unless set, the largest that fits."),
    scale: option
      .number({ whole: true, min: 1, max: 32 })
      .default(1)
      .about('Enlarges each pixel of the font.'),
    align: option.choice(['left', 'center', 'right']).default('center').about('Where it stands across.'),
    valign: option
      .choice(['top', 'middle', 'bottom'])
      .default('middle')
      .about('Where it stands up and down.'),
    scroll: option.choice(['auto', 'always', 'never']).default('auto').about('When it scrolls.'),
    direction: option
      .choice(['left', 'right', 'up', 'down'])
      .optional()
      .about('Up and down wrap the lines. Unless set, left, or up for more lines than fit.'),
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
    sampling: option
      .choice(['crisp', 'smooth'])
      .default('crisp')
      .about('Whole-pixel steps, or sub-pixel motion.'),
    restart: option
      .boolean()
      .default(false)
      .about('New text scrolls in from the start, not on from where the old was.'),
  },
  async load(options, stage) {
    const font = await loadFont(options.font, options.size);
    let isLive = false;
    const words = stage.track(options.text, () => (isLive = true));
    const color = stage.track(options.color);
    const stepTime = 1000 / options.speed;
    const spare =
      options.sampling === 'smooth'
        ? [0, 1].map(() => new Framebuffer(stage.width, stage.height))
        : undefined;
    let setting = set(words.at(0), font, stage, options);
    /** How far the text had travelled when its present pass began; only live text moves this. */
    let origin = 0;

    const settingAt = (time: number): Setting => {
      if (words.at(time) === setting.words) return setting;
      const { marquee } = setting;
      const travelled = Math.floor(time / stepTime);
      const carriesOn = marquee.moves && !options.restart;
      if (isLive) origin = travelled - (carriesOn ? (travelled - origin) % marquee.lap : 0);
      return (setting = set(words.at(time), font, stage, options));
    };
    const distanceAt = (time: number): number => time / stepTime - (time / stepTime >= origin ? origin : 0);

    const { marquee, block } = setting;
    const hasLap = options.text.isConstant && (marquee.moves || !options.loop);
    const lapTime = hasLap ? marquee.lap * stepTime : undefined;
    const staysInItsRows = options.text.isConstant && !marquee.isVertical;
    return {
      [options.loop ? 'cycle' : 'duration']: lapTime,
      bounds: staysInItsRows ? [0, marquee.home[1], stage.width, block.height] : undefined,
      draw(frame, time) {
        const { block, marquee } = settingAt(time);
        const distance = distanceAt(time);
        const drawAt = (target: Framebuffer, pixels: number): void =>
          marquee.eachCopy(pixels, (x, y) => block.draw(target, x, y, color.at(time)));
        if (!spare || !marquee.moves) return drawAt(frame, Math.floor(distance));
        spare.forEach((picture, ahead) => {
          picture.clear();
          drawAt(picture, Math.floor(distance) + ahead);
        });
        shareLight(spare[0], spare[1], distance % 1);
        frame.draw(spare[0]);
      },
      nextChange(time) {
        const { marquee } = settingAt(time);
        if (!marquee.moves || (!options.loop && distanceAt(time) >= marquee.lap)) return Infinity;
        return spare ? time : nextStep(time, stepTime);
      },
    };
  },
});

function set(words: string, font: Font, stage: Size, options: MarqueeOptions & { scale: number }): Setting {
  const { align, scale, scroll } = options;
  const layOut = (direction: MarqueeOptions['direction']): Setting => {
    const wrap = direction === 'up' || direction === 'down' ? stage.width : undefined;
    const block = font.layOut(words, { height: stage.height, wrap, align, scale });
    return { words, block, marquee: new Marquee(block, stage, { ...options, direction }) };
  };
  const setting = layOut(options.direction);
  const hasTooManyLines = setting.block.height > stage.height && words.trim().includes('\n');
  return hasTooManyLines && !options.direction && scroll !== 'never' ? layOut('up') : setting;
}

/** Mixes light, not perceived levels, so that a stroke between two LEDs is as bright as one on an LED. */
function shareLight({ data }: Framebuffer, next: Framebuffer, share: number): void {
  for (let index = 0; index < data.length; index++) data[index] += (next.data[index] - data[index]) * share;
}
