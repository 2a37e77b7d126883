import { type Color, type Font, Framebuffer, type Size, clamp, nextStep } from '../../src/index.js';
import {
  LOWEST_NARROW_TIME,
  NARROW_TIME_WIDTH,
  drawNarrowTime,
  fillWithTime,
  fitsNarrowTime,
} from './narrow-time.js';

export interface Reading {
  readonly hours: string;
  readonly minutes: string;
  /** As `Date.now()` gives it. */
  readonly instant: number;
}

/** A way to show hours and minutes in a given space. */
export interface ClockFace {
  draw(frame: Framebuffer, reading: Reading, color: Color): void;
  /** The instant at which it next looks different. */
  nextChange(instant: number): number;
}

interface WrittenFace extends ClockFace {
  readonly rows: number;
}

type Writing = (reading: Reading) => string;

const [SECOND, MINUTE] = [1000, 60_000];
const WIDEST: Reading = { hours: '00', minutes: '00', instant: 0 };
/** On a display for half the time, each half rests this long, and slides away a column a step. */
const [TURN, SLIDE_STEP] = [2000, 50];
const HALF = NARROW_TIME_WIDTH / 2;

/** The best face that fits, from the largest of `fonts` down. The last resort is binary. */
export function clockFace(fonts: readonly Font[], size: Size, blink: boolean): ClockFace {
  const beat = blink ? SECOND : MINUTE;
  const showsColon = ({ instant }: Reading): boolean => !blink || isOnBeat(instant, SECOND);
  // Thin spaces stand in for a colon that is off, or has no room.
  const colon: Writing = (reading) => (showsColon(reading) ? ':' : '\u2009\u2009');
  const written = (tick: number, write: Writing): WrittenFace | undefined =>
    writtenFace(fonts, size, tick, write);
  const inLine = written(beat, (reading) => `${reading.hours}${colon(reading)}${reading.minutes}`);
  const isTiny = !inLine || inLine.rows <= size.height / 2;
  if (isTiny && fitsNarrowTime(size)) return narrowFace(size, beat, showsColon);
  return (
    inLine ??
    written(beat, (reading) => `${reading.hours}${showsColon(reading) ? ':' : ''}\n${reading.minutes}`) ??
    written(MINUTE, ({ hours, minutes }) => `${hours}\n${minutes}`) ??
    written(MINUTE, ({ hours, minutes }) => `${hours}\u2009${minutes}`) ??
    (size.height >= LOWEST_NARROW_TIME && size.width >= HALF ? slidingFace(size) : undefined) ??
    written(1500, ({ hours, minutes, instant }) => (isOnBeat(instant, 1500) ? hours : minutes)) ??
    BINARY_FACE
  );
}

function isOnBeat(instant: number, beat: number): boolean {
  return Math.floor(instant / beat) % 2 === 0;
}

function writtenFace(
  fonts: readonly Font[],
  { width, height }: Size,
  tick: number,
  write: Writing,
): WrittenFace | undefined {
  for (const font of fonts) {
    const widest = font.layOut(write(WIDEST), { height });
    const scale = Math.floor(Math.min(width / widest.width, height / widest.height));
    if (scale < 1) continue;
    const [left, top] = [(width - widest.width * scale) >> 1, (height - widest.height * scale) >> 1];
    return {
      rows: widest.height * scale,
      draw: (frame, reading, color) =>
        font.layOut(write(reading), { height, scale, align: 'left' }).draw(frame, left, top, color),
      nextChange: (instant) => nextStep(instant, tick),
    };
  }
  return undefined;
}

function narrowFace(size: Size, beat: number, showsColon: (reading: Reading) => boolean): ClockFace {
  return {
    draw(frame, reading, color) {
      const [major, minor] = [Number(reading.hours), Number(reading.minutes)];
      fillWithTime(frame, { major, minor, showsColon: showsColon(reading) }, color, size);
    },
    nextChange: (instant) => nextStep(instant, beat),
  };
}

/** The hours with their colon, and then the minutes. */
function slidingFace({ width, height }: Size): ClockFace {
  const window = new Framebuffer(HALF, height);
  const slideFrom = TURN - HALF * SLIDE_STEP;
  return {
    draw(frame, { hours, minutes, instant }, color) {
      const steps = clamp(Math.floor(((instant % TURN) - slideFrom) / SLIDE_STEP) + 1, 0, HALF);
      const left = isOnBeat(instant, TURN) ? -steps : steps - HALF;
      const reading = { major: Number(hours), minor: Number(minutes), showsColon: true };
      window.clear();
      drawNarrowTime(window, reading, color, { left, rows: height });
      frame.draw(window, (width - HALF) >> 1);
    },
    nextChange: (instant) =>
      instant % TURN < slideFrom ? instant - (instant % TURN) + slideFrom : nextStep(instant, SLIDE_STEP),
  };
}

/** Five bits of hours, a gap and six bits of minutes, with the zeros faint so that the places can be counted. */
const BINARY_FACE: ClockFace = {
  draw(frame, { hours, minutes }, color) {
    const bits = `${Number(hours).toString(2).padStart(5, '0')} ${Number(minutes).toString(2).padStart(6, '0')}`;
    const left = Math.max(0, (frame.width - bits.length) >> 1);
    Array.from(bits).forEach((bit, place) => {
      for (let y = 0; y < frame.height; y++)
        frame.paint(left + place, y, color, { '1': 1, '0': 0.03 }[bit] ?? 0);
    });
  },
  nextChange: (instant) => nextStep(instant, MINUTE),
};
