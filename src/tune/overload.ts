import { round } from '../base/numbers.js';
import { lightErrorsOf } from './light-error.js';
import { type Trial, runTrial } from './trial.js';
import type { Tuning } from './tuning.js';

/** The ms of the scene on which the two modes are compared. */
const COMPARED_TIME = 3000;
const SHORTEST_TIME = 100;
/** The other mode is advised if it divides the error by this factor or more. */
const CLEAR_GAIN = 1.1;

/** Compares the two `overload` modes, where the buses are not enough. */
export async function compareOverloads(
  { conditions, prediction, length }: Trial,
  present: 'drop' | 'prioritize',
): Promise<Tuning['overload']> {
  const { scene, display, options, state } = conditions;
  const duration = Math.min(length, COMPARED_TIME);
  if (prediction.isEnough || display.fullFrames || duration < SHORTEST_TIME) return undefined;
  const errors = await lightErrorsOf(scene, display, { ...options, duration }, state);
  const prioritized = await runTrial({ ...conditions, display: { ...display, overload: 'prioritize' } });
  const other = present === 'drop' ? 'prioritize' : 'drop';
  return {
    drop: round(errors.drop, 2),
    prioritize: round(errors.prioritize, 2),
    prioritizedFps: prioritized.prediction.predictedFps,
    present,
    advised: CLEAR_GAIN * errors[other] < errors[present] ? other : undefined,
  };
}
