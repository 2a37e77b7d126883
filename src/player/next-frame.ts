import { NUDGE } from '../base/time.js';
import type { FramePipeline } from './frame-pipeline.js';
import type { Pacer } from './pacer.js';

/** When the next frame is due on the scheduler's clock, and for what. */
export interface Due {
  readonly due: number;
  /** `picture`: it changes, within the frame rate. `deadline`: a breath or the end. `chore`: a refresh or a retry. */
  readonly cause: 'picture' | 'deadline' | 'chore';
  /** Whether the picture will never change by itself. */
  readonly isStill: boolean;
}

/** Works out the frame that follows the one for the clock's `frameTime`. `endTime` is the player's. */
export function nextFrame(pipeline: FramePipeline, pacer: Pacer, endTime: number, now: number): Due {
  const { wall, clock, handoff } = pipeline;
  const changeAt = nextChangeAt(pipeline, pacer.request !== undefined, now);
  const pictureAt = Math.max(changeAt, pacer.nextBeat);
  // These cannot wait for the frame rate: a breath must start on its phase boundary.
  const deadline = Math.min(
    handoff.isDisrupted ? now : clock.whenIs(handoff.nextDecision),
    clock.frameTime < endTime || !wall.sender.isBehind ? clock.whenIs(endTime) : Infinity,
  );
  const chore = wall.asleep ? Infinity : wall.dispatcher.nextChore;
  // A refresh can go out with a picture that is already waiting for its frame. A retry does not wait.
  const canWait = chore < pictureAt && changeAt <= chore && !wall.tiles.some(({ health }) => health.isFaulty);
  const due = Math.min(pictureAt, deadline, canWait ? Infinity : chore);
  const cause = pictureAt <= due + NUDGE ? 'picture' : deadline <= due + NUDGE ? 'deadline' : 'chore';
  return { due, cause, isStill: changeAt === Infinity };
}

/** When the picture next needs a frame, whatever the frame rate. */
function nextChangeAt({ wall, screen, clock }: FramePipeline, isRequested: boolean, now: number): number {
  if (wall.asleep && !isRequested) return Infinity;
  if (wall.sender.isBehind) return -Infinity;
  const change = screen.nextChange(clock.frameTime);
  if (change <= clock.frameTime && !clock.isPaused) return -Infinity;
  return Math.min(clock.whenIs(change), wall.sender.quantiser.nextFrameAt, isRequested ? now : Infinity);
}
