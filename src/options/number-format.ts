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
  const match = pattern.length <= LONGEST_PATTERN ? PATTERN.exec(pattern) : null;
  const [, before, plus, whole, fixed = '', optional = '', after] = match ?? [];
  const decimals = fixed.length + optional.length;
  if (!match || decimals > MOST_DECIMALS) {
    throw new InputError(
      `${quote(pattern)} is not a number format. Write one such as 0, 00, 0.0, #,##0 or 0%, with any unit ` +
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
