import {
  type Color,
  type Font,
  type Framebuffer,
  InputError,
  type Size,
  defineEffect,
  loadFont,
  option,
} from '../src/index.js';
import { colorOption } from './shared/options.js';

interface Reading {
  readonly hours: string;
  readonly minutes: string;
  /** Whether it is the first half of a two-beat bar, when the colon shows. */
  readonly onBeat: boolean;
}

/** Ways to write the time, best first. Thin spaces stand in for a colon that is off, or has no room. */
const STYLES: readonly ((reading: Reading) => string)[] = [
  ({ hours, minutes, onBeat }) => `${hours}${onBeat ? ':' : '\u2009\u2009'}${minutes}`,
  ({ hours, minutes }) => `${hours}\n${minutes}`,
  ({ hours, minutes }) => `${hours}\u2009${minutes}`,
  ({ hours, minutes, onBeat }) => (onBeat ? hours : minutes),
];
const [WITH_COLON, , , TAKING_TURNS] = STYLES;
const WIDEST: Reading = { hours: '00', minutes: '00', onBeat: true };

/** The time of day, in the best layout that fits; on a single row, in binary. */
export const clock = defineEffect({
  name: 'clock',
  about: 'The time of day, in the best layout that fits; on a single row, in binary.',
  options: {
    color: colorOption,
    format: option.choice(['24h', '12h']).default('24h').about('How the hours count.'),
    blink: option.boolean().default(true).about('The colon beats the seconds.'),
    timeZone: option.text().optional().about("Such as Asia/Shanghai. Unless set, the system's."),
    from: option.text().optional().about('Start at this time, such as 09:41, and run with the scene.'),
  },
  async load({ format, blink, timeZone, from, ...options }, stage) {
    const color = stage.track(options.color);
    const layout = bestLayout(await Promise.all([loadFont('5x7'), loadFont('3x5')]), stage);
    const digits = digitsIn(from === undefined ? timeZone : 'UTC', format);
    const start = from === undefined ? undefined : parseTimeOfDay(from);
    const instantAt = (time: number): number => (start === undefined ? stage.now() : start + time);
    const beat =
      layout?.style === TAKING_TURNS ? 1500 : blink && layout?.style === WITH_COLON ? 1000 : undefined;
    const tick = beat ?? 60_000;
    return {
      draw(frame, time) {
        const instant = instantAt(time);
        const [hours, minutes] = digits(instant);
        if (!layout) return drawBinary(frame, Number(hours), Number(minutes), color.at(time));
        const onBeat = beat === undefined || Math.floor(instant / beat) % 2 === 0;
        const block = layout.font.layOut(layout.style({ hours, minutes, onBeat }), {
          height: frame.height,
          scale: layout.scale,
        });
        block.draw(
          frame,
          (frame.width - block.width) >> 1,
          (frame.height - block.height) >> 1,
          color.at(time),
        );
      },
      nextChange: (time) =>
        time + (tick - (instantAt(time) % tick)) * (start === undefined ? stage.speed : 1),
    };
  },
});

function bestLayout(
  fonts: readonly Font[],
  { width, height }: Size,
): { font: Font; style: (typeof STYLES)[number]; scale: number } | undefined {
  for (const style of STYLES) {
    for (const font of fonts) {
      const block = font.layOut(style(WIDEST), { height });
      const scale = Math.floor(Math.min(width / block.width, height / block.height));
      if (scale >= 1) return { font, style, scale };
    }
  }
  return undefined;
}

function digitsIn(timeZone: string | undefined, format: '24h' | '12h'): (instant: number) => string[] {
  try {
    const hourCycle = format === '24h' ? 'h23' : 'h12';
    const formatter = new Intl.DateTimeFormat('en-GB', {
      timeZone,
      hourCycle,
      hour: '2-digit',
      minute: '2-digit',
    });
    return (instant) => formatter.format(instant).split(/\D/);
  } catch {
    throw new InputError(`There is no time zone "${timeZone}". Use a name such as Europe/Berlin or UTC.`);
  }
}

function parseTimeOfDay(text: string): number {
  const match = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(text.trim());
  if (!match)
    throw new InputError(`A clock cannot start from "${text}". Write a time such as 09:41 or 21:05:30.`);
  const [, hours, minutes, seconds = '0'] = match;
  return Date.UTC(2000, 0, 1, Number(hours), Number(minutes), Number(seconds));
}

/** Five bits of hours, a gap and six bits of minutes, with the zeros faint so that the places can be counted. */
function drawBinary(frame: Framebuffer, hours: number, minutes: number, color: Color): void {
  const bits = `${hours.toString(2).padStart(5, '0')} ${minutes.toString(2).padStart(6, '0')}`;
  const left = Math.max(0, (frame.width - bits.length) >> 1);
  Array.from(bits).forEach((bit, place) => {
    for (let y = 0; y < frame.height; y++)
      frame.paint(left + place, y, color, { '1': 1, '0': 0.03 }[bit] ?? 0);
  });
}
