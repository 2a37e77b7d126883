import { InputError, type TextSpan } from '../../src/index.js';

/** Words as they stand, or a field to fill in. */
export type PatternPart<Field extends string> = { readonly words: string } | { readonly field: Field };

/**
 * Splits a pattern such as `ddd D MMM [at] HH:mm`. A run of one letter is a field, and square brackets keep
 * letters as they are. Each colon is a part of its own, so that it can blink.
 */
export function parseTimePattern<Field extends string>(
  pattern: string,
  fields: readonly Field[],
): PatternPart<Field>[] {
  const refuse = (problem: string): never => {
    throw new InputError(
      `The format "${pattern.slice(0, 40)}" ${problem}. Use ${fields.join(', ')}, and put other letters in [brackets].`,
    );
  };
  const parts = Array.from(pattern.matchAll(/\[([^\]]*)\]|([a-zA-Z])\2*|:|[^[:a-zA-Z]+|\[/g), (match) => {
    const [written, bracketed, letter] = match as (string | undefined)[];
    if (written === '[') return refuse('has a [ that is not closed');
    if (!letter) return { words: bracketed ?? match[0] };
    return {
      field: fields.find((field) => field === written) ?? refuse(`has no field "${match[0].slice(0, 8)}"`),
    };
  });
  return parts.some((part) => 'field' in part) ? parts : refuse('shows no time');
}

/** Fills in the fields. It gives the same spans for as long as they read the same. */
export function patternFiller<Field extends string>(): (
  parts: readonly PatternPart<Field>[],
  valueOf: (field: Field) => string,
) => readonly TextSpan[] {
  let spans: readonly TextSpan[] = [];
  return (parts, valueOf) => {
    const texts = parts.map((part) => ('field' in part ? valueOf(part.field) : part.words));
    const isSame = texts.length === spans.length && texts.every((text, index) => text === spans[index].text);
    return isSame ? spans : (spans = texts.map((text) => ({ text })));
  };
}
