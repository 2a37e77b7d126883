import type { Subscription } from 'rxjs';
import { type Pending, after, attempt } from '../base/pending.js';
import { NUDGE, TIME_EPSILON } from '../base/time.js';
import type { Delivery } from '../display/sending/dispatcher.js';
import type { FrameRequest } from '../timeline/effect/scene-context.js';
import { AheadPolicy } from './ahead-policy.js';
import type { FramePipeline } from './frame-pipeline.js';
import { FrameQueue } from './frame-queue.js';
import { type Due, nextFrame } from './next-frame.js';
import { Pacer } from './pacer.js';
import type { DrawnFrame, SentFrame } from './stats.js';

export interface LoopSettings {
  readonly fps: number;
  /** How far ahead frames may be drawn, in ms. */
  readonly lookahead: number;
  /** The player's time at which to end. */
  endTime(): number;
  /** Whether someone wants to know of each frame as soon as it is out. Otherwise, frames are reported in batches. */
  isWatched(): boolean;
  onFrame(frame: SentFrame): void;
  /** Called after each frame with the scheduler's time of the next. */
  onScheduled(at: number): void;
  onEnd(): void;
  onFailure(error: unknown): void;
}

/** Drawing ahead gives the event loop back after this many ms. */
const TIME_SLICE = 1.5;

/**
 * Decides when frames are drawn. Where it can, it draws them ahead in batches, and the buses send each at its time.
 * Any other frame is drawn when it is due and the last is done, for the time that it then is. Either way, a slow bus
 * drops frames, and a still picture needs none. Times are the scheduler's, in ms.
 */
export class FrameLoop {
  /** The frames under way, on a real bus. */
  inFlight: Pending = undefined;
  private readonly pacer: Pacer;
  private readonly queue: FrameQueue;
  private readonly policy: AheadPolicy;
  private timer: Subscription | undefined;
  private framesUnderWay = 0;
  /** The time that the last frame was drawn for. */
  private drawnAt = -Infinity;
  /** The frame after the last one that was drawn ahead. It is worked out at once, while the clock is at that frame. */
  private foreseen: Due | undefined;
  private readonly unreported: SentFrame[] = [];
  private isStopped = false;

  constructor(
    private readonly pipeline: FramePipeline,
    private readonly settings: LoopSettings,
  ) {
    this.pacer = new Pacer(settings.fps);
    this.queue = new FrameQueue(settings.lookahead);
    this.policy = new AheadPolicy(settings.lookahead);
  }

  /**
   * Cancels the frames that wait, and asks for a new one. Many requests make one frame. A `prompt` one does not wait
   * for the beat, so that hosts that are told at the same moment show at the same moment.
   */
  requestFrame(request: FrameRequest): void {
    const { pacer } = this;
    const isScheduled = request === 'paced' && pacer.request !== undefined && this.timer !== undefined;
    if (pacer.request !== 'prompt') pacer.request = request;
    this.interrupt();
    if (this.isIdle && !isScheduled) this.scheduleNext();
  }

  /** For a new listener: reports the frames that have gone out, and sets the timer anew to report the next promptly. */
  catchUp(): void {
    this.collect();
    if (this.isIdle && this.queue.first) this.serveQueueSoon();
  }

  stop(): void {
    this.isStopped = true;
    this.timer?.unsubscribe();
    this.interrupt();
  }

  private get now(): number {
    return this.pipeline.wall.scheduler.now();
  }

  private get isIdle(): boolean {
    return !this.isStopped && this.framesUnderWay === 0;
  }

  /** The next frame to draw, with the time at which the buses can take it. */
  private next(now: number): Due & { readonly at: number } {
    const { pipeline, pacer, queue } = this;
    const { due, cause, isStill } = this.foreseen ?? nextFrame(pipeline, pacer, this.settings.endTime(), now);
    return { due, cause, isStill, at: Math.max(due, pipeline.wall.dispatcher.freeAt, queue.freeAt, now) };
  }

