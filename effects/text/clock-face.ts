import {
  type Color,
  type Font,
  type Framebuffer,
  type Size,
  type TextBlock,
  clamp,
  nextStep,
} from '../../src/index.js';
import { drawBinaryTime, fitsBinaryTime } from './binary-time.js';
import { type Lines, drawCharacters, movedLines } from './characters.js';
import { GAPS, compactTime } from './compact-time.js';
import {
  LOWEST_NARROW_TIME,
  NARROW_TIME_WIDTH,
  fitsNarrowTime,
  largestNarrowTime,
  narrowTime,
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
  /** The characters that it draws, unless it has no digits. */
  readonly linesOf?: (reading: Reading) => Lines;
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
    const set = compactTime(hour, gap, size);
    return (
      set &&
      faceOfLines(
        (reading) => [set({ major: hour, minor: Number(reading.minutes), showsColon: showsColon(reading) })],
        (instant) => nextStep(instant, gap === GAPS.colon ? beat : MINUTE),
      )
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
    const layOut = (reading: Reading): TextBlock =>
      font.layOut(write(reading), { height, scale, align: 'left' });
    return {
      rows: widest.height * scale,
      draw: (frame, reading, color) => layOut(reading).draw(frame, left, top, color),
      linesOf: (reading) => movedLines(layOut(reading).characters(), left, top),
      nextChange: (instant) => nextStep(instant, tick),
    };
  }
  return undefined;
}

function faceOfLines(linesOf: (reading: Reading) => Lines, nextChange: ClockFace['nextChange']): ClockFace {
  return {
    draw: (frame, reading, color) => drawCharacters(frame, linesOf(reading).flat(), color),
    linesOf,
    nextChange,
  };
}

function narrowFace(size: Size, beat: number, showsColon: (reading: Reading) => boolean): ClockFace {
  return faceOfLines(
    (reading) => {
      const [major, minor] = [Number(reading.hours), Number(reading.minutes)];
      return [largestNarrowTime({ major, minor, showsColon: showsColon(reading) }, size)];
    },
    (instant) => nextStep(instant, beat),
  );
}

/** The hours with their colon, and then the minutes. */
function slidingFace({ width, height }: Size): ClockFace {
  const margin = (width - HALF) >> 1;
  const slideFrom = TURN - HALF * SLIDE_STEP;
  return faceOfLines(
    ({ hours, minutes, instant }) => {
      const steps = clamp(Math.floor(((instant % TURN) - slideFrom) / SLIDE_STEP) + 1, 0, HALF);
      const left = margin + (isOnBeat(instant, TURN) ? -steps : steps - HALF);
      const reading = { major: Number(hours), minor: Number(minutes), showsColon: true };
      return [narrowTime(reading, { left, rows: height, window: [margin, margin + HALF] })];
    },
    (instant) =>
      instant % TURN < slideFrom ? instant - (instant % TURN) + slideFrom : nextStep(instant, SLIDE_STEP),
  );
}

function binaryFace(size: Size): ClockFace {
  return {
    isCutOff: !fitsBinaryTime(size),
    draw: (frame, { hours, minutes }, color) =>
      drawBinaryTime(frame, Number(hours), Number(minutes), color, size),
    nextChange: (instant) => nextStep(instant, MINUTE),
  };
}
