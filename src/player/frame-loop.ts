import type { Subscription } from 'rxjs';
import { type Pending, after, attempt } from '../base/pending.js';
import type { Delivery } from '../display/sending/dispatcher.js';
import type { Levels } from '../display/shading/levels.js';
import type { Wall } from '../display/wall.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import { Handoff } from '../handoff/handoff.js';
import { Clock } from './clock.js';
import { DarknessWatch } from './darkness.js';
import type { RootNode } from './root-node.js';
import { type FrameInfo, Meter, type Stats } from './stats.js';

export interface LoopSettings {
  readonly fps: number;
  /** The player's time at which to stop. */
  readonly stopAt: number;
  readonly stayOpen: boolean;
  /** Whether to end on time, and not wait for a slow chip to finish its breath. */
  readonly endsOnTime: boolean;
  /** What a picture has to wait for, if time can stand still meanwhile. */
  loading(): Promise<unknown> | undefined;
  onFrame(frame: FrameInfo, delivery: Delivery): void;
  onStats(stats: Stats): void;
  onDark(warning: string): void;
  onEnd(): void;
  onFailure(error: unknown): void;
}

/** Sums of times round a hair low, so each frame is drawn this much after its time, safely past the change. */
const NUDGE = 1e-4;
/** A sender at our own rate may have a slightly faster clock, and must not be held back for that. */
const PROMPT_INTERVAL = 0.98;
const STATS_INTERVAL = 250;
/** Timers count whole milliseconds, so a frame this late has not been missed, and the next ones catch up. */
const TIMER_SLACK = 2;
/** An effect that starts a load with every drawing must not hold a frame for ever. */
const MOST_REDRAWS = 4;

/**
 * Draws and sends frames, one at a time. The next is scheduled only when the last is done, and is drawn for the
 * time it then is: a slow bus drops frames, and a still picture schedules none. When a real bus is what holds
 * the next frame up, it is drawn meanwhile, for the moment that the bus will be free, so the wire never idles.
 */
export class FrameLoop {
  readonly clock = new Clock();
  readonly handoff: Handoff;
  /** The frame under way, on a real bus. */
  inFlight: Pending = undefined;
  private readonly picture: Framebuffer;
  private readonly interval: number;
  private readonly darkness = new DarknessWatch();
  private readonly meter = new Meter();
  private timer: Subscription | undefined;
  private state: 'waiting' | 'sending' | 'stopped' = 'waiting';
  private wantsFrame = true;
  private isPrompt = false;
  private willRedraw = false;
  private framesUnderWay = 0;
  private drawnTime = 0;
  // On the scheduler's clock:
  private lastDue = -Infinity;
  private drawnAt = -Infinity;
  private statsAt = -Infinity;
  private lastBreaths = '';

  constructor(
    private readonly wall: Wall,
    private readonly root: RootNode,
    private readonly settings: LoopSettings,
  ) {
    this.picture = new Framebuffer(wall.width, wall.height);
    this.interval = 1000 / settings.fps;
    this.handoff = new Handoff(wall, root, settings.fps);
  }

  /** Asks for a frame as soon as the frame rate allows. Many requests make one frame. */
  requestFrame(): void {
    if (this.willRedraw) return;
    this.handoff.invalidate();
    this.meter.noteRequest(this.wall.scheduler.now());
    const alreadyAsked = this.wantsFrame && this.timer !== undefined;
    this.wantsFrame = true;
    if (this.state === 'waiting' && !alreadyAsked) this.scheduleNext();
  }

  /**
   * The same, but it may come up to a frame early, and the next are put back for it. So hosts that are told at the
   * same moment show at the same moment, wherever each was in its own beat.
   */
  requestPromptFrame(): void {
    this.isPrompt = true;
    this.wantsFrame = false;
    this.requestFrame();
  }

  stop(): void {
    this.state = 'stopped';
    this.timer?.unsubscribe();
  }

  get isAtRest(): boolean {
    return (
      Math.min(this.root.nextChange(this.drawnTime), this.handoff.nextDecision) === Infinity &&
      !this.wall.dithering
    );
  }

  private get endTime(): number {
    const { stopAt, stayOpen, endsOnTime } = this.settings;
    if (stayOpen) return stopAt;
    return Math.min(stopAt, Math.max(this.root.duration, endsOnTime ? 0 : this.handoff.busyUntil));
  }

  /** When the next frame is due, and whether it is the picture, at the frame rate, that asks for it. */
  private nextDue(now: number): { due: number; isPaced: boolean } {
    const { wall, clock, handoff } = this;
    const change = this.root.nextChange(this.drawnTime);
    let changeAt = change <= this.drawnTime && clock.rate > 0 ? -Infinity : clock.whenIs(change);
    if (wall.dithering || wall.isBehind) changeAt = -Infinity;
    if (this.wantsFrame) changeAt = Math.min(changeAt, now);
    if (wall.asleep && !this.wantsFrame) changeAt = Infinity;
    // These cannot wait for the frame rate: a breath must start on its phase boundary.
    const urgentAt = Math.min(
      handoff.isDisrupted ? now : clock.whenIs(handoff.nextDecision),
      this.drawnTime < this.endTime || !wall.isBehind ? clock.whenIs(this.endTime) : Infinity,
      wall.asleep ? Infinity : wall.dispatcher.nextChore,
    );
    const pacedAt = Math.max(changeAt, this.lastDue + (this.isPrompt ? 0 : this.interval));
    return { due: Math.min(pacedAt, urgentAt), isPaced: pacedAt <= urgentAt + NUDGE };
  }

