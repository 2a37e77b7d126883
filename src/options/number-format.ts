import { InputError } from '../base/errors.js';
import { quote } from '../base/words.js';
import { refine } from './compounds.js';
import type { Option } from './option.js';
import { text } from './scalars.js';

/** Words beside the number: anything but digits, or anything at all in single quotes. */
const WORDS = String.raw`(?:'[^']*'|[^\d#'])*?`;
const PATTERN = new RegExp(
  String.raw`^(${WORDS})(\+?)((?:[#0]+,(?=[#0]{3}(?![#0])))*[#0]+|(?=\.[#0]))(?:\.(?=[#0])(0*)(#*))?(${WORDS})$`,
);
/** `m:ss`, `h:mm:ss` or `h:mm`. The first letter may be doubled, and seconds may have decimals. */
const DURATION = /^(?:([hH]{1,2}):mm(?::(ss))?|(mm?):ss)(?:(?<=ss)\.(0{1,3}))?$/;
const LONGEST_PATTERN = 100;
const MOST_DECIMALS = 20;

/** Whether text is a finite number, which a number format then writes. A sensor may also say "unavailable". */
export function isNumeric(text: string): boolean {
  return text.trim() !== '' && Number.isFinite(Number(text));
}

/**
 * Checks a pattern such as `0.0`, `00`, `#,##0`, `+0.##` or `0%`, and gives the function that writes numbers by it.
 * `0` is a digit that always shows, and `#` one that shows if it is needed.
 */
export function numberWriter(pattern: string): (value: number) => string {
  const duration = DURATION.exec(pattern);
  if (duration) return durationWriter(duration);
  const match = pattern.length <= LONGEST_PATTERN ? PATTERN.exec(pattern) : null;
  const [, before, plus, whole, fixed = '', optional = '', after] = match ?? [];
  const decimals = fixed.length + optional.length;
  if (!match || decimals > MOST_DECIMALS) {
    throw new InputError(
      `${quote(pattern)} is not a number format. Write one such as 0, 00, 0.0, #,##0, 0% or m:ss, with any unit ` +
        "before or after it. Digits in the unit go in single quotes, as in 0 'm2'.",
    );
  }
  const powerOfTen = (before + after).replace(/'[^']*'/g, '').includes('%') ? 2 : 0;
  const leastDigits = whole.replace(/[#,]/g, '').length;
  const [prefix, suffix] = [before, after].map((words) => words.replaceAll("'", ''));

  return (value) => {
    const scaled = value * 10 ** powerOfTen;
    // From 1e21 up, JavaScript writes an exponent, which is shorter to read.
    if (!(Math.abs(scaled) < 1e21)) return `${prefix}${scaled}${suffix}`;
    const units = roundShifted(Math.abs(value), powerOfTen + decimals);
    const allDigits = String(units).padStart(decimals + 1, '0');
    const digits = allDigits.slice(0, allDigits.length - decimals);
    const fraction = allDigits.slice(digits.length).replace(/0+$/, '').padEnd(fixed.length, '0');
    const padded = (digits === '0' && fraction ? '' : digits).padStart(leastDigits, '0');
    const grouped = whole.includes(',') ? padded.replace(/\B(?=(\d{3})+$)/g, ',') : padded;
    const sign = units === 0n ? '' : value < 0 ? '-' : plus;
    return `${sign}${prefix}${grouped}${fraction && `.${fraction}`}${suffix}`;
  };
}

/** Writes a number of seconds as a time. It rounds down, as a stopwatch does. */
function durationWriter([, hours, seconds, minutes, decimals = '']: (string | undefined)[]): (
  value: number,
) => string {
  const smallest = hours && !seconds ? 60 : 10 ** -decimals.length;
  return (value) => {
    // The tolerance keeps 0.3, whose binary value is just under it, from reading 0.2.
    const total = Math.floor(Math.abs(value) / smallest + 1e-9) * smallest;
    const twoDigits = (amount: number): string => String(Math.floor(amount % 60)).padStart(2, '0');
    const first = String(Math.floor(total / (hours ? 3600 : 60))).padStart(
      (hours ?? minutes ?? '').length,
      '0',
    );
    const fields = [first, hours && twoDigits(total / 60), (seconds ?? minutes) && twoDigits(total)];
    const fraction = decimals && (total % 1).toFixed(decimals.length).slice(1);
    return `${value < 0 && total > 0 ? '-' : ''}${fields.filter(Boolean).join(':')}${fraction}`;
  };
}

/**
 * Moves the decimal point `places` to the right, and rounds half up. Like `Intl.NumberFormat`, which is slow to
 * start, it rounds the shortest decimal form. `toFixed` rounds the binary value, which for 21.45 is just under it.
 */
function roundShifted(size: number, places: number): bigint {
  const [mantissa, exponent] = size.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const kept = Number(exponent) + 1 + places;
  if (kept < 0) return 0n;
  const roundsUp = digits.charAt(kept) >= '5';
  return BigInt(digits.slice(0, kept).padEnd(kept, '0')) + BigInt(roundsUp);
}

/** A pattern such as `0.0`, `#,##0` or `0%`. Its value is the function that writes a number so. */
export function numberFormat(): Option<string | number, (value: number) => string, true> {
  return refine(text(), numberWriter);
}
