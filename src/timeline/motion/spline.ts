/** A value at a time. */
export interface Knot<T> {
  readonly at: number;
  readonly value: T;
}

/**
 * A Catmull-Rom spline between two knots, by Barry and Goldman's pyramid, which needs nothing of a value but `mix`.
 * Without a knot before or after, it starts or ends heading straight for the other.
 */
export function splineAt<T>(
  [before, from, to, after]: readonly [Knot<T> | undefined, Knot<T>, Knot<T>, Knot<T> | undefined],
  time: number,
  mix: (from: T, to: T, progress: number) => T,
): T {
  const between = (a: T, b: T, start: number, end: number): T => mix(a, b, (time - start) / (end - start));
  const chord = between(from.value, to.value, from.at, to.at);
  const leaving = before
    ? between(between(before.value, from.value, before.at, from.at), chord, before.at, to.at)
    : chord;
  const arriving = after
    ? between(chord, between(to.value, after.value, to.at, after.at), from.at, after.at)
    : chord;
  return between(leaving, arriving, from.at, to.at);
}
