import { numberFormat } from '../../src/base/format-number.js';
import { type Animatable, type Animated, type Keyframe, option } from '../../src/index.js';
import { ICON_NAMES } from '../../src/media/icons/icons.js';
import { optionOf } from '../../src/options/option.js';

/** Checked words. */
export interface Wording {
  readonly words: Animated<string>;
  /** Their keyframes as numbers, if all are. */
  readonly count?: {
    readonly value: Animated<number>;
    /** Whether code gave numbers. A file gives text, which counts only under a format. */
    readonly isMeant: boolean;
    /** As many as the keyframes have. */
    readonly decimals: number;
  };
}

const words = option.animatable(option.text(), '');
const numbers = option.animatable(option.number());

export function isNumeric(text: string): boolean {
  return /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) && Number.isFinite(Number(text));
}

export const wordsOption = optionOf<Animatable<string | number>, Wording>({
  ...words.kind,
  mix: undefined,
  check: (input, name) => ({ words: words.kind.check(input, name), count: countIn(input, name) }),
});

function countIn(input: unknown, name: string): Wording['count'] {
  const animation = (Array.isArray(input) ? { keyframes: input } : input) as {
    keyframes?: readonly Keyframe<string | number>[];
  };
  const frames = animation.keyframes;
  if (!frames?.every(({ value }) => isNumeric(String(value)))) return undefined;
  const keyframes = frames.map((frame) => ({ ...frame, value: Number(frame.value) }));
  return {
    value: numbers.kind.check({ ...animation, keyframes }, name),
    isMeant: frames.every(({ value }) => typeof value === 'number'),
    decimals: keyframes.reduce((most, { value }) => Math.max(most, decimalsOf(value)), 0),
  };
}

function decimalsOf(value: number): number {
  return value.toFixed(6).replace(/0+$/, '').split('.')[1]?.length ?? 0;
}

const pattern = option.text();

export const formatOption = optionOf<string, (value: number) => string>({
  ...pattern.kind,
  mix: undefined,
  expects: 'a number format',
  check: (input, name) => numberFormat(pattern.kind.check(input, name)),
}).optional();

export const spanOption = option.either(
  option.text(),
  option.record({
    text: wordsOption.optional(),
    icon: option.choice(ICON_NAMES).optional(),
    color: option.animatable(option.color(), 'white').optional(),
    format: formatOption,
  }),
  ({ shape }) => shape === 'single',
);
