import { indexOfNearest } from '../../base/numbers.js';
import type { LedGrid } from '../../chips/chip.js';

/** A current step this near the wanted current is taken as it is, which leaves PWM its full range. */
const CLOSE_ENOUGH = 0.03;

/** How a chip gives a share of its full light: through the current as far as that reaches, and through PWM beyond. */
export interface Dimming {
  /** The value of the current register. */
  readonly step: number;
  /** The share of full duty that makes up the rest. */
  readonly trim: number;
  /** The current of the step below, as a share of this step's. It is 0 if there is none, or no trim. */
  readonly stepBelow: number;
}

export function dimmingFor({ currents, currentStep, threshold }: LedGrid, share: number): Dimming {
  // Without PWM, each picture picks its own step.
  if (threshold !== undefined) return { step: currentStep, trim: share, stepBelow: 0 };
  const wanted = currents[currentStep] * share;
  const nearest = indexOfNearest(currents, wanted);
  const isClose = wanted > 0 && Math.abs(currents[nearest] / wanted - 1) <= CLOSE_ENOUGH;
  return dimmingTo(currents, isClose ? currents[nearest] : wanted);
}

/** Exactly `gain` times darker than `dimming`, for a picture that is made as many times brighter. */
export function dimmingUnder({ currents, threshold }: LedGrid, dimming: Dimming, gain: number): Dimming {
  const { step, trim } = dimming;
  if (threshold !== undefined) return { ...dimming, trim: trim / gain };
  return dimmingTo(currents, (currents[step] * trim) / gain);
}

function dimmingTo(currents: readonly number[], wanted: number): Dimming {
  const step = currents.findIndex((current) => current > 0 && current >= wanted);
  const trim = wanted / currents[step];
  return { step, trim, stepBelow: trim < 1 && step > 0 ? currents[step - 1] / currents[step] : 0 };
}

/**
 * The lowest duty that gives as much light as the LED has at the current step below. Rounding to the nearest duty
 * alone could make a dark shade darker when the brightness goes up.
 */
export function leastDutyOf(level: number, { trim, stepBelow }: Dimming): number {
  return Math.ceil(Math.round(level / trim) * stepBelow - 1e-9);
}