  /** Sets the timer, and returns the time of the next frame to draw. */
  private scheduleNext(): number {
    const { now, queue } = this;
    const next = this.next(now);
    const drawsAhead = this.mayDrawAhead(next, now);
    if (!drawsAhead && !queue.first) this.setTimer(next.at, () => this.drawNow(next));
    else {
      const collectAt = queue.collectAt(now, this.settings.isWatched());
      // A frame that cannot be drawn ahead has to wait until the queue is empty.
      const drawAt = drawsAhead
        ? queue.refillAt(next.at, now)
        : next.at > now
          ? next.at
          : queue.collectAt(now, true);
      this.setTimer(Math.min(drawAt, collectAt), () => this.serveQueue());
    }
    return next.at;
  }

  private setTimer(at: number, action: () => void): void {
    const { scheduler, layout } = this.pipeline.wall;
    const run = (): void => {
      this.timer = undefined;
      void attempt(action, (error) => this.settings.onFailure(error));
    };
    this.timer?.unsubscribe();
    // A real clock sleeps for ever, which keeps the process alive; a virtual one would run to infinity.
    const sleeps = at < Infinity || layout.settings.scheduler === undefined;
    this.timer = sleeps ? scheduler.schedule(run, Math.max(0, at - this.now)) : undefined;
  }

  private drawNow(next: Due & { readonly at: number }): void {
    const { due, cause, at } = next;
    const { pipeline, pacer, settings } = this;
    const { wall, screen, clock, handoff } = pipeline;
    // Skip this frame: `Wall.change` requests one when it finishes.
    if (wall.isChanging) return;
    const now = Math.max(at, this.now, this.drawnAt);
    const endTime = settings.endTime();
    const time = Math.min(clock.timeAt(now), endTime);
    // An alarm that is due goes first, or the frame would show the next loop of a turn that is over.
    if (time + NUDGE >= clock.nextAlarm && !clock.isPaused)
      return this.setTimer(Math.max(now, clock.whenIs(clock.nextAlarm)) + TIME_EPSILON, () =>
        this.drawNow(next),
      );
    // If `duration` cuts the scene off, draw no further frame. At the scene's own end, draw its last picture.
    const isCutOff = time + NUDGE >= endTime && endTime + NUDGE < screen.duration;
    if (isCutOff && !pacer.isFirst) return settings.onEnd();

    const isRequested = pacer.request !== undefined && !pacer.isFirst;
    const isChore = cause === 'chore' && pacer.request === undefined;
    const dropped = pacer.beat(due, now, cause === 'picture');
    const sceneTime = time - screen.sceneOrigin;
    this.drawnAt = now;
    this.foreseen = undefined;
    this.policy.noteFrame();
    this.reportWhenOut(
      time + NUDGE,
      () => pipeline.send(now, isRequested),
      () => ({ at: now, time: sceneTime, isChore, dropped, breaths: handoff.statuses }),
    );
  }

  private mayDrawAhead({ at, isStill }: Due & { readonly at: number }, now: number): boolean {
    const { wall, clock } = this.pipeline;
    return (
      this.policy.allows(now) &&
      this.isIdle &&
      this.pacer.request === undefined &&
      !isStill &&
      !clock.isPaused &&
      clock.timeAt(at) + NUDGE < Math.min(this.settings.endTime(), clock.nextAlarm) &&
      wall.canQueue
    );
  }

  /** Reports the frames that have gone out, and draws more. */
  private serveQueue(): void {
    const { queue } = this;
    if (queue.hasProblem(this.now)) this.interrupt();
    else this.collect();
    const sliceEnd = this.now + TIME_SLICE;
    while (this.drawAhead()) if (this.now > sliceEnd) return this.serveQueueSoon();
    if (this.isIdle) this.scheduleNext();
  }

