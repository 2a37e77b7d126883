import { indexOfNearest } from '../../base/numbers.js';
import { TIME_EPSILON } from '../../base/time.js';
import { type BreathPhase, type BreathTiming, PHASES, phaseSteps } from '../../chips/breath-program.js';
import { spellTime } from '../../options/numbers.js';

function mapPhases(valueOf: (phase: BreathPhase) => number): BreathTiming {
  return { rise: valueOf('rise'), hold: valueOf('hold'), fall: valueOf('fall'), rest: valueOf('rest') };
}

export function periodOf({ rise, hold, fall, rest }: BreathTiming): number {
  return rise + hold + fall + rest;
}

export function scaleTiming(timing: BreathTiming, factor: number): BreathTiming {
  return mapPhases((phase) => timing[phase] * factor);
}

export function nearestTiming(timing: BreathTiming, shortestStep: number): BreathTiming {
  return mapPhases((phase) => {
    const steps = phaseSteps(phase, shortestStep);
    return steps[indexOfNearest(steps, timing[phase])];
  });
}

/** Whether each phase differs from the same phase of `other` by at most a share of its length. */
export function isWithin(timing: BreathTiming, other: BreathTiming, tolerance = 0): boolean {
  return PHASES.every(
    (phase) => Math.abs(other[phase] - timing[phase]) <= tolerance * timing[phase] + TIME_EPSILON,
  );
}

export function spellTiming(timing: BreathTiming): string {
  return PHASES.map((phase) => `${phase} ${spellTime(timing[phase])}`).join(', ');
}
