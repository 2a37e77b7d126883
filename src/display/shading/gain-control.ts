import { INSTANT } from '../../base/time.js';

/**
 * In a dim picture the duties are multiplied by one of these, and the current is divided by it. They are few and far
 * apart, since each change rewrites every LED, and darkens it for a moment.
 */
export const GAINS: readonly number[] = [1, 8, 80, 800];

/** The highest duty that a gain may make. Full duty then always means a picture at full light. */
const HIGHEST_DUTY = 254;
/** The hysteresis: a higher gain is taken only when it leaves this much room for the picture to brighten again. */
const ENTERING_DUTY = 196;
/** How long a picture has to be dim before the gain rises, in ms. A quick fade passes without a change. */
const HOLD = 1000;

/** Under this level no gain would light an LED. */
const BLACK = 0.5 / Math.max(...GAINS);

/** Chooses the gain for each frame. It falls at once when the picture needs that, and rises after a wait. */
export class GainControl {
  /** When the last picture will get a higher gain, if it is sent again. */
  risesAt = Infinity;
  /** An index into `GAINS`; `undefined` before the first frame. */
  private index: number | undefined;
  /** For how many ms the picture has fitted the next gain. Black does not count, as it fits any. */
  private dimTime = 0;
  private lastDimFrame: number | undefined;
  private lastPeak = 0;

  /** `peak` is the picture's highest duty at full brightness, before rounding. `staysFor` tells how long it stays. */
  next(peak: number, now: number, staysFor: () => number): number {
    const highest = highestFitting(peak, HIGHEST_DUTY);
    const wanted = highestFitting(peak, ENTERING_DUTY);
    const isLit = peak >= BLACK;
    this.dimTime += now - (this.lastDimFrame ?? now);
    this.lastDimFrame = undefined;
    this.risesAt = Infinity;

    let index = this.index ?? (isLit ? highest : 0);
    if (isLit && highest <= index) index = highest;
    else if (isLit && wanted > index) {
      // Where a fade out has been rounded down, the finer steps would brighten it.
      const wouldTurnBack = peak < this.lastPeak && (peak * GAINS[index]) % 1 < 0.5;
      if (staysFor() >= HOLD) index = wanted;
      else if (this.dimTime >= HOLD - INSTANT && !wouldTurnBack) index++;
    }
    if (index !== this.index || highest === index) this.dimTime = 0;
    if (isLit && highest > index) this.lastDimFrame = now;
    if (isLit && wanted > index) this.risesAt = now + HOLD - this.dimTime;
    this.index = index;
    this.lastPeak = peak;
    return GAINS[index];
  }

  /** The next frame counts as the first, and takes the gain that suits it at once. */
  reset(): void {
    this.index = this.lastDimFrame = undefined;
    this.risesAt = Infinity;
  }
}

function highestFitting(peak: number, duty: number): number {
  return GAINS.findLastIndex((gain) => gain === 1 || peak * gain <= duty);
}
