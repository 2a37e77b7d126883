/** Keeps a number within bounds, 0 and 1 unless given. */
export function clamp(value: number, lowest = 0, highest = 1): number {
  return value > lowest ? (value < highest ? value : highest) : lowest;
}

export function lerp(from: number, to: number, progress: number): number {
  return from + (to - from) * progress;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

/** The index of the last of the ascending `values` that is at most `target`, or -1. */
export function lastAtOrBefore(values: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= target) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function indexOfNearest(values: readonly number[], target: number): number {
  let nearest = 0;
  for (let index = 1; index < values.length; index++) {
    if (Math.abs(values[index] - target) < Math.abs(values[nearest] - target)) nearest = index;
  }
  return nearest;
}

/**
 * A repeatable random number from 0 up to 1 for up to three whole numbers, such as a seed, a particle and
 * its generation. It keeps no state, so an effect built on it looks the same however a time was reached.
 */
export function random(a: number, b = 0, c = 0): number {
  return scramble(scramble(scramble(a) + b) + c) / 2 ** 32;
}

function scramble(value: number): number {
  let bits = (value + 0x9e3779b9) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
