import type { Subscription } from 'rxjs';
import { type Pending, after, attempt } from '../base/pending.js';
import { NUDGE } from '../base/time.js';
import type { Delivery } from '../display/sending/dispatcher.js';
import type { FrameRequest } from '../timeline/effect/scene-context.js';
import type { FramePipeline } from './frame-pipeline.js';
import { Pacer } from './pacer.js';

/** A frame that has gone out. */
export interface SentFrame {
  /** The scheduler's time that it was drawn for. */
  readonly at: number;
  /** The scene's time. */
  readonly time: number;
  /** Whether it only refreshed or retried some chips, with the picture as it was. */
  readonly isChore: boolean;
  /** How many frames were dropped just before it. */
  readonly dropped: number;
  readonly delivery: Delivery;
}

export interface LoopSettings {
  readonly fps: number;
  /** The player's time at which to end. */
  endTime(): number;
  onFrame(frame: SentFrame): void;
  /** Called after each frame with the scheduler's time of the next. */
  onScheduled(at: number): void;
  onEnd(): void;
  onFailure(error: unknown): void;
}

/** When the next frame is due, and for what. */
interface Due {
  readonly due: number;
  /** `picture`: it changes, within the frame rate. `deadline`: a breath or the end. `chore`: a refresh or a retry. */
  readonly cause: 'picture' | 'deadline' | 'chore';
}

/**
 * Keeps time, and nothing else. The next frame is scheduled only when the last is done, and is drawn for the
 * time it then is: a slow bus drops frames, and a still picture schedules none. When a real bus is what holds
 * the next frame up, it is drawn meanwhile, for the moment that the bus will be free, so the wire never idles.
 */
export class FrameLoop {
  /** The frame under way, on a real bus. */
  inFlight: Pending = undefined;
  private readonly pacer: Pacer;
  private timer: Subscription | undefined;
  private framesUnderWay = 0;
  /** The scheduler's time that the last frame was drawn for. */
  private drawnAt = -Infinity;
  private isStopped = false;

  constructor(
    private readonly pipeline: FramePipeline,
    private readonly settings: LoopSettings,
  ) {
    this.pacer = new Pacer(settings.fps);
  }

  /**
   * Asks for a frame. Many requests make one. A `prompt` one does not wait for the beat, so that hosts that are
   * told at the same moment show at the same moment.
   */
  requestFrame(request: FrameRequest): void {
    const { pacer } = this;
    const isScheduled = request === 'paced' && pacer.request !== undefined && this.timer !== undefined;
    if (pacer.request !== 'prompt') pacer.request = request;
    if (!this.isStopped && this.framesUnderWay === 0 && !isScheduled) this.scheduleNext();
  }

  stop(): void {
    this.isStopped = true;
    this.timer?.unsubscribe();
  }

  /** When the picture next needs a frame, on the scheduler's clock, and whatever the frame rate. */
  private nextChangeAt(now: number): number {
    const { wall, screen, clock } = this.pipeline;
    const isRequested = this.pacer.request !== undefined;
    if (wall.asleep && !isRequested) return Infinity;
    if (wall.sender.isBehind) return -Infinity;
    const change = screen.nextChange(clock.frameTime);
    if (change <= clock.frameTime && !clock.isPaused) return -Infinity;
    return Math.min(clock.whenIs(change), wall.sender.quantiser.nextFrameAt, isRequested ? now : Infinity);
  }

  private nextDue(now: number): Due {
    const { wall, clock, handoff } = this.pipeline;
    const changeAt = this.nextChangeAt(now);
    const pictureAt = Math.max(changeAt, this.pacer.nextBeat);
    const endTime = this.settings.endTime();
    // These cannot wait for the frame rate: a breath must start on its phase boundary.
    const deadline = Math.min(
      handoff.isDisrupted ? now : clock.whenIs(handoff.nextDecision),
      clock.frameTime < endTime || !wall.sender.isBehind ? clock.whenIs(endTime) : Infinity,
    );
    const chore = wall.asleep ? Infinity : wall.dispatcher.nextChore;
    // A refresh can go out with a picture that is already waiting for its frame. A retry does not wait.
    const canWait =
      chore < pictureAt && changeAt <= chore && !wall.tiles.some(({ health }) => health.isFaulty);
    const due = Math.min(pictureAt, deadline, canWait ? Infinity : chore);
    if (pictureAt <= due + NUDGE) return { due, cause: 'picture' };
    return { due, cause: deadline <= due + NUDGE ? 'deadline' : 'chore' };
  }

  private scheduleNext(): number {
    const { scheduler, layout, dispatcher } = this.pipeline.wall;
    const now = scheduler.now();
    const next = this.nextDue(now);
    const at = Math.max(next.due, dispatcher.freeAt, now);
    this.timer?.unsubscribe();
    // A real clock sleeps for ever, which keeps the process alive; a virtual one would run to infinity.
    const sleeps = at < Infinity || layout.settings.scheduler === undefined;
    this.timer = sleeps ? scheduler.schedule(() => this.tick(next, at), at - now) : undefined;
    return at;
  }

  /** Lines the next frame up behind the one under way, if the bus is all that it would wait for. */
  private drawAhead(): void {
    const { wall, clock } = this.pipeline;
    if (this.isStopped || this.framesUnderWay === 0 || wall.isChanging || !wall.dispatcher.takesAnother)
      return;
    const now = wall.scheduler.now();
    const next = this.nextDue(now);
    const at = Math.max(wall.dispatcher.freeAt, now);
    const isDue = next.cause === 'picture' && next.due <= at && at < clock.whenIs(this.settings.endTime());
    if (isDue) this.tick(next, at);
  }

  private tick({ due, cause }: Due, at: number): void {
    const { pipeline, pacer, settings } = this;
    const { wall, screen, clock } = pipeline;
    this.timer = undefined;
    // Skip this tick: `Wall.change` requests a frame when it finishes.
    if (wall.isChanging) return;
    const now = Math.max(at, wall.scheduler.now(), this.drawnAt);
    const endTime = settings.endTime();
    const time = Math.min(clock.timeAt(now), endTime);
    // If `duration` cuts the scene off, draw no further frame. At the scene's own end, draw its last picture.
    const isCutOff = time + NUDGE >= endTime && endTime + NUDGE < screen.duration;
    if (isCutOff && !pacer.isFirst) return settings.onEnd();

    const isRequested = pacer.request !== undefined && !pacer.isFirst;
    const isChore = cause === 'chore' && pacer.request === undefined;
    const dropped = pacer.beat(due, now, cause === 'picture');
    const sceneTime = time - screen.sceneOrigin;
    this.drawnAt = now;
    this.framesUnderWay++;
    clock.frameTime = time + NUDGE;
    this.inFlight = attempt(
      () =>
        after(pipeline.send(now, isRequested), (delivery) =>
          this.finish({ at: now, time: sceneTime, isChore, dropped, delivery }),
        ),
      (error) => settings.onFailure(error),
    );
    this.drawAhead();
  }

  private finish(frame: SentFrame): void {
    const { settings } = this;
    const { wall, clock } = this.pipeline;
    // Listeners run while the frame still counts as under way, so that their frame requests schedule nothing yet.
    settings.onFrame(frame);
    this.framesUnderWay--;
    if (this.isStopped) return;
    if (this.framesUnderWay > 0) {
      this.drawAhead();
      settings.onScheduled(wall.scheduler.now());
    } else if (clock.frameTime >= settings.endTime() && !wall.sender.isBehind) settings.onEnd();
    else settings.onScheduled(this.scheduleNext());
  }
}
