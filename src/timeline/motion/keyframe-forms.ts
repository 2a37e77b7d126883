import { InputError } from '../../base/errors.js';
import { list } from '../../options/compounds.js';
import { isPlainObject, record } from '../../options/fields.js';
import { time, times } from '../../options/numbers.js';
import { type Kind, Option } from '../../options/option.js';
import { boolean } from '../../options/scalars.js';
import { originOf } from '../../options/written.js';
import { type Ease, easing, steps } from './easing.js';
import { KeyTrack, type Track } from './keyframes.js';

interface CheckedKeyframes<T> {
  readonly keyframes: readonly {
    readonly at: number;
    readonly value: T;
    readonly easing: Ease | undefined;
  }[];
  readonly easing: Ease;
  readonly repeat: number | undefined;
  readonly pingPong: boolean;
  readonly smooth: boolean;
}

export function hasKeyframes(input: unknown): boolean {
  return Array.isArray(input) ? isPlainObject(input[0]) : isPlainObject(input) && 'keyframes' in input;
}

/** The two ways to write keyframes for an option of some kind. */
export class KeyframeForms<T> {
  /** `[{ at, value, easing }]`. */
  readonly list: Option;
  /** `{ keyframes, easing, repeat, pingPong, smooth }`. */
  readonly inFull: Option<unknown, CheckedKeyframes<T>>;

  constructor(private readonly kind: Kind<T>) {
    const frames = list(
      record({ at: time(), value: new Option<unknown, T, true>(kind, true), easing: easing.optional() }),
    );
    this.list = frames;
    this.inFull = record({
      keyframes: frames,
      easing: easing.default('linear'),
      repeat: times().optional(),
      pingPong: boolean().default(false),
      smooth: boolean().default(false),
    });
  }

  trackOf(input: unknown, name: string): Track<T> {
    const { kind } = this;
    const checked = this.inFull.check(Array.isArray(input) ? { keyframes: input } : input, name);
    const { keyframes, repeat, pingPong, smooth } = checked;
    const early = keyframes.find(({ at }, index) => index > 0 && at < keyframes[index - 1].at);
    if (early)
      throw new InputError(`The keyframes of ${name} go back in time. List them in order.`, {
        where: originOf(early),
      });
    if (smooth && !kind.mix)
      throw new InputError(
        `${name} cannot be smooth, as there is nothing between two of its values. Remove smooth.`,
      );
    const keys = keyframes.map(({ at, value, easing: own }) => ({
      at,
      value,
      ease: kind.mix ? (own ?? checked.easing) : steps(1),
    }));
    const mix = (from: T, to: T, progress: number): T => kind.mix?.(from, to, progress) ?? from;
    return new KeyTrack(keys, mix, { repeat: repeat ?? (pingPong ? Infinity : 1), pingPong, smooth });
  }
}
