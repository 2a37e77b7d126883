// The only two tolerances of time, in ms.

/** Times that differ by less than this are the same time, worked out with different rounding. */
export const TIME_EPSILON = 1e-4;

/** The shortest stretch that counts: `end - INSTANT` is the last moment of something that is over at `end`. */
export const INSTANT = 10 * TIME_EPSILON;
