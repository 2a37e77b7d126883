import { listOf, quote } from '../base/words.js';
import type { DisplayOutline } from '../display/display.js';
import type { LoadedScene } from '../player/load-scene.js';
import type { Playback } from '../player/playback.js';
import { findVariables } from './combinations.js';
import type { CheckedOptions } from './export-options.js';
import type { Variable } from './levels.js';
import { type PassPlan, planScene } from './plan-passes.js';
import { setUpWrites } from './set-up.js';
import type { Source, SourceRun } from './source.js';
import { StepWriter } from './step-writer.js';

/** What a first look at a scene shows. */
export interface Survey {
  readonly display: DisplayOutline;
  readonly variables: readonly Variable[];
  readonly setUp: StepWriter;
  readonly breathes: boolean;
  /** That of a scene without variables. */
  readonly plan: PassPlan | undefined;
  readonly warnings: readonly string[];
}

export function surveyOf(
  playback: Playback,
  run: SourceRun,
  source: Source,
  options: CheckedOptions,
): Survey {
  const { wall, values, screen } = playback;
  const { width, height, color, chips, buses } = wall;
  const { breaths, traits } = screen.scene as LoadedScene;
  const variables = findVariables(values, source.values, options.vary ?? new Map());
  const setUp = new StepWriter(source.target);
  setUp.addFrame({ writes: setUpWrites(wall) }, true);
  const fading = variables.filter(({ name }) => values.usesOf(name).some((use) => use.hasTransition));
  const names = listOf(
    fading.map(({ name }) => quote(name)),
    'and',
  );
  return {
    display: { width, height, color, chips, buses },
    variables,
    setUp,
    breathes: breaths.length > 0,
    plan: variables.length === 0 ? planScene(playback, options) : undefined,
    warnings: [
      ...variables.flatMap(({ warnings }) => warnings),
      ...(fading.length > 0
        ? [`Firmware cuts from case to case, so ${names} will change with no transition or fade-out.`]
        : []),
      ...(traits.glides && variables.length > 0
        ? ['Firmware jumps from step to step, so nothing will glide.']
        : []),
    ],
  };
}
