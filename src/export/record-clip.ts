import { createHash } from 'node:crypto';
import type { PassPlan } from './plan-passes.js';
import { type Pass, type Recorder, recordPass } from './record-pass.js';
import type { Source } from './source.js';
import { STEP, type Steps, littleEndian, splitLength, waitSteps } from './steps.js';

/** What one combination of values shows. */
export interface RecordedClip {
  /** Those before its join, and those from there on. */
  readonly lead: Steps;
  readonly join: Steps;
  /** The same for equal clips. */
  readonly digest: string;
  readonly intro: Pass | undefined;
  readonly pass: Pass;
  readonly passes: number;
}

/** `hasNumbers` says that a new number may take over from it, and has to wait for the end of a pass. */
export async function recordClip(
  source: Source,
  plan: PassPlan,
  recorder: Recorder & { readonly hasNumbers: boolean },
): Promise<RecordedClip> {
  const intro = plan.intro ? await recordPass(source, { duration: plan.intro }, recorder) : undefined;
  const pass = await recordPass(source, plan.stretch, recorder);
  const passes = pass.length < 1 ? 1 : plan.passes;
  const once = intro?.steps ?? [];
  const loop = (body: Steps, length: number): Steps => {
    const { whole, fraction } = splitLength(length);
    const head = [STEP.pass, ...littleEndian(whole, 4), ...(recorder.hasNumbers ? [STEP.join] : [])];
    return [Uint8Array.from(head), ...body, Uint8Array.of(STEP.loop, fraction)];
  };
  const end = Uint8Array.of(STEP.end);
  const clipOf = (lead: Steps, join: Steps): RecordedClip => {
    const hash = createHash('sha256');
    for (const piece of [...lead, end, ...join]) hash.update(piece);
    return { lead, join, digest: hash.digest('hex'), intro, pass, passes };
  };

  if (passes === Infinity) return clipOf(once, loop(pass.steps, pass.length));
  if (pass.length > 0) {
    const played = passes > 1 ? loop(pass.steps, pass.length) : pass.steps;
    // Its join serves only ledloom_refresh.
    return clipOf([...once, ...played, ...pass.closing, end], [...pass.last, end]);
  }
  // A new number restarts a breath, so the player counts its cycles, to do that between two.
  const { breathPeriod } = plan;
  const after =
    breathPeriod && recorder.hasNumbers
      ? loop([waitSteps(splitLength(breathPeriod).whole)], breathPeriod)
      : [end];
  return clipOf(once, [...pass.steps, ...after]);
}
