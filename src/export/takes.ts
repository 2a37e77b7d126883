import { locate } from '../base/errors.js';
import { type Combination, combinationsOf } from './combinations.js';
import type { CheckedOptions } from './export-options.js';
import type { Contents } from './link.js';
import { type PassPlan, planCombination } from './plan-passes.js';
import { type RecordedClip, recordClip } from './record-clip.js';
import { MOST_BYTES, tooLarge } from './record-pass.js';
import { type Source, inspect } from './source.js';
import { sizeOf } from './steps.js';
import type { Survey } from './survey.js';

/** A combination, and what to record of it. */
interface Take extends Combination {
  readonly source: Source;
  readonly plan: PassPlan;
}

/** All are planned before any is recorded, so that a refusal comes early. */
export async function planTakes(
  source: Source,
  { variables, plan }: Survey,
  options: CheckedOptions,
): Promise<Take[]> {
  const takes: Take[] = [];
  for (const combination of combinationsOf(variables)) {
    const own = { ...source, values: { ...source.values, ...combination.values } };
    const planned =
      plan ??
      (await naming(
        combination,
        inspect(own, (playback) => planCombination(playback, options)),
      ));
    takes.push({ ...combination, source: own, plan: planned });
  }
  return takes;
}

type Choice = Take & Contents['choices'][number];

/** Equal clips become one. */
export async function recordTakes(
  takes: readonly Take[],
  { variables, breathes }: Survey,
  fps: number,
  onProgress?: CheckedOptions['onProgress'],
): Promise<Choice[]> {
  const hasNumbers = variables.some(
    ({ levels }) => new Set(levels.map((level) => level.case)).size < levels.length,
  );
  const clips = new Map<string, RecordedClip>();
  const choices: Choice[] = [];
  let bytes = 0;
  for (const take of takes) {
    if (takes.length > 1)
      onProgress?.({ task: `${takes.length} combinations`, done: choices.length / takes.length });
    // It follows another clip, its intro, or on a refresh itself.
    const takesOver = variables.length > 0 || Boolean(take.plan.intro) || take.plan.stretch.duration === 0;
    const easesIntoBreath = breathes && takesOver;
    const recorded = await naming(
      take,
      recordClip(take.source, take.plan, { fps, hasNumbers, easesIntoBreath }),
    );
    const clip = clips.get(recorded.digest) ?? recorded;
    if (clip === recorded) bytes += sizeOf([...clip.lead, ...clip.join]);
    if (bytes > MOST_BYTES && takes.length > 1) throw tooLarge();
    clips.set(clip.digest, clip);
    choices.push({ ...take, clip });
  }
  return choices;
}

/** The same at another frame rate. Only one take of each clip that moves has to be played for that. */
export async function recordAgain(
  choices: readonly Choice[],
  survey: Survey,
  fps: number,
): Promise<Choice[]> {
  const moving = choices.filter(({ clip }) => clip.intro !== undefined || clip.pass.length > 0);
  const takes = [...new Map(moving.map((choice) => [choice.clip, choice])).values()];
  const again = await recordTakes(takes, survey, fps);
  const clips = new Map(takes.map(({ clip }, index) => [clip, again[index].clip]));
  return choices.map((choice) => ({ ...choice, clip: clips.get(choice.clip) ?? choice.clip }));
}

/** Has an error say which values it came with. */
async function naming<T>({ values }: Combination, work: Promise<T>): Promise<T> {
  const settings = Object.entries(values).map(([name, value]) => `${name}=${String(value)}`);
  try {
    return await work;
  } catch (error) {
    throw locate(error, settings.length > 0 ? `With ${settings.join(', ')}` : undefined);
  }
}
