import type { Color, ColorInput, Point, Size, Track } from '../../src/index.js';
import type { Brush } from './brush.js';

/** The options that all particles go by, with the preset's filled in. */
export interface Motion extends Size {
  readonly seed: number;
  readonly lifetime: number;
  readonly origin: Track<Point> | undefined;
  /** The pixels that gravity moves a particle down in its life. */
  readonly fall: number;
  /** The pixels that the wind moves it to the right. */
  readonly drift: number;
}

export interface Emitter extends Motion {
  readonly colors: readonly Color[];
  readonly countAt: (time: number) => number;
}

/** How the pixels of a picture fly. Distances are in shares of the region. */
export interface Scatter {
  /** How far each goes away from the origin. */
  readonly outwards: number;
  /** How far each goes in a direction of its own, at most. */
  readonly stray: number;
  /** How far each is thrown up. */
  readonly lift: number;
  /** The share of the whole time over which they set off. */
  readonly stagger: number;
  /** Whether a burst starts fast and slows down, and not the other way round. */
  readonly isExplosive: boolean;
}

export interface Preset {
  /** For RGB. On one colour, particles are white. */
  readonly colors: readonly ColorInput[];
  readonly lifetime: number;
  readonly gravity: number;
  readonly scatter: Scatter;
  count(size: Size): number;
  painter(emitter: Emitter): (brush: Brush, time: number) => void;
}

export const TURN = 2 * Math.PI;

/** The colour for a random number from 0 up to 1. */
export function pick(colors: readonly Color[], luck: number): Color {
  return colors[Math.floor(luck * colors.length)];
}

/** Where the origin was when a particle set off. Those that are under way at time 0 take its first place. */
export function originAt({ origin }: Motion, birth: number): Point | undefined {
  return origin?.at(Math.max(0, birth));
}

/** Within 0.06 of the sine of this many turns, and several times quicker. */
export function wave(turns: number): number {
  const phase = 2 * (turns - Math.floor(turns)) - 1;
  return 4 * phase * (Math.abs(phase) - 1);
}
