import { InputError } from '../base/errors.js';
import { round } from '../base/numbers.js';
import { quote } from '../base/words.js';
import { truthOf } from '../options/scalars.js';
import { isSingle, keyOf, numberIn } from '../timeline/live/cases.js';
import type { ValueUse } from '../timeline/live/value-use.js';
import type { LiveValue } from '../timeline/live/value.js';

/** One of the things that a value can be in firmware. */
export interface Level {
  /** What the scene is drawn with. */
  readonly value: LiveValue;
  /** The lowest number that `ledloom_set` takes for it. The first level also takes all below that. */
  readonly from: number;
  /** For a word, what its constant is named after. */
  readonly word?: string;
  /** The same for levels between which only a number changes. */
  readonly case: number;
}

/** A value that the program sets. */
export interface Variable {
  readonly name: string;
  /** Ascending. */
  readonly levels: readonly Level[];
  /** The index of the level that the scene begins with. */
  readonly first: number;
  /** `ledloom_set` takes a number times this, which makes all steps whole. */
  readonly scale: number;
  readonly warnings: readonly string[];
}

const ELSE = 'else';
const MOST_DECIMALS = 6;
/** Beside numbers, words count up from here. Numbers stay well inside it. */
const FIRST_WORD = -2_100_000_000;
const LARGEST_NUMBER = 2_000_000_000;

/** Finds the levels of a value, from what the scene makes of it and from the steps that were `given`. */
export function variableOf(
  name: string,
  present: LiveValue,
  uses: readonly ValueUse[],
  given: readonly LiveValue[] | undefined,
): Variable {
  const seen = uses.map(() => new Map<unknown, number>());
  const caseKey = (value: LiveValue): string =>
    uses.map((use, index) => idOf(seen[index], caseIn(use, value))).join();
  const stops = uses.flatMap((use) => (use.caseOf ? (use.stops ?? []) : []));
  const steps = given?.flatMap((value) => numberIn(value) ?? []) ?? [];
  const known = wordsOf(uses, steps.length + stops.length > 0);
  const isOpen = uses.some(({ isContinuous }) => isContinuous);
  const hasWordsOnly = stops.length === 0 && known.length > 0 && numberIn(present) === undefined;
  if (!given && isOpen && !hasWordsOnly) throw needsSteps(name, present);

  const listed = given?.filter((value) => numberIn(value) === undefined).map(String) ?? [];
  const words = listed.length > 0 ? distinct(listed) : known;
  const scale = scaleFor(name, [...steps, ...stops]);
  const { numbers, lost } = numbersOf(steps, stops, scale, caseKey);
  const isMatched = (value: LiveValue): boolean => uses.some((use) => caseIn(use, value) !== undefined);
  const isTruth = words.length > 0 && words.every((word) => truthOf(word) !== undefined);
  const presentWord = isTruth ? (truthOf(String(present)) ?? (numberIn(present) ?? 0) !== 0) : present;
  const isWord = numbers.length === 0 || numberIn(present) === undefined;
  const isNamed = (word: string): boolean => isSingle(presentWord) && keyOf(word) === keyOf(presentWord);
  // The scene's first word needs a level, even if no case has it.
  if (isWord && !words.some(isNamed)) words.push(String(present));
  const takesElse = !given && !isTruth && numbers.length === 0 && uses.every(({ caseOf }) => caseOf);
  if (takesElse && uses.some(({ hasElse }) => hasElse)) words.push(ELSE);

  const cases = new Map<unknown, number>();
  const firstWord = numbers.length > 0 ? FIRST_WORD : 0;
  const levels = [
    ...words.map((word, index) => ({ value: word, word, from: firstWord + index, case: idOf(cases, word) })),
    ...numbers.map((from, index) => ({
      value: from / scale,
      from: index === 0 && words.length > 0 ? firstWord + words.length : from,
      case: idOf(cases, `= ${caseKey(from / scale)}`),
    })),
  ];
  const reached = numbers.findLastIndex((from) => from / scale <= (numberIn(present) ?? -Infinity));
  const unreached = lost.find((value) => isMatched(value));
  return {
    name,
    levels,
    first: isWord ? words.findIndex(isNamed) : words.length + Math.max(0, reached),
    scale,
    warnings: [
      ...(scale > 1
        ? [`The steps of ${quote(name)} are not whole, so ledloom_set takes it times ${scale}.`]
        : []),
      ...(unreached === undefined
        ? []
        : [
            `The case of ${name}=${unreached} is left out, as it is below the steps of --vary. Begin them lower.`,
          ]),
    ],
  };
}

