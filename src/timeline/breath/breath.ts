import { type BreathPhase, type BreathTiming, PHASES } from '../../chips/breath-program.js';
import { periodOf } from './timing.js';

export interface BreathShape {
  readonly timing: BreathTiming;
  readonly from: BreathPhase;
  /** How many times it falls. */
  readonly cycles: number;
  readonly endsLit: boolean;
}

/** A breath of a loaded scene, as the hand-off sees it. */
export interface Breath {
  readonly layer: string;
  readonly shape: BreathShape;
  /** The reason why it may not go to a chip, if there is one. */
  readonly veto: string | undefined;
}

/** Where a breath is at some time. */
export interface BreathMoment {
  readonly phase: BreathPhase;
  /** Time since the phase began, and until it ends. */
  readonly since: number;
  readonly until: number;
  /** Falls that are not yet over. */
  readonly fallsLeft: number;
}

/** Where a phase begins, counted from the rise. A rest counts as coming before it. */
function offsetOf(phase: BreathPhase, { rise, hold, rest }: BreathTiming): number {
  return { rise: 0, hold: rise, fall: rise + hold, rest: -rest }[phase];
}

/** From the start of a breath to the end of its last rest, or of the rise that leaves it lit. */
export function lengthOf({ timing, from, cycles, endsLit }: BreathShape): number {
  return cycles * periodOf(timing) - offsetOf(from, timing) + (endsLit ? timing.rise : 0);
}

export function momentOf({ timing, from, cycles }: BreathShape, time: number): BreathMoment {
  const period = periodOf(timing);
  const position = offsetOf(from, timing) + time;
  const cycle = Math.floor(position / period);
  let since = position - cycle * period;
  let index = 0;
  while (index < PHASES.length - 1 && since >= timing[PHASES[index]]) since -= timing[PHASES[index++]];
  const phase = PHASES[index];
  return {
    phase,
    since,
    until: timing[phase] - since,
    fallsLeft: cycles - cycle - Number(phase === 'rest'),
  };
}
