import { option } from '../../src/index.js';

const { kind: list } = option.list(option.number(), { min: 0 });

/**
 * Numbers as an analyser gives them: in any kind of array, and with `-Infinity` or `NaN` for silence. They are
 * copied, since analysers fill the same buffer again.
 */
export const spectrumOption = option.custom<ArrayLike<number>, readonly number[]>({
  ...list,
  expects: 'a list of numbers, or a typed array',
  check: (input, name) => (isNumbers(input) ? Array.from(input, Number) : list.check(input, name)),
  mix: (from, to, progress) =>
    from.length === to.length ? from.map((value, index) => value + (to[index] - value) * progress) : from,
});

function isNumbers(input: unknown): input is ArrayLike<number> {
  if (Array.isArray(input)) return input.every((value) => typeof value === 'number');
  return ArrayBuffer.isView(input) && 'length' in input;
}
