import { type Animatable, type Animated, type Color, type ColorInput, option } from '../../src/index.js';
import { iconOption } from '../shared/icon-option.js';
import { type Wording, wordingOption } from './wording.js';

export interface SpanOptions {
  readonly icon?: Animatable<string>;
  readonly text?: Animatable<string | number>;
  readonly color?: Animatable<ColorInput>;
  readonly format?: string;
}

export type NumberFormat = (value: number) => string;

export interface CheckedSpan {
  readonly icon?: Animated<string>;
  readonly text?: Wording;
  readonly color?: Animated<Color>;
  readonly format?: NumberFormat;
}

const spans = option.list(
  option.either(
    option.text(),
    option.record({
      icon: iconOption.optional(),
      text: wordingOption.optional(),
      color: option.animatable(option.color(), 'white').optional(),
      format: option.numberFormat().optional(),
    }),
    ({ shape }) => shape === 'single',
  ),
);

/** Words, or a list of spans. Either way, its value is spans. */
export const textOption = option.custom<
  Animatable<string | number> | readonly (string | number | SpanOptions)[],
  readonly (string | CheckedSpan)[]
>({
  expects: `${wordingOption.kind.expects}, or a list of spans`,
  schema: { anyOf: [wordingOption.kind.schema, spans.kind.schema] },
  check(input, name) {
    const isSpans = Array.isArray(input) && !Object.keys(Object(input[0]) as object).some(isOfKeyframe);
    return isSpans ? spans.kind.check(input, name) : [{ text: wordingOption.kind.check(input, name) }];
  },
  read(written, name) {
    const items = written.kind === 'list' ? written.items : [];
    const keys = items.flatMap((item) => (item.kind === 'map' ? item.entries.map(({ key }) => key) : []));
    // A list with no keys is most likely words in brackets, such as [INFO], and is told that it needs quotes.
    const isSpans = keys.length > 0 && !keys.some(isOfKeyframe);
    return (isSpans ? spans : wordingOption).kind.read(written, name);
  },
});

function isOfKeyframe(key: string): boolean {
  return /^(at|value)$/i.test(key);
}
