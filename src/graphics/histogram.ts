import { sum } from '../base/numbers.js';

/** How often each level occurs. */
type Histogram = Uint32Array | Float64Array;

/** The first level at which the counts add up to `share` of all. */
export function percentile(counts: Histogram, share: number): number {
  const wanted = sum(counts) * share;
  let total = 0;
  for (let level = 0; level < counts.length; level++) {
    total += counts[level];
    if (total >= wanted && total > 0) return level;
  }
  return 0;
}

/** Otsu's method: the first level of the bright class, in the split that best tells bright from dark. 0 if all are alike. */
export function otsuThreshold(counts: Histogram): number {
  let [count, total] = [0, 0];
  for (let level = 0; level < counts.length; level++) {
    count += counts[level];
    total += counts[level] * level;
  }
  let [darkCount, darkTotal, best, threshold] = [0, 0, 0, 0];
  for (let level = 1; level < counts.length; level++) {
    darkCount += counts[level - 1];
    darkTotal += counts[level - 1] * (level - 1);
    if (darkCount === 0 || darkCount >= count) continue;
    const variance = (total * darkCount - darkTotal * count) ** 2 / (darkCount * (count - darkCount));
    if (variance <= best) continue;
    best = variance;
    threshold = level;
  }
  return threshold;
}
