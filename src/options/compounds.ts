import { lerp } from '../base/numbers.js';
import type { Point, Rect } from '../graphics/geometry.js';
import { type InputOf, type ValueOf, entriesOf, isPlainObject } from './fields.js';
import { type Range, number } from './numbers.js';
import { type Option, optionOf, refuse, refuseShape, textOf } from './option.js';
import type { Written } from './written.js';

/** A list of values of one kind. */
export function list<O extends Option>(
  item: O,
  { min = 1 } = {},
): Option<readonly InputOf<O>[], readonly ValueOf<O>[], true> {
  const expects = `a list${min > 1 ? ` of ${min} or more` : ''}, each ${item.kind.expects}`;
  return optionOf({
    expects,
    schema: { type: 'array', items: item.kind.schema, minItems: min },
    check(input, name) {
      if (!Array.isArray(input) || input.length < min) refuse(name, expects, input);
      return input.map((each) => item.check(each, name) as ValueOf<O>);
    },
    read(written, name) {
      if (written.kind !== 'list') refuseShape(name, expects, written);
      return written.items.map((each) => item.read(each, name));
    },
  });
}

/** Values of one kind, under names that the user chooses. */
export function dictionary<O extends Option>(
  item: O,
): Option<Readonly<Record<string, InputOf<O>>>, ReadonlyMap<string, ValueOf<O>>, true> {
  const expects = `names, each with ${item.kind.expects}`;
  return optionOf({
    expects,
    schema: { type: 'object', additionalProperties: item.kind.schema },
    check(input, name) {
      if (!isPlainObject(input)) refuse(name, expects, input);
      return new Map(
        Object.entries(input).map(([key, value]) => [key, item.check(value, `${name} ${key}`) as ValueOf<O>]),
      );
    },
    read: (written, name) =>
      Object.fromEntries(
        entriesOf(written, name).map(({ key, value }) => [key, item.read(value, `${name} ${key}`)]),
      ),
  });
}

const SEPARATOR = /\s*,\s*|\s+/;

/** Numbers in a fixed order. A file may leave out the brackets: `region: 0, 0, 8, 8`. */
export function tuple<T extends readonly number[]>(
  parts: Readonly<Record<string, Range>>,
): Option<T, T, true> {
  const labels = Object.keys(parts);
  const options = Object.values(parts).map((range) => number(range));
  const expects = `[${labels.join(', ')}]`;
  const itemsOf = (written: Written): readonly Written[] => {
    if (written.kind === 'text') return written.text.split(SEPARATOR).map((text) => ({ ...written, text }));
    return written.kind === 'list' ? written.items : [];
  };
  return optionOf({
    expects,
    schema: { type: 'array', items: { type: 'number' }, minItems: labels.length, maxItems: labels.length },
    check(input, name) {
      if (!Array.isArray(input) || input.length !== labels.length) refuse(name, expects, input);
      return options.map((option, index) =>
        option.check(input[index], `${name} ${labels[index]}`),
      ) as unknown as T;
    },
    read(written, name) {
      const items = itemsOf(written);
      if (items.length !== labels.length) {
        if (written.kind === 'list') refuse(name, expects, items);
        refuseShape(name, expects, written);
      }
      return items.map((item, index) => options[index].read(item, `${name} ${labels[index]}`));
    },
    mix: (from, to, progress) => from.map((value, index) => lerp(value, to[index], progress)) as unknown as T,
  });
}

/** `[x, y]`. */
export function point(): Option<Point, Point, true> {
  return optionOf({ ...tuple<Point>({ x: {}, y: {} }).kind, axes: [number(), number()] });
}

const LARGEST_SIDE = 1024;

/** `[x, y, width, height]` in whole pixels. */
export function rect(): Option<Rect, Rect, true> {
  const side = { whole: true, min: 1, max: LARGEST_SIDE };
  return tuple({ x: { whole: true }, y: { whole: true }, width: side, height: side });
}

/** Enough of a value's outline, in code or as written, to tell which of two kinds is meant. */
export interface Glimpse {
  readonly shape: 'single' | 'list' | 'map' | 'function';
  /** A single value as text. */
  readonly text: string;
  /** How many items a list has, or a text that stands for one. */
  readonly length?: number;
}

function glimpseOfInput(input: unknown): Glimpse {
  if (Array.isArray(input)) return { shape: 'list', text: '', length: input.length };
  if (typeof input === 'function') return { shape: 'function', text: '' };
  return typeof input === 'string' || typeof input === 'number'
    ? { shape: 'single', text: String(input) }
    : { shape: 'map', text: '' };
}

function glimpseOfWritten(written: Written): Glimpse {
  return written.kind === 'text'
    ? { shape: 'single', text: written.text.trim(), length: written.text.trim().split(SEPARATOR).length }
    : { shape: written.kind, text: '', length: written.kind === 'list' ? written.items.length : undefined };
}

/** One of two kinds, chosen by the look of the value, so that an error speaks of the kind that was meant. */
export function either<A extends Option, B extends Option>(
  first: A,
  second: B,
  isFirst: (glimpse: Glimpse) => boolean,
): Option<InputOf<A> | InputOf<B>, ValueOf<A> | ValueOf<B>, true> {
  const schemas = [first.kind.schema, second.kind.schema].filter(Boolean);
  return optionOf({
    expects: `${first.kind.expects}, or ${second.kind.expects}`,
    form: first.kind.form === 'file' || second.kind.form === 'file' ? 'file' : 'mixed',
    schema: schemas.length === 1 ? schemas[0] : { anyOf: schemas },
    check: (input, name) =>
      (isFirst(glimpseOfInput(input)) ? first : second).check(input, name) as ValueOf<A>,
    read: (written, name) => (isFirst(glimpseOfWritten(written)) ? first : second).read(written, name),
  });
}

/** An option whose checked value goes through one more step, which may refuse it. */
export function refine<O extends Option, Value>(
  option: O,
  convert: (value: ValueOf<O>, name: string) => Value,
  mix?: (from: Value, to: Value, progress: number) => Value,
): Option<InputOf<O>, Value, true> {
  return optionOf({
    ...option.kind,
    check: (input, name) => convert(option.check(input, name) as ValueOf<O>, name),
    mix,
    axes: undefined,
  });
}

/** `[x, y]` for one pixel, or `[x, y, width, height]`. */
export const pixelOrRect = either(
  refine(tuple<Point>({ x: { whole: true }, y: { whole: true } }), ([x, y]): Rect => [x, y, 1, 1]),
  rect(),
  ({ length }) => length === 2,
);

/** Any text that is no list of numbers, since keys have names such as `1` and `-`. */
export const regionName = optionOf<string | number, string>({
  expects: 'a name from the display',
  schema: { type: ['string', 'number'] },
  check(input, name) {
    const isText = typeof input === 'string' || typeof input === 'number';
    return isText && isName(String(input))
      ? String(input)
      : refuse(name, 'a name, and no list of numbers', input);
  },
  read: (written, name) => textOf(written, name, 'a name'),
});

export function isName(text: string): boolean {
  return text.trim() !== '' && !/^\s*[-+]?[\d.]+(\s*,|\s+[-+\d.])/.test(text);
}
