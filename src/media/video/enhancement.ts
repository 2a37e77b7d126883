import type { Framebuffer } from '../../graphics/framebuffer.js';
import {
  type Plan,
  type Task,
  areaOf,
  inDetail,
  isShrunk,
  plainFraming,
  planFor,
  shrink,
  surveyFor,
} from '../enhance/plan.js';
import { ToneCount, applyTone } from '../enhance/tone.js';
import type { Framing } from '../images/fit.js';
import { atOnce, inPieces } from '../steps.js';
import { type Decoder, FfmpegDecoder } from './decoder.js';
import type { VideoFacts } from './inspect.js';
import { ffmpegArguments, keyframeArguments, unpacker } from './recipe.js';

/** What to decode of a video, and what to do with each frame of that. */
export interface Enhancement extends Pick<Plan, 'framing' | 'size'> {
  /** It may paint on the frame. */
  readonly finish: (frame: Framebuffer) => Framebuffer;
}

const SURVEY_SIDE = 96;
/** A clip with no more pixels than this in all its frames is read right through, for so many samples. */
const [SHORT_CLIP, SAMPLES] = [100_000_000, 24];
/** Of a longer one, so many keyframes are looked at. Each takes a start of ffmpeg. */
const KEYFRAMES = 4;

export function unenhanced(task: Task): Enhancement {
  const framing = plainFraming(task);
  return { framing, size: framing, finish: (frame) => frame };
}

/** Decides for a whole video, from some of its frames after `first`. `onStop` is given what ends that early. */
export async function enhancementOf(
  facts: VideoFacts,
  task: Task,
  first: number,
  onStop: (stop: () => void) => void,
): Promise<Enhancement> {
  const plain = plainFraming(task);
  if (plain.isNearest || !isShrunk(plain)) return unenhanced(task);
  const surveyed = inDetail(plain, SURVEY_SIDE, facts);
  const samples = await sample(facts, surveyed, first, onStop);
  if (samples.length === 0) return unenhanced(task);
  const frames = samples.map((bytes) => unpacker(facts, surveyed)(bytes));
  const survey = surveyFor(task, surveyed);
  for (const frame of frames) await inPieces(survey.add(frame));
  // A clip with a single keyframe gives that one each time, which tells nothing of where its subject goes.
  const isOneFrame = !isShort(facts, first) && samples.every((bytes) => bytes.equals(samples[0]));
  const plan = planFor({ ...task, trims: task.trims && !isOneFrame }, survey, true);
  if (plan.way !== 'enhance') return unenhanced(task);

  const levels = new ToneCount(task.box.color ?? true);
  for (const frame of frames) levels.add(await inPieces(shrink(frame, plan, areaOf(plan.framing, surveyed))));
  const tone = levels.tone(plan.hasDarkGround ?? false);
  const finish = (frame: Framebuffer): Framebuffer => {
    const picture = atOnce(shrink(frame, plan));
    applyTone(picture, tone);
    return picture;
  };
  return { framing: plan.framing, size: plan.size, finish };
}

function isShort({ frameCount, stored }: VideoFacts, first: number): boolean {
  return (frameCount - first) * stored.pixels <= SHORT_CLIP;
}

async function sample(
  facts: VideoFacts,
  framing: Framing,
  first: number,
  onStop: (stop: () => void) => void,
): Promise<Buffer[]> {
  const length = facts.frameCount - first;
  const runs = isShort(facts, first)
    ? [ffmpegArguments(facts, framing, first, Math.ceil(length / SAMPLES))]
    : Array.from({ length: KEYFRAMES }, (_, at) =>
        keyframeArguments(facts, framing, first + (length * (at + 0.5)) / KEYFRAMES),
      );
  const samples: Buffer[] = [];
  const running: { decoder?: Decoder; isStopped: boolean } = { isStopped: false };
  onStop(() => {
    running.isStopped = true;
    running.decoder?.stop();
  });
  for (const args of runs) {
    if (running.isStopped) throw new Error('it was stopped while it loaded.');
    const decoder = (running.decoder = new FfmpegDecoder(args, facts, framing));
    try {
      for (let frame = await decoder.read(); frame; frame = await decoder.read()) samples.push(frame);
    } catch (error) {
      // A clip that gives no frame cannot play. Any other fault is for playing to report, if it gets that far.
      if (runs.length === 1 && samples.length === 0) throw error;
      break;
    } finally {
      decoder.stop();
    }
  }
  if (running.isStopped) throw new Error('it was stopped while it loaded.');
  return samples;
}
