import { InputError } from './errors.js';
import { quote } from './words.js';

/** Words beside the number: anything but digits, or anything at all in single quotes. */
const WORDS = String.raw`(?:'[^']*'|[^\d#'])*?`;
const PATTERN = new RegExp(
  String.raw`^(${WORDS})(\+?)((?:[#0]+,(?=[#0]{3}(?![#0])))*[#0]+|(?=\.[#0]))(?:\.(?=[#0])(0*)(#*))?(${WORDS})$`,
);
const LONGEST_PATTERN = 100;
const MOST_DECIMALS = 20;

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
  const factor = (before + after).replace(/'[^']*'/g, '').includes('%') ? 100 : 1;
  const leastDigits = whole.replace(/[#,]/g, '').length;
  const [prefix, suffix] = [before, after].map((words) => words.replaceAll("'", ''));

  return (value) => {
    const size = Math.abs(value * factor);
    // From here on, toFixed writes an exponent.
    if (!(size < 1e21)) return `${prefix}${value * factor}${suffix}`;
    const [digits, allDecimals = ''] = size.toFixed(decimals).split('.');
    const fraction = allDecimals.replace(/0+$/, '').padEnd(fixed.length, '0');
    const padded = (digits === '0' && fraction ? '' : digits).padStart(leastDigits, '0');
    const grouped = whole.includes(',') ? padded.replace(/\B(?=(\d{3})+$)/g, ',') : padded;
    const isZero = Number(digits + fraction) === 0;
    const sign = isZero ? '' : value < 0 ? '-' : plus;
    return `${sign}${prefix}${grouped}${fraction && `.${fraction}`}${suffix}`;
  };
}
