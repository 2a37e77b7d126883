import type { Subscribable } from 'rxjs';
import { InputError } from '../base/errors.js';
import { list } from '../options/compounds.js';
import {
  type Fields,
  type InputOf,
  type ValueOf,
  findEntry,
  isPlainObject,
  record,
} from '../options/fields.js';
import { time, times } from '../options/numbers.js';
import { type Kind, Option } from '../options/option.js';
import { boolean } from '../options/scalars.js';
import { type Written, originOf } from '../options/written.js';
import { easing, steps } from './easing.js';
import { KeyTrack, type Keyframe, type Keyframes, type Track } from './keyframes.js';
import type { Live, Mapped } from './live/glide.js';
import { LIVE_KEYS, LiveForms, type LiveSource, isSubscribable, templateForm } from './live/live-source.js';

/** A constant, keyframes, an Observable, a named value, text with such values in it, or another option's value. */
export type Animatable<T> =
  | T
  | Keyframes<T>
  | readonly Keyframe<T>[]
  | Subscribable<T>
  | Live<T>
  | Mapped<T>
  | { readonly template: string }
  | Animated<unknown>;

/** A checked `Animatable`. Hand it to `stage.track` to follow it. */
export interface Animated<T> {
  /** Whether it is neither keyframes nor live. */
  readonly isConstant: boolean;
  /** @internal What it does by itself; for a live value, until the first one arrives. */
  readonly track: Track<T>;
  /** @internal */
  readonly live?: LiveSource<T>;
  /** Carries the value's type; there is no such value. */
  readonly type?: T;
}

class CheckedAnimation<T> implements Animated<T> {
  constructor(
    readonly isConstant: boolean,
    readonly track: Track<T>,
    readonly live?: LiveSource<T>,
  ) {}
}

/** Whether an object is an animation, and not some of these options. */
export function isAnimation(input: object, options: Fields): boolean {
  return (
    isSubscribable(input) || hasKeyframes(input) || LIVE_KEYS.some((key) => key in input && !(key in options))
  );
}

function hasKeyframes(input: unknown): boolean {
  return Array.isArray(input) ? isPlainObject(input[0]) : isPlainObject(input) && 'keyframes' in input;
}

export function constant<T>(value: T): Track<T> {
  return { at: () => value, nextChange: () => Infinity };
}

/**
 * Lets an option take keyframes or live values too. Until an Observable emits, the value is `meanwhile`, or
 * else the option's default. Values that cannot be mixed, such as text, jump from keyframe to keyframe.
 */
export function animatable<O extends Option>(
  option: O,
  meanwhile: InputOf<O> | undefined = option.fallback as InputOf<O>,
): Option<Animatable<InputOf<O>>, Animated<ValueOf<O>>, O['required']> {
  type Value = ValueOf<O>;
  const { kind, fallback } = option;
  const liveForms = new LiveForms(kind as Kind<Value>);
  const frames = list(record({ at: time(), value: new Option(kind, true), easing: easing.optional() }));
  const animation = record({
    keyframes: frames,
    easing: easing.default('linear'),
    repeat: times().optional(),
    pingPong: boolean().default(false),
  });

  const trackOf = (input: unknown, name: string): Track<Value> => {
    const { keyframes, repeat, pingPong, ...shared } = animation.check(
      Array.isArray(input) ? { keyframes: input } : input,
      name,
    );
    const early = keyframes.find(({ at }, index) => index > 0 && at < keyframes[index - 1].at);
    if (early) {
      throw new InputError(`The keyframes of ${name} go back in time. List them in order.`, {
        where: originOf(early),
      });
    }
    const keys = keyframes.map(({ at, value, easing: own }) => ({
      at,
      value: value as Value,
      ease: kind.mix ? (own ?? shared.easing) : steps(1),
    }));
    const mix = (from: Value, to: Value, progress: number): Value =>
      (kind.mix?.(from, to, progress) ?? from) as Value;
    return new KeyTrack(keys, mix, repeat ?? (pingPong ? Infinity : 1), pingPong);
  };

  const readerFor = (written: Written): Option => {
    if (written.kind === 'map' && written.entries.some(({ key }) => /^key/i.test(key))) return animation;
    if (written.kind === 'map' && findEntry(written.entries, 'live')) return liveForms.option;
    if (written.kind === 'map' && findEntry(written.entries, 'template')) return templateForm;
    return written.kind === 'list' && written.items[0]?.kind === 'map' ? frames : option;
  };

  return new Option(
    {
      expects: `${kind.expects} (animatable)`,
      schema: kind.schema && {
        anyOf: [
          kind.schema,
          frames.kind.schema,
          animation.kind.schema,
          liveForms.option.kind.schema,
          templateForm.kind.schema,
        ],
      },
      form: kind.form,
      spell: kind.spell,
      read: (written, name) => readerFor(written).read(written, name),
      check(input, name): Animated<Value> {
        const check = (value: unknown): Value => kind.check(value, name) as Value;
        // An effect may hand its own option on to one that it is made of.
        if (input instanceof CheckedAnimation) return input as Animated<Value>;
        if (hasKeyframes(input)) return new CheckedAnimation(false, trackOf(input, name));
        const usual = (): Value | undefined => (meanwhile === undefined ? undefined : check(meanwhile));
        const live = liveForms.sourceOf(input, name, usual);
        if (!live) return new CheckedAnimation(true, constant(check(input)));
        if (!live.isNamed && meanwhile === undefined)
          throw new InputError(`${name} has no default, so it cannot take an Observable.`);
        return new CheckedAnimation(false, constant(usual() as Value), live);
      },
    },
    option.required,
    fallback,
    option.description,
  );
}
