import { foldName } from '../../base/words.js';
import type { Kind } from '../../options/option.js';
import { truthOf } from '../../options/scalars.js';
import { numberIn } from './cases.js';
import type { LiveValue } from './value.js';

/** What one option makes of a named value. */
export interface ValueUse {
  /** The words that it tells apart. */
  readonly words?: readonly string[];
  /** The numbers at which its result changes, or between which it blends. */
  readonly stops?: readonly number[];
  /** Whether values that match none of those have a result of their own. */
  readonly hasElse?: boolean;
  /** Whether its result can differ between any two values, and not just from one word or stop to the next. */
  readonly isContinuous: boolean;
  readonly isColor?: boolean;
  /** Tells cases apart: it gives the same for all values of one, and `undefined` for a value that matches none. */
  readonly caseOf?: (value: LiveValue) => unknown;
  /** Whether one case gives way to another gradually. */
  readonly hasTransition?: boolean;
}

/** How a person would set a value. */
export type ValueControl =
  | { readonly kind: 'choice'; readonly choices: readonly string[] }
  | { readonly kind: 'range'; readonly min: number; readonly max: number; readonly step: number }
  | { readonly kind: 'switch' | 'color' | 'number' | 'text' };

/** The use that an option makes of a value by reading it as its own kind. */
export function directUse(kind: Kind<unknown>): ValueUse {
  const { form, schema = {} } = kind;
  const [plain] = (schema.anyOf ?? [schema]) as {
    enum?: unknown[];
    type?: unknown;
    minimum?: number;
    maximum?: number;
  }[];
  const words = plain.type === 'boolean' ? [true, false] : form === undefined ? plain.enum : undefined;
  if (words) return { words: words.map(String), isContinuous: false };
  const { minimum, maximum } = plain;
  const stops = minimum !== undefined && maximum !== undefined ? [minimum, maximum] : undefined;
  return { stops, isContinuous: true, isColor: form === 'color' };
}

/** The control that a value's uses imply, or else its present value does. */
export function controlFor(uses: readonly ValueUse[], value: LiveValue): ValueControl {
  if (uses.some(({ isColor }) => isColor)) return { kind: 'color' };
  const number = numberIn(value);
  const stops = uses.flatMap((use) => use.stops ?? []);
  const words = new Map(uses.flatMap((use) => use.words ?? []).map((word) => [foldName(word), word]));
  if (stops.length > 0)
    return rangeOver(
      stops,
      uses.some(({ isContinuous, stops }) => stops && !isContinuous),
    );
  const isTruth = (word: string): boolean => truthOf(word) !== undefined;
  if (words.size > 0) {
    const choices = [...words.values()];
    return choices.every(isTruth) ? { kind: 'switch' } : { kind: 'choice', choices };
  }
  if (number !== undefined) return { kind: 'number' };
  return typeof value !== 'object' && isTruth(String(value)) ? { kind: 'switch' } : { kind: 'text' };
}

/** Where results step at the stops, the slider goes on a little past them, to reach the outer ones. */
function rangeOver(stops: readonly number[], hasSteps: boolean): ValueControl {
  const [lowest, highest] = [Math.min(...stops), Math.max(...stops)];
  const span = highest - lowest || Math.abs(highest) || 1;
  const step = 10 ** Math.floor(Math.log10(span / 20));
  const margin = hasSteps ? Math.ceil(span / 4 / step) * step : 0;
  const tidy = (value: number): number => Number(value.toPrecision(12));
  return {
    kind: 'range',
    min: tidy(lowest === 0 ? 0 : lowest - margin),
    max: tidy(highest + margin),
    step: tidy(step),
  };
}
