import {
  type Framebuffer,
  type Point,
  type Rect,
  type Size,
  TIME_EPSILON,
  type TextCharacter,
  clamp,
  mixColors,
  toColor,
} from '../../src/index.js';
import type { Enter } from './animation-options.js';
import { type Lines, type Paint, movedRect, stamp } from './characters.js';
import type { MotionOptions } from './motion.js';

/** A copy of a block on the stage, at a moment. */
export interface Placing {
  readonly corner: Point;
  /** Since the entrance began. */
  readonly elapsed: number;
  /** How far a marquee is on its way to its next step, from 0 to 1. */
  readonly stepShare: number;
}

/** When the letters of a block start to enter. */
export interface Cues {
  /** How long it takes until all have arrived, unless they enter as they scroll in. */
  readonly length: number;
  /** How long ago a letter started. */
  ageOf(character: TextCharacter, placing: Placing): number;
}

/** In reading order, for a block that starts at `corner`. Spaces, and what is out of view, take no turn. */
export function inTurn(lines: Lines, corner: Point, stage: Size, { stagger, duration }: Enter): Cues {
  const turns = turnsOf(lines.flat().filter((character) => isInView(character, corner, stage)));
  return {
    length: turns.size === 0 ? 0 : (turns.size - 1) * stagger + duration,
    ageOf: ({ index }, { elapsed }) => elapsed - (turns.get(index) ?? 0) * stagger,
  };
}

/** In a marquee, a letter starts when half of it has scrolled in. A line that comes in whole takes turns. */
export function onScrollingIn(
  lines: Lines,
  { direction = 'left', speed }: MotionOptions,
  stage: Size,
  { stagger }: Enter,
): Cues {
  const isVertical = direction === 'up' || direction === 'down';
  const turns = new Map(isVertical ? lines.flatMap((line) => [...turnsOf(line)]) : []);
  return {
    length: 0,
    ageOf({ box, index }, { corner, stepShare }) {
      const axis = isVertical ? 1 : 0;
      const middle = corner[axis] + box[axis] + (box[axis + 2] >> 1);
      const room = isVertical ? stage.height : stage.width;
      const stepsIn = direction === 'left' || direction === 'up' ? room - middle : middle;
      return ((stepsIn + stepShare) * 1000) / speed - (turns.get(index) ?? 0) * stagger;
    },
  };
}

function turnsOf(characters: readonly TextCharacter[]): Map<number, number> {
  const indices = characters.filter(({ ink }) => ink).map(({ index }) => index);
  return new Map(indices.sort((a, b) => a - b).map((index, turn) => [index, turn]));
}

export function isInView({ ink }: TextCharacter, [x, y]: Point, { width, height }: Size): boolean {
  if (!ink) return false;
  const [left, top] = [ink[0] + x, ink[1] + y];
  return left < width && left + ink[2] > 0 && top < height && top + ink[3] > 0;
}

export function hasArrived(age: number, { duration }: Enter): boolean {
  return age >= duration - TIME_EPSILON;
}

/** Draws a letter `age` ms after its start. `corner` is that of its block. */
export function drawEntering(
  frame: Framebuffer,
  character: TextCharacter,
  { corner: [x, y], age, isSmooth }: { corner: Point; age: number; isSmooth: boolean },
  enter: Enter,
  paint: Paint,
): void {
  if (age < -TIME_EPSILON) return;
  if (hasArrived(age, enter)) return stamp(frame, character, [x, y], paint);
  const progress = clamp(age / enter.duration);
  const toGo = 1 - enter.easing(progress);
  const [right, down] = offsetOf(enter.from, movedRect(character.box, x, y), frame).map((distance) =>
    isSmooth ? distance * toGo : Math.round(distance * toGo),
  );
  stamp(frame, character, [x + right, y + down], paint, enter.fade ? lightAt(progress) : 1);
}

/** From a letter's place to where it starts, which for an edge is just beyond that. */
function offsetOf(from: Enter['from'], [left, top, width, height]: Rect, region: Size): Point {
  if (from === 'top') return [0, -top - height];
  if (from === 'bottom') return [0, region.height - top];
  if (from === 'left') return [-left - width, 0];
  return from === 'right' ? [region.width - left, 0] : from;
}

/** The light of a fade that looks even. */
function lightAt(progress: number): number {
  return mixColors(toColor(0), toColor(255), progress).r;
}
