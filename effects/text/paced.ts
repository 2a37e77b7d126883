import { TIME_EPSILON, clamp } from '../../src/index.js';
import type { Motion } from './motion.js';

interface Pace {
  readonly restBefore: number;
  readonly steps: number;
  readonly stepTime: number;
  readonly restAfter: number;
  readonly loop: boolean;
}

/** The timing of a pass that rests, takes its steps, and rests again. */
export function paced(pace: Pace): Pick<Motion, 'passTime' | 'stepsAt' | 'nextStep' | 'glidesAt'> {
  const { restBefore, steps, stepTime, restAfter, loop } = pace;
  const passTime = restBefore + steps * stepTime + restAfter;
  const startOfPass = (time: number): number =>
    loop ? Math.floor((time + TIME_EPSILON) / passTime) * passTime : 0;
  const unbounded = (time: number): number =>
    (time + TIME_EPSILON - startOfPass(time) - restBefore) / stepTime;
  const stepsAt = (time: number): number => clamp(unbounded(time), 0, steps);
  return {
    passTime,
    stepsAt,
    glidesAt: (time) => unbounded(time) >= 0 && unbounded(time) < steps,
    nextStep(time) {
      if (unbounded(time) < 0) return startOfPass(time) + restBefore;
      const next = Math.floor(stepsAt(time)) + 1;
      return startOfPass(time) + (next > steps ? passTime : restBefore + next * stepTime);
    },
  };
}
