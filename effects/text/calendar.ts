import { InputError } from '../../src/index.js';

export const DATE_FIELDS = 'YYYY YY MMMM MMM MM M DD D dddd ddd HH H hh h mm m ss s A a'.split(' ');

const NAMED: Readonly<Record<string, Intl.DateTimeFormatOptions | undefined>> = {
  MMMM: { month: 'long' },
  MMM: { month: 'short' },
  dddd: { weekday: 'long' },
  ddd: { weekday: 'short' },
};

/** Gives the fields of an instant in a time zone, with the names of days and months in a language. */
export function calendar(
  timeZone: string | undefined,
  locale: string,
): (instant: number) => (field: string) => string {
  const numbers = numbersIn(timeZone);
  const names = new Map<string, Intl.DateTimeFormat>();
  checkLocale(locale);
  const nameOf = (field: string, instant: number): string => {
    const namer =
      names.get(field) ?? new Intl.DateTimeFormat(locale, { timeZone, calendar: 'gregory', ...NAMED[field] });
    names.set(field, namer);
    return namer.format(instant);
  };
  // Intl is slow, and a scrolling date is drawn many times a second.
  let known: { second: number; fields: Map<string, string> } | undefined;
  return (instant) => {
    const second = Math.floor(instant / 1000);
    if (known?.second !== second) known = { second, fields: numericFields(numbers.format(instant)) };
    const { fields } = known;
    return (field) => {
      const value = fields.get(field) ?? nameOf(field, instant);
      fields.set(field, value);
      return value;
    };
  };
}

function numericFields(written: string): Map<string, string> {
  const [D, M, year, H, m, s] = written.split(/\D+/).map(Number);
  const fields = new Map([
    ['YYYY', String(year)],
    ['YY', String(year).slice(-2)],
    ['A', H < 12 ? 'AM' : 'PM'],
    ['a', H < 12 ? 'am' : 'pm'],
  ]);
  for (const [letter, value] of Object.entries({ M, D, H, h: H % 12 || 12, m, s })) {
    fields.set(letter, String(value)).set(letter + letter, String(value).padStart(2, '0'));
  }
  return fields;
}

function numbersIn(timeZone: string | undefined): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-GB', {
      timeZone,
      hourCycle: 'h23',
      dateStyle: 'short',
      timeStyle: 'medium',
    });
  } catch {
    throw new InputError(`There is no time zone "${timeZone}". Use a name such as Europe/Berlin or UTC.`);
  }
}

function checkLocale(locale: string): void {
  try {
    if (Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0) return;
  } catch {
    // A tag of the wrong shape gets the same answer as an unknown one.
  }
  throw new InputError(`There is no locale "${locale}". Use a language tag such as en, de or zh-CN.`);
}
