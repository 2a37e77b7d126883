import { sum } from '../base/numbers.js';
import type { DisplayOptions } from '../display/options.js';
import { checkFields } from '../options/fields.js';
import type { Effect } from '../timeline/effect/effect.js';
import { describeVariables, identifierFor } from './c-names.js';
import { dimmingSteps } from './dimming.js';
import { type ExportOptions, type Firmware, exportFields } from './export-options.js';
import { link } from './link.js';
import type { RecordedClip } from './record-clip.js';
import type { Pass } from './record-pass.js';
import { inspect } from './source.js';
import { surveyOf } from './survey.js';
import { planTakes, recordAgain, recordTakes } from './takes.js';
import { targetFor } from './target.js';
import { headerOf } from './write-header.js';

/** Compiles a scene into the writes that play it on one bus, as a C header for a microcontroller. */
export async function exportFirmware(
  scene: Effect,
  display: DisplayOptions = {},
  given: ExportOptions = {},
): Promise<Firmware> {
  const options = checkFields(exportFields, given, 'export');
  const target = targetFor(display);
  const source = { scene, target, values: Object.fromEntries(options.values ?? []) };
  const survey = await inspect(
    source,
    (playback, run) => surveyOf(playback, run, source, options),
    options.onProgress,
  );
  const { variables } = survey;
  const takes = await planTakes(source, survey, options);
  const common = { variables, setUp: survey.setUp.take(), dimming: dimmingSteps(target) };
  const choices = await recordTakes(takes, survey, options.fps, options.onProgress);
  const image = link({ ...common, choices });

  const atLowerFps: Firmware['atLowerFps'][number][] = [];
  for (const fps of [options.fps / 2, options.fps / 4]) {
    const { size } = link({ ...common, choices: await recordAgain(choices, survey, fps) });
    if (size < (atLowerFps.at(-1)?.flashBytes ?? image.size)) atLowerFps.push({ fps, flashBytes: size });
  }

  const clips = [...new Set(choices.map(({ clip }) => clip))];
  const recorded = clips.flatMap(passesOf);
  const [first] = clips;
  const name = identifierFor(options.name);
  const values = describeVariables(name, variables);
  const { canDim } = target;
  const animation = {
    name,
    display: survey.display,
    image,
    values,
    canDim,
    passes: variables.length > 0 ? Infinity : first.passes,
    longestWrite: Math.max(survey.setUp.longestWrite, ...recorded.map(({ longestWrite }) => longestWrite)),
  };
  return {
    get header() {
      return [...headerOf(animation)].join('');
    },
    headerPieces: () => headerOf(animation),
    name,
    display: survey.display,
    values,
    canDim,
    combinations: choices.length,
    clips: clips.length,
    flashBytes: image.size,
    frames: sum(passesOf(first).map(({ frames }) => frames)),
    intro: first.intro?.length ?? 0,
    duration: first.pass.length,
    passes: first.passes,
    longestFrame: Math.max(...recorded.map(({ longestFrame }) => longestFrame)),
    atLowerFps,
    warnings: [
      ...new Set([
        ...recorded.flatMap(({ warnings }) => warnings),
        ...survey.warnings,
        ...takes.flatMap(({ plan }) => plan.warning ?? []),
        ...busWarnings(recorded, display),
      ]),
    ],
  };
}

function passesOf({ intro, pass }: RecordedClip): Pass[] {
  return intro ? [intro, pass] : [pass];
}

function busWarnings(passes: readonly Pass[], { overload }: DisplayOptions): string[] {
  const load = Math.max(...passes.map(({ busTime, length }) => (length > 0 ? busTime / length : 0)));
  return [
    ...(load > 1
      ? [
          `It needs ${Math.round(100 * load)}% of the bus's time, so it would fall behind. Lower --fps, or raise --bus-speed.`,
        ]
      : []),
    ...(overload === 'prioritize' ? ['An export has whole frames, so it does not prioritize.'] : []),
  ];
}
