import type { Subscribable, Unsubscribable } from 'rxjs';
import { InputError } from '../../base/errors.js';
import { either, refine } from '../../options/compounds.js';
import { isPlainObject, record } from '../../options/fields.js';
import { time } from '../../options/numbers.js';
import type { Kind } from '../../options/option.js';
import { code, text } from '../../options/scalars.js';
import { easing } from '../easing.js';
import type { Gliding } from './glide.js';
import type { LiveValues } from './live-values.js';
import { parseTemplate } from './template.js';
import { type LiveValue, checkValueName, writtenValue } from './value.js';

/** Where an option's values come from while a scene plays. */
export interface LiveSource<T> {
  /** Whether there is a value from the start. */
  readonly isNamed: boolean;
  readonly gliding?: Gliding<T>;
  /** `next` gets a function, so that a value that fails its check fails there. */
  subscribe(
    values: LiveValues,
    next: (read: () => T) => void,
    error: (error: unknown) => void,
  ): Unsubscribable;
}

export function isSubscribable(input: unknown): input is Subscribable<unknown> {
  return typeof (input as Partial<Subscribable<unknown>> | null)?.subscribe === 'function';
}

export const LIVE_KEYS = ['live', 'template'];

export const liveForm = record({
  live: either(
    refine(text(), checkValueName),
    code<Subscribable<unknown>>('an Observable', isSubscribable),
    ({ shape }) => shape === 'single',
  ),
  glide: time().default(0),
  easing: easing.default('easeOut'),
});

export const templateForm = record({ template: refine(text(), parseTemplate) });

/** `undefined` for an input that is not live. */
export function liveSourceOf<T>(input: unknown, kind: Kind<T>, name: string): LiveSource<T> | undefined {
  if (isSubscribable(input)) return observing(input, kind, name);
  if (!isPlainObject(input)) return undefined;
  if ('template' in input) {
    const { template } = templateForm.check(input, name);
    return following(
      template.names,
      (lookUp) => template.fill(lookUp),
      kind,
      template.names.join(' and ') || name,
    );
  }
  if (!('live' in input)) return undefined;
  const { live, glide: duration, easing: ease } = liveForm.check(input, name);
  const source =
    typeof live === 'string'
      ? following([live], (lookUp) => lookUp(live), kind, live)
      : observing(live, kind, name);
  if (duration === 0) return source;
  if (!kind.mix)
    throw new InputError(
      `${name} cannot glide, as there is nothing between two of its values. Remove glide.`,
    );
  return { ...source, gliding: { duration, ease, mix: kind.mix.bind(kind) } };
}

function observing<T>(source: Subscribable<unknown>, kind: Kind<T>, name: string): LiveSource<T> {
  return {
    isNamed: false,
    subscribe: (_values, next, error) =>
      source.subscribe({ next: (input) => next(() => kind.check(input, name)), error }),
  };
}

function following<T>(
  names: readonly string[],
  valueOf: (lookUp: (name: string) => LiveValue) => LiveValue,
  kind: Kind<T>,
  name: string,
): LiveSource<T> {
  return {
    isNamed: true,
    subscribe: (values, next, error) =>
      values.follow(
        names,
        (lookUp) => kind.check(kind.read(writtenValue(valueOf(lookUp)), name), name),
        (value) => next(() => value),
        error,
      ),
  };
}
