import { InputError } from '../base/errors.js';
import { lerp, round } from '../base/numbers.js';
import { listOf } from '../base/words.js';
import { type Option, optionOf, refuse, textOf } from './option.js';

export interface Range {
  readonly min?: number;
  readonly max?: number;
  /** A lower bound that is itself not allowed. */
  readonly above?: number;
  readonly whole?: boolean;
}

const DECIMAL = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const NUMBER = new RegExp(`^(?:${DECIMAL}|0x[\\da-f]+|0b[01]+)$`, 'i');
const TIME = new RegExp(`^(${DECIMAL})\\s*(ms|s|m|min|h)?$`, 'i');
const MILLISECONDS_IN: Readonly<Record<string, number>> = { ms: 1, s: 1e3, m: 6e4, min: 6e4, h: 36e5 };
const A_TIME = 'a time such as 250ms, 1.5s or 2m';

function commaHint(text: string): string {
  return /\d,\d/.test(text) ? 'Use a point for decimals, and no separator for thousands.' : '';
}

function parseNumber(text: string, name: string, expects: string): number {
  return NUMBER.test(text) ? Number(text) : refuse(name, expects, text, commaHint(text));
}

function describe({ min, max, above, whole }: Range): string {
  const noun = whole ? 'a whole number' : 'a number';
  if (above !== undefined) return `${noun} above ${above}${max === undefined ? '' : `, up to ${max}`}`;
  if (min !== undefined)
    return max === undefined ? `${noun}, ${min} or more` : `${noun} from ${min} to ${max}`;
  return max === undefined ? noun : `${noun} up to ${max}`;
}

function isIn(
  input: unknown,
  { min = -Infinity, max = Infinity, above = -Infinity, whole }: Range,
): input is number {
  if (typeof input !== 'number' || !(whole ? Number.isInteger(input) : Number.isFinite(input))) return false;
  return input >= min && input <= max && input > above;
}

/** A finite number, within a range if one is given. */
export function number(range: Range = {}): Option<number, number, true> {
  const expects = describe(range);
  const { min: minimum, max: maximum, above: exclusiveMinimum } = range;
  return optionOf({
    expects,
    schema: { type: range.whole ? 'integer' : 'number', minimum, maximum, exclusiveMinimum },
    check: (input, name) => (isIn(input, range) ? input : refuse(name, expects, input)),
    read: (written, name) => parseNumber(textOf(written, name, expects), name, expects),
    mix: lerp,
  });
}

/** One of a few numbers, such as a register offers. */
export function oneOfNumbers<const N extends number>(values: readonly N[]): Option<N, N, true> {
  const expects = listOf(values);
  return optionOf({
    expects,
    schema: { enum: values },
    check: (input, name) => values.find((value) => value === input) ?? refuse(name, expects, input),
    read: (written, name) => parseNumber(textOf(written, name, expects), name, expects),
  });
}

/** From 0 to 1; a file may write a percentage. */
export function fraction(): Option<number, number, true> {
  const expects = 'a number from 0 to 1';
  return optionOf({
    expects,
    schema: {
      anyOf: [
        { type: 'number', minimum: 0, maximum: 1 },
        { type: 'string', pattern: '%$' },
      ],
    },
    check(input, name) {
      if (isIn(input, { min: 0, max: 1 })) return input;
      const looksLikePercent = isIn(input, { above: 1, max: 100 });
      return refuse(
        name,
        expects,
        input,
        looksLikePercent ? `For ${input}%, write ${round(input / 100, 6)}.` : '',
      );
    },
    read(written, name) {
      const text = textOf(written, name, expects);
      return parseNumber(text.replace(/\s*%$/, ''), name, expects) / (text.endsWith('%') ? 100 : 1);
    },
    mix: lerp,
  });
}

/** How many times: a whole number, or for ever (`forever`, and in code also `Infinity`). */
export function times(): Option<number | 'forever', number, true> {
  const expects = 'a whole number, 1 or more, or forever';
  return optionOf({
    expects,
    form: 'mixed',
    schema: { anyOf: [{ type: 'integer', minimum: 1 }, { const: 'forever' }] },
    check(input, name) {
      if (input === 'forever' || input === Infinity) return Infinity;
      return isIn(input, { min: 1, whole: true }) ? input : refuse(name, expects, input);
    },
    read(written, name) {
      const text = textOf(written, name, expects);
      return /^(forever|infinite|infinity|\.?inf)$/i.test(text) ? Infinity : parseNumber(text, name, expects);
    },
    spell: (input) => (input === Infinity ? 'forever' : input),
  });
}

export function looksLikeTime(text: string): boolean {
  return TIME.test(text);
}

export function parseTime(text: string, name: string): number {
  const [, amount, unit] = (TIME.exec(text) ?? refuse(name, A_TIME, text, commaHint(text))) as (
    string | undefined
  )[];
  if (unit) return round(Number(amount) * MILLISECONDS_IN[unit.toLowerCase()], 6);
  if (Number(amount) === 0) return 0;
  throw new InputError(
    `${name} needs a unit: write ${amount}s for seconds or ${amount}ms for milliseconds.`,
    { subject: name },
  );
}

export function spellTime(milliseconds: number): string {
  return milliseconds >= 1000 ? `${round(milliseconds / 1000, 3)}s` : `${round(milliseconds, 3)}ms`;
}

export const TIME_SCHEMA = {
  anyOf: [{ type: 'string', pattern: String.raw`^[0-9.]+ ?(ms|s|m|min|h)$` }, { const: 0 }],
};

/** Milliseconds in code; in a file, a number with a unit. */
export function time({ positive = false } = {}): Option<number, number, true> {
  const bound = positive ? 'above 0' : 'of 0 or more';
  return optionOf({
    expects: A_TIME,
    schema: TIME_SCHEMA,
    check: (input, name) =>
      isIn(input, positive ? { above: 0 } : { min: 0 })
        ? input
        : refuse(name, input === 0 ? 'longer than 0' : `a number of milliseconds ${bound}`, input),
    read: (written, name) => parseTime(textOf(written, name, A_TIME), name),
    spell: (input) => spellTime(input as number),
  });
}
