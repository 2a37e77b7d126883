import type { Subscribable } from 'rxjs';
import { InputError } from '../../base/errors.js';
import { lazily } from '../../base/lazily.js';
import {
  type Fields,
  type InputOf,
  type ValueOf,
  findEntry,
  isPlainObject,
  record,
} from '../../options/fields.js';
import { type Kind, Option } from '../../options/option.js';
import type { Written } from '../../options/written.js';
import { KeyframeForms, hasKeyframes } from './keyframe-forms.js';
import type { Keyframe, Keyframes, Track } from './keyframes.js';
import type { Live, Mapped } from '../live/glide.js';
import { LIVE_KEYS, LiveForms, type LiveSource, isSubscribable, templateForm } from '../live/live-source.js';

/**
 * A constant; keyframes or a function of the layer's time; an Observable, a named value, or text with such values in
 * it; or the value of another animatable option. A point may have its `x` and its `y` apart.
 */
export type Animatable<T> =
  | T
  | Keyframes<T>
  | readonly Keyframe<T>[]
  | ((time: number) => T)
  | Subscribable<T>
  | Live<T>
  | Mapped<T>
  | { readonly template: string }
  | Animated<unknown>
  | (T extends readonly [number, number] ? Axes : never);

interface Axes {
  readonly x?: Animatable<number>;
  readonly y?: Animatable<number>;
}

/** A checked `Animatable`. Hand it to `stage.track` to follow it. */
export interface Animated<T> {
  /** Whether it never changes. */
  readonly isConstant: boolean;
  /** Whether it follows something from outside, and so is no function of time. */
  readonly isLive?: boolean;
  /** @internal Its value over time. For a live value, this applies until the first value arrives. */
  readonly track: Track<T>;
  /** @internal */
  readonly live?: LiveSource<T>;
  /** @internal For a point whose x and y move apart. */
  readonly axes?: readonly Animated<number>[];
  /** Carries the value's type; there is no such value. */
  readonly type?: T;
}

class CheckedAnimation<T> implements Animated<T> {
  readonly isLive: boolean;

  constructor(
    readonly isConstant: boolean,
    readonly track: Track<T>,
    readonly live?: LiveSource<T>,
    readonly axes?: readonly Animated<number>[],
  ) {
    this.isLive = live !== undefined || axes?.some(({ isLive }) => isLive) === true;
  }
}

/** A value that a user's function gives for each time. */
export class FunctionTrack<T> implements Track<T> {
  constructor(readonly at: (time: number) => T) {}

  nextChange(time: number): number {
    return time;
  }
}

/** Whether an object is an animation, and not some of these options. */
export function isAnimation(input: object, options: Fields): boolean {
  return (
    isSubscribable(input) || hasKeyframes(input) || LIVE_KEYS.some((key) => key in input && !(key in options))
  );
}

export function constant<T>(value: T): Track<T> {
  return { at: () => value, nextChange: () => Infinity };
}

/** The point whose x and y these are. */
export function pointTrack<T>(axes: readonly Track<number>[]): Track<T> {
  return {
    at: (time) => axes.map((axis) => axis.at(time)) as T,
    nextChange: (time) => Math.min(...axes.map((axis) => axis.nextChange(time))),
  };
}

/**
 * Lets an option take keyframes, a function of time or live values too. Until an Observable emits, the value is
 * `meanwhile`, or else the option's default. Values that cannot be mixed, such as text, jump from keyframe to keyframe.
 */
export function animatable<O extends Option>(
  option: O,
  meanwhile: InputOf<O> | undefined = option.fallback as InputOf<O>,
): Option<Animatable<InputOf<O>>, Animated<ValueOf<O>>, O['required']> {
  type Value = ValueOf<O>;
  const kind = option.kind as Kind<Value>;
  // Made on first use: every effect declares its options at start-up, and few of them are ever animated.
  const keyframeForms = lazily(() => new KeyframeForms(kind));
  const liveForms = lazily(() => new LiveForms(kind));
  const { axes: axisOptions } = kind;
  const axesForm = axisOptions && lazily(() => axesFormOf(axisOptions, meanwhile));

  const readerFor = (written: Written): Option => {
    if (written.kind === 'text') return option;
    if (written.kind === 'list') return written.items[0]?.kind === 'map' ? keyframeForms().list : option;
    const has = (key: string): boolean => findEntry(written.entries, key) !== undefined;
    if (written.entries.some(({ key }) => /^key/i.test(key))) return keyframeForms().inFull;
    if (has('live')) return liveForms().option;
    if (has('template')) return templateForm;
    return axesForm && (has('x') || has('y')) ? axesForm() : option;
  };

  const check = (input: unknown, name: string): Animated<Value> => {
    const checkValue = (value: unknown): Value => kind.check(value, name);
    // An effect may hand its own option on to one that it is made of.
    if (input instanceof CheckedAnimation) return input as Animated<Value>;
    if (hasKeyframes(input)) return new CheckedAnimation(false, keyframeForms().trackOf(input, name));
    if (typeof input === 'function' && !isSubscribable(input) && !takes(kind, input)) {
      const valueAt = input as (time: number) => unknown;
      return new CheckedAnimation(false, new FunctionTrack((time) => checkValue(valueAt(time))));
    }
    if (axesForm && isPlainObject(input) && ('x' in input || 'y' in input)) {
      const axes = Object.values(axesForm().check(input, name));
      const isConstant = axes.every((axis) => axis.isConstant);
      return new CheckedAnimation(
        isConstant,
        pointTrack<Value>(axes.map(({ track }) => track)),
        undefined,
        axes,
      );
    }
    const usual = (): Value | undefined => (meanwhile === undefined ? undefined : checkValue(meanwhile));
    const live = liveForms().sourceOf(input, name, usual);
    if (!live) return new CheckedAnimation(true, constant(checkValue(input)));
    if (!live.isNamed && meanwhile === undefined)
      throw new InputError(`${name} has no default, so it cannot take an Observable.`);
    return new CheckedAnimation(false, constant(usual() as Value), live);
  };

  const schema = lazily(() => {
    const { list, inFull } = keyframeForms();
    const forms = [option, list, inFull, liveForms().option, templateForm, axesForm?.() ?? []].flat();
    return kind.schema && { anyOf: forms.map((form) => form.kind.schema) };
  });
  return new Option(
    {
      expects: `${kind.expects} (animatable)`,
      get schema() {
        return schema();
      },
      form: kind.form,
      spell: kind.spell,
      read: (written, name) => readerFor(written).read(written, name),
      check,
    },
    option.required,
    option.fallback,
    option.description,
  );
}

/** `{ x, y }`, for a kind of point. An axis that is left out stays where the option usually is. */
function axesFormOf(
  axes: NonNullable<Kind<unknown>['axes']>,
  usual: unknown,
): Option<unknown, Record<string, Animated<number>>> {
  const [x, y] = axes.map((axis, index) =>
    animatable(axis.default((Array.isArray(usual) ? usual[index] : (usual ?? 0)) as number)),
  );
  return record({ x, y });
}

/** A function is a constant to an option whose values are functions. */
function takes(kind: Kind<unknown>, input: unknown): boolean {
  try {
    kind.check(input, '');
    return true;
  } catch {
    return false;
  }
}
