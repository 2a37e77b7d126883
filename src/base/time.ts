// The tolerances of time, in ms. Each has to be well above the one before it.

/** Times that differ by less than this are the same time, worked out with different rounding. */
export const TIME_EPSILON = 1e-6;

/** A frame is drawn this long after its time, so that it is safely past a change that was due then. */
export const NUDGE = 1e-4;

/** The shortest stretch that counts: `end - INSTANT` is the last moment of something that is over at `end`. */
export const INSTANT = 1e-3;
