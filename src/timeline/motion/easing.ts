import bezier from 'bezier-easing';
import * as d3 from 'd3-ease';
import { InputError } from '../../base/errors.js';
import { findName, foldName, quote, suggest } from '../../base/words.js';
import { either, refine, tuple } from '../../options/compounds.js';
import { type Option, optionOf, refuse, textOf } from '../../options/option.js';
import {
  type Direction,
  type Family,
  type ForeignName,
  type Spelling,
  FOREIGN_NAMES,
  readSpelling,
} from './easing-spelling.js';
import { spring } from './spring.js';

/** An easing: a function from the share of the time to the share of the distance. The result may leave 0 to 1. */
export interface Ease {
  (progress: number): number;
  /** Present when the value jumps this many times and is still in between. */
  readonly steps?: number;
}

export function steps(count: number): Ease {
  return Object.assign((progress: number) => Math.floor(progress * count) / count, { steps: count });
}

type EasingName = 'linear' | 'step' | 'ease' | 'spring' | `${'ease' | Family}${Direction}`;

const USUAL_SPRING = { bounce: 0.25, swings: 2 };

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
  quartIn: d3.easePolyIn.exponent(4),
  quartOut: d3.easePolyOut.exponent(4),
  quartInOut: d3.easePolyInOut.exponent(4),
  quintIn: d3.easePolyIn.exponent(5),
  quintOut: d3.easePolyOut.exponent(5),
  quintInOut: d3.easePolyInOut.exponent(5),
  circIn: d3.easeCircleIn,
  circOut: d3.easeCircleOut,
  circInOut: d3.easeCircleInOut,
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
  spring: spring(USUAL_SPRING.bounce, USUAL_SPRING.swings),
};

const NAMES = Object.keys(NAMED) as EasingName[];

/** How a value gets from one keyframe to the next: a name, steps, a cubic Bézier, or a function of progress. */
export type Easing =
  | EasingName
  | ForeignName
  | `steps(${number})`
  | `spring(${string})`
  | `cubic-bezier(${string})`
  | readonly [x1: number, y1: number, x2: number, y2: number]
  | ((progress: number) => number);

/** The period of an elastic easing, as a share of its time. */
const USUAL_PERIOD = 0.3;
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
  const tuning = /^spring\s*\((.*)\)$/i.exec(text)?.[1];
  if (tuning !== undefined) return springOf(tuning, text);
  const spelling = readSpelling(text);
  if (spelling) return spelling === 'linear' ? NAMED.linear : curveOf(spelling, text);
  throw new InputError(`${quote(text)} is not an easing. ${adviceFor(text)}`);
}

function springOf(tuning: string, text: string): Ease {
  const numbers = tuning.trim() === '' ? [] : tuning.split(',').map(Number);
  const [bounce = USUAL_SPRING.bounce, swings = USUAL_SPRING.swings] = numbers;
  if (numbers.length <= 2 && bounce > 0 && bounce < 1 && Number.isInteger(swings) && swings >= 1)
    return spring(bounce, swings);
  throw new InputError(
    `${quote(text)} is not an easing. Write spring(bounce, swings), as in spring(0.25, 2): bounce is how far it ` +
      'overshoots, above 0 and below 1, and swings how often, a whole number from 1. Its keyframe sets its time.',
  );
}

function curveOf({ family, direction, parameters }: Spelling, text: string): Ease {
  if (parameters.length === 0) return NAMED[`${family}${direction}`];
  const [strength, period = USUAL_PERIOD] = parameters;
  if (parameters.every(Number.isFinite)) {
    if (family === 'back' && parameters.length === 1) return d3[`easeBack${direction}`].overshoot(strength);
    if (family === 'elastic' && parameters.length <= 2 && strength >= 1 && period > 0)
      return d3[`easeElastic${direction}`].amplitude(strength).period(period);
  }
  throw new InputError(
    `${quote(text)} is not an easing. Only back takes a number, as in backOut(1.7), and elastic an amplitude ` +
      'of 1 or more and a period above 0, as in elasticOut(1, 0.3).',
  );
}

function adviceFor(text: string): string {
  if (/\([^)]*$/.test(text)) return 'Inside { } or [ ], a comma ends it. Put it in quotes.';
  const undirected = readSpelling(`${text} in`);
  if (typeof undirected === 'object') {
    const { family } = undirected;
    return `Say which end is eased: ${family}In, ${family}Out or ${family}InOut.`;
  }
  // A misspelt easeOutBack is nearer to easeOut than to backOut, which is the curve that was meant.
  const isForeign = /^ease(in|out).{3}|\./.test(foldName(text));
  return suggest(text, [...NAMES, ...(isForeign ? FOREIGN_NAMES : []), 'steps(4)']);
}

const expects = 'an easing: a name or steps(n)';
const written = optionOf<Easing, Ease>({
  expects,
  schema: {
    anyOf: [
      { enum: [...NAMES, ...FOREIGN_NAMES] },
      { type: 'string', pattern: String.raw`^(steps|spring|cubic-bezier|(back|elastic)[.A-Za-z]+)\(.+\)$` },
    ],
  },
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

/** Turns an easing as people write it into a function of progress, from 0 to 1. */
export function toEase(input: Easing): Ease {
  return easing.check(input, 'easing');
}
