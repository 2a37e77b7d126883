import { InputError } from '../base/errors.js';
import { quote } from '../base/words.js';
import { dictionary, refine } from '../options/compounds.js';
import { fraction } from '../options/numbers.js';

/** The local times at which the brightness changes, sorted by time of day. */
export type Schedule = readonly {
  readonly hour: number;
  readonly minute: number;
  readonly brightness: number;
}[];

export const scheduleOption = refine(dictionary(fraction()), (entries, name): Schedule => {
  const points = [...entries].map(([time, brightness]) => {
    const [, hour, minute] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(time) ?? [];
    if (!hour)
      throw new InputError(
        `${quote(time)} in ${name} is not a time of day. Write one such as 07:30 or 22:00.`,
      );
    return { hour: Number(hour), minute: Number(minute), brightness };
  });
  return points.sort((a, b) => a.hour - b.hour || a.minute - b.minute);
});

/**
 * The brightness that the schedule sets at `now`, and the period for which it holds. Times are as `Date.now()` gives
 * them.
 */
export function pointAround(
  schedule: Schedule,
  now: number,
): { brightness: number; since: number; until: number } | undefined {
  const moments = [-1, 0, 1].flatMap((days) =>
    schedule.map(({ hour, minute, brightness }) => {
      const date = new Date(now);
      date.setDate(date.getDate() + days);
      return { brightness, at: date.setHours(hour, minute, 0, 0) };
    }),
  );
  const last = moments.findLast(({ at }) => at <= now);
  return (
    last && {
      brightness: last.brightness,
      since: last.at,
      until: moments.find(({ at }) => at > now)?.at ?? Infinity,
    }
  );
}