  private serveQueueSoon(): void {
    this.setTimer(this.now, () => this.serveQueue());
  }

  /** Draws the next frame and queues it, if that can be done yet. Returns whether it was. */
  private drawAhead(): boolean {
    const { pipeline, pacer, queue, now, drawnAt } = this;
    const { clock, screen, handoff } = pipeline;
    const next = this.next(now);
    const { due, cause, at } = next;
    if (queue.isFull || at > now + queue.lookahead || !this.mayDrawAhead(next, now)) return false;
    const wasLastAhead = this.foreseen !== undefined;
    const undoBeat = pacer.save();
    const { nextDecision } = handoff;
    this.foreseen = next;
    return clock.drawAhead(at, () => {
      const ahead = pipeline.queue(at, () => this.onWriteFailure());
      if (!ahead) {
        this.policy.noteRefusal(now, wasLastAhead);
        return false;
      }
      const dropped = pacer.beat(due, at, cause === 'picture');
      const time = clock.timeAt(at) - screen.sceneOrigin;
      queue.add({
        frame: ahead.frame,
        picture: ahead.picture,
        drawn: { at, time, isChore: cause === 'chore', dropped, breaths: handoff.statuses },
        frameTime: clock.frameTime,
        queuedAt: this.now,
        undo: () => {
          undoBeat();
          handoff.nextDecision = nextDecision;
          this.drawnAt = drawnAt;
        },
      });
      this.drawnAt = at;
      this.foreseen = nextFrame(pipeline, pacer, this.settings.endTime(), at);
      // A listener of warnings may have given a command meanwhile.
      if (pacer.request) this.foreseen = undefined;
      return true;
    });
  }

  private onWriteFailure(): void {
    this.queue.hasFailure = true;
    if (!this.isStopped) this.serveQueueSoon();
  }

  /** Cancels the queued frames that have not begun, and reports the others once they are out. */
  private interrupt(): void {
    const { now } = this;
    this.policy.noteEvent(now);
    // A listener of errors may give a command in the middle of a frame that is drawn ahead.
    this.pipeline.clock.deferIfAhead();
    if (this.queue.cancel(now) === 'torn') this.pacer.request ??= 'paced';
    this.foreseen = undefined;
    this.collect();
  }

  private collect(): void {
    const { queue, pipeline } = this;
    for (let entry = queue.take(this.now); entry; entry = queue.take(this.now)) {
      const { frameTime, drawn } = entry;
      this.reportWhenOut(frameTime, pipeline.collect.bind(pipeline, entry), () => drawn);
    }
  }

  /** Sends a frame or collects it, and reports it once it is out. */
  private reportWhenOut(frameTime: number, send: () => Pending<Delivery>, drawn: () => DrawnFrame): void {
    this.framesUnderWay++;
    this.pipeline.clock.shownTime = frameTime;
    this.inFlight = attempt(
      () => after(send(), (delivery) => this.finish(Object.assign(drawn(), { delivery }))),
      (error) => this.settings.onFailure(error),
    );
  }

  /** Reports frames in their order, also if a listener's command makes more of them finish. */
  private finish(frame: SentFrame): void {
    const { unreported } = this;
    if (unreported.push(frame) > 1) return;
    for (; unreported.length > 0; unreported.shift()) this.report(unreported[0]);
  }

  private report(frame: SentFrame): void {
    const { settings, queue } = this;
    const { wall, clock } = this.pipeline;
    // Listeners run while the frame still counts as under way, so that their frame requests schedule nothing yet.
    settings.onFrame(frame);
    this.framesUnderWay--;
    if (this.isStopped) return;
    if (queue.first || this.framesUnderWay > 0) settings.onScheduled(queue.first?.frame.at ?? this.now);
    else if (clock.frameTime >= settings.endTime() && !wall.sender.isBehind) settings.onEnd();
    else settings.onScheduled(this.scheduleNext());
  }
}