  private scheduleNext(): number {
    const { scheduler, layout, dispatcher } = this.wall;
    const now = scheduler.now();
    const { due, isPaced } = this.nextDue(now);
    const at = Math.max(due, dispatcher.freeAt, now);
    this.timer?.unsubscribe();
    // A real clock sleeps for ever, which keeps the process alive; a virtual one would run to infinity.
    const sleeps = at < Infinity || layout.settings.scheduler === undefined;
    this.timer = sleeps ? scheduler.schedule(() => this.tick(due, at, isPaced), at - now) : undefined;
    return at;
  }

  private drawAhead(): void {
    const { wall } = this;
    if (this.state !== 'sending' || wall.isChanging || !wall.dispatcher.takesAnother) return;
    const now = wall.scheduler.now();
    const { due, isPaced } = this.nextDue(now);
    const at = Math.max(wall.dispatcher.freeAt, now);
    if (isPaced && due <= at && at < this.clock.whenIs(this.endTime)) this.tick(due, at, isPaced);
  }

  private tick(due: number, at: number, isPaced: boolean): void {
    const { wall, clock, root, settings } = this;
    this.timer = undefined;
    // The change asks for a frame when it is over.
    if (wall.isChanging) return;
    const now = (this.drawnAt = Math.max(at, wall.scheduler.now(), this.drawnAt));
    const { endTime } = this;
    const time = Math.min(clock.timeAt(now), endTime);
    const isLast = time + NUDGE >= endTime;
    const isFirst = this.lastDue === -Infinity;
    // Cut off in mid-scene, the picture stays as it was; at its own end, a scene shows where it arrived.
    if (isLast && !isFirst && endTime + NUDGE < root.duration) return settings.onEnd();

    const missed = isFirst || now - due <= TIMER_SLACK ? 0 : Math.floor((now - due) / this.interval);
    if (isPaced) this.meter.dropped += missed;
    if (this.isPrompt) this.lastDue = Math.max(now, this.lastDue + PROMPT_INTERVAL * this.interval);
    else if (isPaced || this.wantsFrame) this.lastDue = missed > 0 || isFirst ? now : due;
    this.state = 'sending';
    this.framesUnderWay++;
    const isRequested = this.wantsFrame && !isFirst;
    this.wantsFrame = this.isPrompt = false;
    this.drawnTime = time + NUDGE;
    const sceneTime = time - (root.current?.origin ?? 0);
    this.inFlight = attempt(
      () => after(this.sendFrame(now, isRequested), (delivery) => this.finishFrame(now, sceneTime, delivery)),
      (error) => settings.onFailure(error),
    );
    this.drawAhead();
  }

  /** A frame's way down. */
  private sendFrame(at: number, isRequested: boolean): Pending<Delivery> {
    return after(this.drawPicture(), () => this.sendPicture(at, isRequested));
  }

  private drawPicture(redraws = 0): Pending {
    const { root, handoff, picture, drawnTime } = this;
    root.retime(drawnTime);
    root.prune(drawnTime);
    picture.clear();
    root.draw(picture, drawnTime, handoff.watch());
    const loading = redraws < MOST_REDRAWS ? this.settings.loading() : undefined;
    this.willRedraw = loading !== undefined;
    return loading?.then(() => this.drawPicture(redraws + 1));
  }

  private sendPicture(at: number, isRequested: boolean): Pending<Delivery> {
    const { wall, root, handoff, picture, drawnTime } = this;
    const levels = wall.levelsOf(picture);
    this.watchForDarkness(levels);
    const breaths = handoff.decide(levels, drawnTime, this.clock.rate);
    // After a live value, another may come at any time.
    const staysFor = (): number => (isRequested ? 0 : this.clock.whenIs(root.nextChange(drawnTime)) - at);
    return wall.send(levels, breaths, { at, fps: this.settings.fps, staysFor });
  }

  private watchForDarkness(levels: Levels): void {
    const { root, drawnTime } = this;
    const scene = root.current;
    // A brightness of 0 is meant.
    if (!scene || root.isCovered || this.wall.brightness === 0) return;
    const isFinal = (): boolean => root.nextChange(drawnTime) >= root.duration;
    const warning = this.darkness.check(scene, drawnTime - scene.origin, levels, isFinal);
    if (warning) this.settings.onDark(warning);
  }

  private finishFrame(began: number, sceneTime: number, delivery: Delivery): void {
    const { wall, settings } = this;
    this.framesUnderWay--;
    const { busTime } = delivery;
    const bytes = delivery.transfers.reduce((total, transfer) => total + transfer.bytes.length, 0);
    const info = { time: sceneTime, transfers: delivery.transfers.length, bytes, busTime };
    this.meter.add(began, info);
    settings.onFrame(info, delivery);
    if (this.state === 'stopped') return;
    if (this.framesUnderWay > 0) {
      this.drawAhead();
      return this.reportStats(began, wall.scheduler.now());
    }
    this.state = 'waiting';
    if (this.drawnTime >= this.endTime && !wall.isBehind) return settings.onEnd();
    this.reportStats(began, this.scheduleNext());
  }

  private reportStats(began: number, scheduledAt: number): void {
    const nextAt = Math.min(scheduledAt, this.meter.likelyRequest(began));
    const breaths = this.handoff.statuses;
    const summary = breaths.length > 0 ? JSON.stringify(breaths) : '';
    if (nextAt - this.statsAt < STATS_INTERVAL && summary === this.lastBreaths) return;
    this.statsAt = began;
    this.lastBreaths = summary;
    this.settings.onStats(this.meter.read(nextAt, breaths));
  }
}
