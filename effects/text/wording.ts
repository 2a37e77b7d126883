import { type Animatable, type Animated, type Keyframe, isNumeric, option } from '../../src/index.js';

/** Checked words. */
export interface Wording {
  readonly words: Animated<string>;
  readonly count?: Count;
}

/** Keyframes of words that are all numbers. */
interface Count {
  readonly value: Animated<number>;
  /** Whether code gave numbers. A file gives text, which counts only under a format. */
  readonly isMeant: boolean;
  /** As many as the keyframes have. */
  readonly decimals: number;
}

const words = option.animatable(option.text(), '');
const numbers = option.animatable(option.number());

export const wordingOption = option.custom<Animatable<string | number>, Wording>({
  ...words.kind,
  mix: undefined,
  check(input, name) {
    const checked = words.kind.check(input, name);
    const animation = (Array.isArray(input) ? { keyframes: input } : input) as {
      keyframes?: readonly Keyframe<string | number>[];
    };
    const { keyframes } = animation;
    return { words: checked, count: keyframes && countIn({ ...animation, keyframes }, name) };
  },
});

function countIn(
  animation: { keyframes: readonly Keyframe<string | number>[] },
  name: string,
): Count | undefined {
  if (!animation.keyframes.every(({ value }) => isNumeric(String(value)))) return undefined;
  const keyframes = animation.keyframes.map((frame) => ({ ...frame, value: Number(frame.value) }));
  return {
    value: numbers.kind.check({ ...animation, keyframes }, name),
    isMeant: animation.keyframes.every(({ value }) => typeof value === 'number'),
    decimals: keyframes.reduce((most, { value }) => Math.max(most, decimalsOf(value)), 0),
  };
}

function decimalsOf(value: number): number {
  return value.toFixed(6).replace(/0+$/, '').split('.')[1].length;
}
