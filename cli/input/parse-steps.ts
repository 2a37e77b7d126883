import { InputError } from '../../src/base/errors.js';
import { isNumeric } from '../../src/options/number-format.js';
import { count, quote } from '../../src/base/words.js';

/** Far more than an export takes, which tells of its own limit. This one only keeps the list from filling the memory. */
const MOST_STEPS = 100_000;
const FORMS = 'Write NAME=FROM..TO:STEP, as in battery=0..100:10, or a list, as in speed=1,2,5.';

/** Reads each `--vary`: a name, and numbers, words or ranges between commas. */
export function parseSteps(flags: readonly string[]): Record<string, (number | string)[]> {
  const steps = new Map<string, (number | string)[]>();
  for (const flag of flags) {
    const [, name = '', list = ''] = /^([^=]*)=(.*)$/s.exec(flag)?.map((part) => part.trim()) ?? [];
    const items = list.split(',').map((item) => item.trim());
    if (name === '' || items.includes(''))
      throw new InputError(`--vary ${quote(flag)} gives no steps. ${FORMS}`);
    const own = items.flatMap((item) => (item.includes('..') ? rangeOf(item) : item) as (number | string)[]);
    steps.set(name, [...(steps.get(name) ?? []), ...own]);
  }
  return Object.fromEntries(steps);
}

/** The step is 1 unless given. The end is a step too, even if the last one is shorter. */
function rangeOf(written: string): number[] {
  const parts = /^(.+?)\.\.([^:]+)(?::(.+))?$/.exec(written)?.slice(1) as (string | undefined)[] | undefined;
  const [from, to, step] = [0, 1, 2].map((index) => {
    const part = parts ? (parts[index] ?? '1').trim() : '';
    return isNumeric(part) ? Number(part) : NaN;
  });
  if (!(from <= to && step > 0))
    throw new InputError(`${quote(written)} in --vary is no range that rises. ${FORMS}`);
  const length = Math.ceil(Number(((to - from) / step).toPrecision(12)));
  if (length >= MOST_STEPS)
    throw new InputError(
      `${written} in --vary has ${count(length + 1, 'step')}, which is too many. Take larger ones.`,
    );
  return [...Array.from({ length }, (_, index) => Number((from + index * step).toFixed(9))), to];
}