/** Options that take words as they are, such as a switch, have a case for each. */
function caseIn({ caseOf, isContinuous }: ValueUse, value: LiveValue): unknown {
  return caseOf ? caseOf(value) : isContinuous ? undefined : String(value);
}

/** Numbers things in the order in which they first come. */
function idOf(ids: Map<unknown, number>, thing: unknown): number {
  const id = ids.get(thing) ?? ids.size;
  ids.set(thing, id);
  return id;
}

function distinct(words: readonly string[]): string[] {
  return words.filter((word, index) => words.findIndex((other) => keyOf(other) === keyOf(word)) === index);
}

/** A switch has both of its words, in the order of 0 and 1. A number is true or false by itself. */
function wordsOf(uses: readonly ValueUse[], hasNumbers: boolean): string[] {
  const words = distinct(uses.flatMap((use) => use.words ?? []));
  if (words.length === 0 || words.some((word) => truthOf(word) === undefined)) return words;
  return hasNumbers ? [] : ['false', 'true'];
}

function scaleFor(name: string, numbers: readonly number[]): number {
  for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
    const scaled = numbers.map((number) => number * 10 ** decimals);
    if (scaled.some((number) => Math.abs(number) > LARGEST_NUMBER)) break;
    if (scaled.every((number) => Number.isInteger(round(number, MOST_DECIMALS + 1 - decimals))))
      return 10 ** decimals;
  }
  throw new InputError(
    `The steps of ${quote(name)} do not fit the 32 bits of ledloom_set. Keep them to 9 digits, with up to ${MOST_DECIMALS} decimals.`,
  );
}

/**
 * The steps, and each number at which a case begins, times `scale`. That is at a stop, or just above it for `above`
 * and `is`. The cases below all steps are `lost`.
 */
function numbersOf(
  steps: readonly number[],
  stops: readonly number[],
  scale: number,
  caseKey: (value: number) => string,
): { numbers: number[]; lost: number[] } {
  const scaled = (numbers: readonly number[]): number[] =>
    numbers.map((number) => Math.round(number * scale));
  const keyAt = (number: number): string => caseKey(number / scale);
  // 0 is where a plain `when` turns.
  const around = scaled(steps.length > 0 ? [...stops, 0] : stops).flatMap((stop) => [stop, stop + 1]);
  const starts = around.filter((number) => keyAt(number) !== keyAt(number - 1));
  const bottom = stops.length > 0 ? [Math.min(...scaled(stops)) - 1] : [];
  const given = steps.length > 0 ? scaled(steps) : bottom;
  const lowest = Math.min(...given);
  const numbers = [...new Set([...given, ...starts.filter((start) => start > lowest)])].sort((a, b) => a - b);
  const kept = new Set(numbers.map(keyAt));
  const lost = [...bottom, ...starts].filter((number) => !kept.has(keyAt(number)));
  return { numbers, lost: lost.map((number) => number / scale) };
}

function needsSteps(name: string, present: LiveValue): InputError {
  const steps = numberIn(present) === undefined ? 'ONE,OTHER' : '0..100:10';
  const vary = isSingle(present) ? `Give its steps, as in --vary ${name}=${steps}, or fix it` : 'Fix it';
  return new InputError(
    `The scene follows ${quote(name)}, one of its live values, which can be anything. ${vary} with --value ${name}=….`,
  );
}
