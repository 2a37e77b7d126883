/** The places of a character in the old line and in the new. One is missing where a character comes or goes. */
export type Pair = readonly [old: number | undefined, now: number | undefined];

interface Run {
  readonly start: number;
  readonly marks: string;
  readonly isNumber: boolean;
}

/**
 * Decides which character takes over from which, given the text of each from left to right. Numbers line up at
 * their decimal points, and words keep the start or the end that they share.
 */
export function pairCharacters(old: readonly string[], now: readonly string[]): Pair[] {
  const [oldRuns, newRuns] = [runsOf(old), runsOf(now)];
  const isAlike = (a: Run | undefined, b: Run | undefined): boolean => a?.isNumber === b?.isNumber;
  // From the right, so that 1:00 loses its minutes, unless only the starts match, as from 5 to 6 km.
  const fromLeft = isAlike(oldRuns[0], newRuns[0]) && !isAlike(oldRuns.at(-1), newRuns.at(-1));
  const shift = fromLeft ? 0 : oldRuns.length - newRuns.length;
  return lineUp(oldRuns.length, newRuns.length, shift).flatMap(([oldAt, newAt]) => {
    const [from, to] = [oldRuns[oldAt ?? -1] as Run | undefined, newRuns[newAt ?? -1] as Run | undefined];
    const within = from && to ? shiftBetween(from, to, old, now) : 0;
    return lineUp(from?.marks.length ?? 0, to?.marks.length ?? 0, within).map(([a, b]): Pair => [
      placeIn(from, a),
      placeIn(to, b),
    ]);
  });
}

function placeIn(run: Run | undefined, at: number | undefined): number | undefined {
  return run && at !== undefined ? run.start + at : undefined;
}

/** Numbers, and what lies between them. */
function runsOf(texts: readonly string[]): Run[] {
  // One mark for each character, whose own text may be of any length.
  const marks = texts.map((text) =>
    /^\p{Nd}/u.test(text) ? '0' : text === '.' || text === ',' ? text : 'a',
  );
  return Array.from(marks.join('').matchAll(/0+(?:,0+)*(?:\.0+)?|[^0]+/g), ({ 0: marks, index }) => ({
    start: index,
    marks,
    isNumber: marks.startsWith('0'),
  }));
}

/** The place in `from` that the first character of `to` takes over from. */
function shiftBetween(from: Run, to: Run, old: readonly string[], now: readonly string[]): number {
  const pointOf = ({ marks }: Run): number => `${marks}.`.indexOf('.');
  if (from.isNumber && to.isNumber) return pointOf(from) - pointOf(to);
  const keptAt = (shift: number): number =>
    Array.from(to.marks).filter((_, at) => old[from.start + at + shift] === now[to.start + at]).length;
  const byEnds = from.marks.length - to.marks.length;
  return keptAt(byEnds) > keptAt(0) ? byEnds : 0;
}

/** Pairs two rows of places, the second starting `shift` places along the first. */
function lineUp(oldLength: number, newLength: number, shift: number): Pair[] {
  const pairs: Pair[] = [];
  for (let at = Math.min(0, shift); at < Math.max(oldLength, newLength + shift); at++) {
    const newAt = at - shift;
    pairs.push([
      at >= 0 && at < oldLength ? at : undefined,
      newAt >= 0 && newAt < newLength ? newAt : undefined,
    ]);
  }
  return pairs;
}
