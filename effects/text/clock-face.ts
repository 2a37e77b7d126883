import { type Color, type Font, Framebuffer, type Size, clamp, nextStep } from '../../src/index.js';
import { drawBinaryTime, fitsBinaryTime } from './binary-time.js';
import { GAPS, compactTime } from './compact-time.js';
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
  /** Whether the space is too small even for this face. */
  readonly isCutOff?: boolean;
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

/**
 * The best face for the times of one hour. It shows them whole if it can, else by halves, and as a last resort in
 * binary. `allFonts` go from the largest down, and the last is used only where no other will do.
 */
export function clockFace(allFonts: readonly Font[], size: Size, blink: boolean, hour: number): ClockFace {
  const fonts = size.height < LOWEST_NARROW_TIME ? allFonts : allFonts.slice(0, -1);
  const beat = blink ? SECOND : MINUTE;
  const showsColon = ({ instant }: Reading): boolean => !blink || isOnBeat(instant, SECOND);
  // Thin spaces stand in for a colon that is off, or has no room.
  const colon: Writing = (reading) => (showsColon(reading) ? ':' : '\u2009\u2009');
  const written = (tick: number, write: Writing): WrittenFace | undefined =>
    writtenFace(fonts, size, tick, write);
  const compact = (gap: number): ClockFace | undefined => {
    const draw = compactTime(hour, gap, size);
    return (
      draw && {
        draw: (frame, reading, color) =>
          draw(
            frame,
            { major: hour, minor: Number(reading.minutes), showsColon: showsColon(reading) },
            color,
          ),
        nextChange: (instant) => nextStep(instant, gap === GAPS.colon ? beat : MINUTE),
      }
    );
  };
  const withColonAbove: Writing = (reading) =>
    `${reading.hours}${showsColon(reading) ? ':' : ''}\n${reading.minutes}`;
  const stacked: Writing = ({ hours, minutes }) => `${hours}\n${minutes}`;
  const inLine = written(beat, (reading) => `${reading.hours}${colon(reading)}${reading.minutes}`);
  const isTiny = !inLine || inLine.rows <= size.height / 2;
  if (isTiny && fitsNarrowTime(size)) return narrowFace(size, beat, showsColon);
  return (
    inLine ??
    written(beat, withColonAbove) ??
    written(MINUTE, stacked) ??
    written(MINUTE, ({ hours, minutes }) => `${hours}\u2009${minutes}`) ??
    compact(GAPS.colon) ??
    compact(GAPS.space) ??
    writtenFace(allFonts, size, beat, withColonAbove) ??
    writtenFace(allFonts, size, MINUTE, stacked) ??
    compact(GAPS.step) ??
    (hour < 10
      ? written(beat, (reading) => `${reading.hours[1]}${colon(reading)}${reading.minutes}`)
      : undefined) ??
    (size.height >= LOWEST_NARROW_TIME && size.width >= HALF ? slidingFace(size) : undefined) ??
    written(1500, ({ hours, minutes, instant }) => (isOnBeat(instant, 1500) ? hours : minutes)) ??
    binaryFace(size)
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

function binaryFace(size: Size): ClockFace {
  return {
    isCutOff: !fitsBinaryTime(size),
    draw: (frame, { hours, minutes }, color) =>
      drawBinaryTime(frame, Number(hours), Number(minutes), color, size),
    nextChange: (instant) => nextStep(instant, MINUTE),
  };
}
