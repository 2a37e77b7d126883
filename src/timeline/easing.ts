import bezier from 'bezier-easing';
import * as d3 from 'd3-ease';
import { InputError } from '../base/errors.js';
import { findName, quote, suggest } from '../base/words.js';
import { either, refine, tuple } from '../options/compounds.js';
import { type Option, optionOf, refuse, textOf } from '../options/option.js';

export interface Ease {
  (progress: number): number;
  /** Present when the value jumps this many times and is still in between. */
  readonly steps?: number;
}

export function steps(count: number): Ease {
  return Object.assign((progress: number) => Math.floor(progress * count) / count, { steps: count });
}

type Family = 'ease' | 'sine' | 'quad' | 'cubic' | 'expo' | 'back' | 'elastic' | 'bounce';
type EasingName = 'linear' | 'step' | 'ease' | `${Family}${'In' | 'Out' | 'InOut'}`;

const NAMED: Readonly<Record<EasingName, Ease>> = {
  linear: d3.easeLinear,
  step: steps(1),
  ease: bezier(0.25, 0.1, 0.25, 1),
  easeIn: bezier(0.42, 0, 1, 1),
  easeOut: bezier(0, 0, 0.58, 1),
  easeInOut: bezier(0.42, 0, 0.58, 1),
  sineIn: d3.easeSinIn,
  sineOut: d3.easeSinOut,
  sineInOut: d3.easeSinInOut,
  quadIn: d3.easeQuadIn,
  quadOut: d3.easeQuadOut,
  quadInOut: d3.easeQuadInOut,
  cubicIn: d3.easeCubicIn,
  cubicOut: d3.easeCubicOut,
  cubicInOut: d3.easeCubicInOut,
  expoIn: d3.easeExpIn,
  expoOut: d3.easeExpOut,
  expoInOut: d3.easeExpInOut,
  backIn: d3.easeBackIn,
  backOut: d3.easeBackOut,
  backInOut: d3.easeBackInOut,
  elasticIn: d3.easeElasticIn,
  elasticOut: d3.easeElasticOut,
  elasticInOut: d3.easeElasticInOut,
  bounceIn: d3.easeBounceIn,
  bounceOut: d3.easeBounceOut,
  bounceInOut: d3.easeBounceInOut,
};

const NAMES = Object.keys(NAMED) as EasingName[];

/** How a value gets from one keyframe to the next: a name, steps, a cubic Bézier, or a function of progress. */
export type Easing =
  | EasingName
  | `steps(${number})`
  | `cubic-bezier(${string})`
  | readonly [x1: number, y1: number, x2: number, y2: number]
  | ((progress: number) => number);

const UNIT = { min: 0, max: 1 };
const controlPoints = refine(
  tuple<readonly [number, number, number, number]>({ x1: UNIT, y1: {}, x2: UNIT, y2: {} }),
  (points): Ease => bezier(...points),
);

function parseEasing(text: string, name: string): Ease {
  const named = findName(text, NAMES);
  if (named) return NAMED[named];
  const count = /^steps\(\s*([1-9]\d*)\s*\)$/i.exec(text)?.[1];
  if (count) return steps(Number(count));
  const points = /^cubic-?bezier\((.*)\)$/i.exec(text)?.[1];
  if (points) return controlPoints.check(points.split(',').map(parseFloat), name);
  throw new InputError(`${quote(text)} is not an easing. ${suggest(text, [...NAMES, 'steps(4)'])}`);
}

const expects = 'an easing: a name or steps(n)';
const written = optionOf<Easing, Ease>({
  expects,
  schema: { anyOf: [{ enum: NAMES }, { type: 'string', pattern: String.raw`^(steps|cubic-bezier)\(.+\)$` }] },
  check(input, name) {
    if (typeof input === 'function') return input as Ease;
    return typeof input === 'string' ? parseEasing(input, name) : refuse(name, expects, input);
  },
  read: (value, name) => textOf(value, name, expects),
});

export const easing: Option<Easing, Ease, true> = either(
  controlPoints,
  written,
  ({ shape }) => shape === 'list',
);
