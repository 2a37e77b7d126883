import type { Subscription } from 'rxjs';
import { type Pending, after, attempt } from '../base/pending.js';
import type { Traffic, Wall } from '../display/wall.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import { Handoff } from '../handoff/handoff.js';
import { Clock } from './clock.js';
import type { RootNode } from './root-node.js';
import { type FrameInfo, Meter, type Stats } from './stats.js';
import { WireForecast } from './wire-forecast.js';

export interface LoopSettings {
  readonly fps: number;
  /** The player's time at which to stop. */
  readonly stopAt: number;
  readonly stayOpen: boolean;
  /** Every frame is drawn, however long the bus would take, and the end is exact. */
  readonly offline: boolean;
  /** How long an emulated frame takes, given its bus time. */
  frameTime(busTime: number): number;
  onFrame(frame: FrameInfo, traffic: Traffic): void;
  onStats(stats: Stats): void;
  onEnd(): void;
  onFailure(error: unknown): void;
}

/** Sums of times round a hair low, so each frame is drawn this much after its time, safely past the change. */
const NUDGE = 1e-4;
const STATS_INTERVAL = 250;
/** Timers count whole milliseconds, so a frame this late has not been missed, and the next ones catch up. */
const TIMER_SLACK = 2;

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
  private readonly frame: Framebuffer;
  private readonly interval: number;
  private readonly meter = new Meter();
  private readonly wire = new WireForecast();
  private timer: Subscription | undefined;
  private state: 'waiting' | 'sending' | 'stopped' = 'waiting';
  private wantsFrame = true;
  private drawnTime = 0;
  // On the scheduler's clock:
  private lastDue = -Infinity;
  private drawnAt = -Infinity;
  private busFreeAt = -Infinity;
  private statsAt = -Infinity;
  private lastBreaths = '';

  constructor(
    private readonly wall: Wall,
    private readonly root: RootNode,
    private readonly settings: LoopSettings,
  ) {
    this.frame = new Framebuffer(wall.width, wall.height);
    this.interval = 1000 / settings.fps;
    this.handoff = new Handoff(wall, root, settings.fps);
  }

  /** Asks for a frame as soon as the frame rate allows. Many requests make one frame. */
  requestFrame(): void {
    this.handoff.invalidate();
    const alreadyAsked = this.wantsFrame && this.timer !== undefined;
    this.wantsFrame = true;
    if (this.state === 'waiting' && !alreadyAsked) this.scheduleNext();
  }

  stop(): void {
    this.state = 'stopped';
    this.timer?.unsubscribe();
  }

  private get endTime(): number {
    const { stopAt, stayOpen, offline } = this.settings;
    if (stayOpen) return stopAt;
    return Math.min(stopAt, Math.max(this.root.duration, offline ? 0 : this.handoff.busyUntil));
  }

  /** When the next frame is due, and whether it is the picture, at the frame rate, that asks for it. */
  private nextDue(now: number): { due: number; isPaced: boolean } {
    const { wall, clock, handoff } = this;
    const change = this.root.nextChange(this.drawnTime);
    let changeAt = change <= this.drawnTime && clock.rate > 0 ? -Infinity : clock.whenIs(change);
    if (wall.dithering) changeAt = -Infinity;
    if (this.wantsFrame) changeAt = Math.min(changeAt, now);
    if (wall.asleep && !this.wantsFrame) changeAt = Infinity;
    // These cannot wait for the frame rate: a breath must start on its phase boundary.
    const urgentAt = Math.min(
      handoff.isUpset ? now : clock.whenIs(handoff.nextDecision),
      clock.whenIs(this.endTime),
      wall.nextChore,
    );
    const pacedAt = Math.max(changeAt, this.lastDue + this.interval);
    return { due: Math.min(pacedAt, urgentAt), isPaced: pacedAt <= urgentAt + NUDGE };
  }

  private scheduleNext(): number {
    const { scheduler, layout } = this.wall;
    const now = scheduler.now();
    const { due, isPaced } = this.nextDue(now);
    const at = Math.max(due, this.busFreeAt, now);
    this.timer?.unsubscribe();
    // A real clock sleeps for ever, which keeps the process alive; a virtual one would run to infinity.
    const sleeps = at < Infinity || layout.settings.scheduler === undefined;
    this.timer = sleeps ? scheduler.schedule(() => this.tick(due, at, isPaced), at - now) : undefined;
    return at;
  }

  private drawAhead(): void {
    const { wall, wire } = this;
    if (this.state !== 'sending' || wire.framesUnderWay !== 1 || !wall.takesAnother) return;
    const now = wall.scheduler.now();
    const { due, isPaced } = this.nextDue(now);
    const at = Math.max(wire.freeAt, now);
    if (isPaced && due <= at && at < this.clock.whenIs(this.endTime)) this.tick(due, at, isPaced);
  }

  private tick(due: number, at: number, isPaced: boolean): void {
    const { wall, clock, root, settings } = this;
    this.timer = undefined;
    const now = (this.drawnAt = Math.max(at, wall.scheduler.now(), this.drawnAt));
    const { endTime } = this;
    const time = Math.min(clock.timeAt(now), endTime);
    const isLast = time + NUDGE >= endTime;
    const isFirst = this.lastDue === -Infinity;
    // Cut off in mid-scene, the picture stays as it was; at its own end, a scene shows where it arrived.
    if (isLast && !isFirst && endTime + NUDGE < root.duration) return settings.onEnd();

    const missed = isFirst || now - due <= TIMER_SLACK ? 0 : Math.floor((now - due) / this.interval);
    if (isPaced) this.meter.dropped += missed;
    if (isPaced || this.wantsFrame) this.lastDue = missed > 0 || isFirst ? now : due;
    this.state = 'sending';
    this.wantsFrame = false;
    this.drawnTime = time + NUDGE;
    const sceneTime = time - (root.current?.origin ?? 0);
    this.inFlight = attempt(
      () => after(this.drawAndSend(), (traffic) => this.finishFrame(now, sceneTime, traffic)),
      (error) => settings.onFailure(error),
    );
    this.drawAhead();
  }

  private drawAndSend(): Pending<Traffic> {
    const { wall, root, handoff, frame, wire, drawnTime } = this;
    const { fps } = this.settings;
    root.prune(drawnTime);
    frame.clear();
    root.draw(frame, drawnTime, handoff.watch());
    const prepare = (): void => handoff.update(drawnTime, this.clock.rate);
    const sending =
      wire.framesUnderWay > 0 ? wall.presentBehind(frame, fps, prepare) : wall.present(frame, fps, prepare);
    if (sending instanceof Promise) wire.begin(wall.scheduler.now(), Math.max(0, ...wall.busTimes.values()));
    return sending;
  }

  private finishFrame(began: number, sceneTime: number, traffic: Traffic): void {
    const { wall, settings, wire } = this;
    if (wire.framesUnderWay > 0) wire.end(wall.scheduler.now());
    let busTime = 0;
    for (const [bus, ms] of traffic.busTimes) {
      busTime = Math.max(busTime, ms);
      // The emulator answers at once, so it is held to the pace that the cost model gives a real bus.
      if (wall.connections.get(bus)?.emulated && !settings.offline) {
        this.busFreeAt = Math.max(this.busFreeAt, began + settings.frameTime(ms));
      }
    }
    const bytes = traffic.transfers.reduce((total, transfer) => total + transfer.bytes.length, 0);
    const info = { time: sceneTime, transfers: traffic.transfers.length, bytes, busTime };
    this.meter.add(began, info);
    settings.onFrame(info, traffic);
    if (this.state === 'stopped') return;
    if (wire.framesUnderWay > 0) {
      this.drawAhead();
      return this.reportStats(began, wall.scheduler.now());
    }
    this.state = 'waiting';
    if (this.drawnTime >= this.endTime) return settings.onEnd();
    this.reportStats(began, this.scheduleNext());
  }

  private reportStats(began: number, nextAt: number): void {
    const breaths = this.handoff.statuses;
    const summary = breaths.length > 0 ? JSON.stringify(breaths) : '';
    if (nextAt - this.statsAt < STATS_INTERVAL && summary === this.lastBreaths) return;
    this.statsAt = began;
    this.lastBreaths = summary;
    this.settings.onStats(this.meter.read(nextAt, breaths));
  }
}
