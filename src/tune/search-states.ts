import type { Choices, State } from './states.js';
import { type Trial, runTrial } from './trial.js';

/** Each state costs a whole run of the scene. */
const MOST_STATES = 48;

export function countStates(choices: Choices): number {
  return [...choices.values()].reduce((product, { length }) => product * length, 1);
}

/** Plays the states of a scene's values: all of them if they are few. `first` is the run with the scene's own values. */
export async function tryStates(first: Trial): Promise<Trial[]> {
  const { choices, conditions } = first;
  const own = Object.fromEntries([...choices].map(([name, [setting]]) => [name, setting]));
  const start = { ...first, conditions: { ...conditions, state: own } };
  if (countStates(choices) > MOST_STATES) return climb(start);
  const trials = [start];
  for (const state of allStates(choices).slice(1)) trials.push(await runTrial({ ...conditions, state }));
  return trials;
}

/** The trials that may be the worst: the one with the most traffic, and the one with the longest frame. */
export function hardestOf(trials: readonly Trial[]): Trial[] {
  const [busiest] = trials.toSorted(
    ({ prediction: a }, { prediction: b }) =>
      b.droppedFrames - a.droppedFrames || b.busLoad.mean - a.busLoad.mean || b.predictedFps - a.predictedFps,
  );
  const longest = trials.reduce(
    (worst, trial) => (trial.prediction.busLoad.worst > worst.prediction.busLoad.worst ? trial : worst),
    busiest,
  );
  return [...new Set([busiest, longest])];
}

function allStates(choices: Choices): State[] {
  let states: State[] = [{}];
  for (const [name, settings] of choices)
    states = states.flatMap((state) => settings.map((setting) => ({ ...state, [name]: setting })));
  return states;
}

/**
 * Coordinate ascent: changes one value at a time, and keeps each change that loads the bus more. It goes round again,
 * because a value may matter only in one case of another.
 */
async function climb(start: Trial): Promise<Trial[]> {
  const loadOf = ({ prediction: { busLoad } }: Trial): number => busLoad.mean + busLoad.worst;
  // Values with few settings go first, so that one with many cannot use up all the runs.
  const moves = [...start.choices]
    .sort(([, a], [, b]) => a.length - b.length)
    .flatMap(([name, settings]) => settings.map((setting) => ({ [name]: setting })));
  const tried = new Map([[JSON.stringify(start.conditions.state), start]]);
  let worst = start;
  let before: Trial | undefined;
  while (worst !== before) {
    before = worst;
    for (const move of moves) {
      const state = { ...worst.conditions.state, ...move };
      const key = JSON.stringify(state);
      if (tried.has(key) || tried.size === MOST_STATES) continue;
      const trial = await runTrial({ ...start.conditions, state });
      tried.set(key, trial);
      if (loadOf(trial) > loadOf(worst)) worst = trial;
    }
  }
  return [...tried.values()];
}
