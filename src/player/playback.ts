import { InputError } from '../base/errors.js';
import { BehaviorSubject, type Observable, Subject, Subscription } from '../base/rxjs.js';
import { findName, quote, suggest } from '../base/words.js';
import type { Display } from '../display/display.js';
import type { Delivery } from '../display/sending/dispatcher.js';
import { describeTile } from '../display/tile-layout.js';
import { Wall } from '../display/wall.js';
import { wholeOf } from '../graphics/geometry.js';
import { type Values, checkFields } from '../options/fields.js';
import { number, time } from '../options/numbers.js';
import { type Effect, checkEffect } from '../timeline/effect/effect.js';
import { LayerError } from '../timeline/effect/layer-error.js';
import { LiveValues } from '../timeline/live/live-values.js';
import { type Transition, transition } from '../timeline/groups/transition.js';
import { Clock } from './clock.js';
import { Cues, type LabelCue } from './cues.js';
import { DarknessWatch } from './darkness.js';
import { FrameLoop, type LoopSettings, type SentFrame } from './frame-loop.js';
import { FramePipeline } from './frame-pipeline.js';
import type { PlayerContext } from './load-scene.js';
import { mappedRingWatch } from './mapped-ring-watch.js';
import type { FrameRequest } from './pacer.js';
import { type AddedLayer, type PlayOptions, type Player, playFields } from './player.js';
import { SceneLoader } from './scene-loader.js';
import { Screen } from './screen.js';
import { type FrameInfo, Meter, type Totals } from './stats.js';
import { SwapOrder } from './swap-order.js';
import { Troubles } from './troubles.js';

/** What the command line needs beyond `PlayOptions`. */
export interface PlaybackExtras {
  /** Ends on time to the millisecond, even if a slow chip would still be breathing. */
  readonly endsOnTime?: boolean;
  /** How long to play a scene that has no end, unless `duration` says. */
  readonly endlessDuration?: number;
  /** Time can stand still, so a frame is held back until what it lacks has loaded; and nothing listens outside. */
  readonly isVirtual?: boolean;
  /** Holds a frame back while other work has to go first. */
  readonly mayDraw?: LoopSettings['mayDraw'];
}

/** What runs while a player has a display. */
interface Lease {
  readonly pipeline: FramePipeline;
  readonly loop: FrameLoop;
  readonly subscription: Subscription;
  /** The player's time at which it ends. */
  endTime(): number;
}

/** A `Player`, with what the sign and the command line need besides. It does nothing until `start`. */
export class Playback implements Player {
  readonly troubles = new Troubles();
  readonly errors$ = this.troubles.errors$;
  readonly warnings$ = this.troubles.warnings$;
  private readonly meter = new Meter();
  readonly stats$ = this.meter.stats$;
  readonly frames$ = new Subject<FrameInfo>();
  /** What each frame put on the buses, just before `frames$` tells of it. */
  readonly deliveries$ = new Subject<Delivery>();
  /** The display, and each that takes its place, before it is started. */
  readonly wall$: BehaviorSubject<Wall>;
  readonly cues$: Observable<LabelCue>;
  readonly finished: Promise<void>;
  readonly values: LiveValues;
  readonly clock: Clock;
  readonly screen = new Screen(() => wholeOf(this.wall));
  readonly loader: SceneLoader;
  /** What effects are loading ahead. */
  readonly loads = new Set<Promise<unknown>>();
  paused = false;
  speed = 1;
  protected readonly options: Values<typeof playFields>;
  private readonly subscription = new Subscription();
  private readonly cues: Cues;
  private readonly swaps = new SwapOrder();
  private readonly begun: Promise<void>;
  private begin!: (loading: Promise<void>) => void;
  private settle!: { resolve: () => void; reject: (error: unknown) => void };
  private lease: Lease | undefined;
  private startFrom: number | string = 0;
  private layersAdded = 0;
  private stopping: Promise<void> | undefined;

  constructor(
    wall: Wall,
    options: PlayOptions = {},
    private readonly extras: PlaybackExtras = {},
  ) {
    this.options = checkFields(playFields, options, 'play');
    wall.refuseIfClosed();
    this.wall$ = new BehaviorSubject(wall);
    this.values = this.options.values ?? new LiveValues();
    this.clock = new Clock(wall.scheduler);
    this.cues = new Cues(this.screen, this.clock, () => this.lease?.endTime() ?? -Infinity);
    this.cues$ = this.cues.cues$;
    this.loader = new SceneLoader(this.sceneContext(), this.subscription, () => this.wall);
    this.finished = new Promise((resolve, reject) => (this.settle = { resolve, reject }));
    this.begun = new Promise((resolve) => (this.begin = resolve));
    this.begun.catch((error: unknown) => this.fail(error));
  }

  get wall(): Wall {
    return this.wall$.value;
  }

  get ready(): Promise<void> {
    // Whoever asks for this hears of a failed load here, and need not handle `finished` for it as well.
    this.begun.catch(() => this.finished.catch(() => undefined));
    return this.begun;
  }

  get time(): number {
    return this.screen.scene ? Math.min(this.clock.time - this.screen.sceneOrigin, this.duration) : 0;
  }

  get duration(): number {
    return this.screen.scene?.node.duration ?? Infinity;
  }

  get totals(): Totals {
    return this.meter.totals;
  }

  get isStopped(): boolean {
    return this.subscription.closed;
  }

  /** Whether the last frame needs no other after it, ever: a still, or breaths that the chips keep up. */
  get isAtRest(): boolean {
    const { screen, clock, lease, wall } = this;
    const next = Math.min(screen.nextChange(clock.frameTime), lease?.pipeline.handoff.nextDecision ?? 0);
    return Math.min(next, wall.quantiser.nextFrameAt) === Infinity;
  }

  /** Loads the first scene, and plays it. */
  start(scene: Effect): this {
    this.begin(this.playFirst(checkEffect(scene, 'play')));
    return this;
  }

  pause(): void {
    this.paused = true;
    this.setRate();
  }

  resume(): void {
    this.paused = false;
    this.setRate();
  }

  setSpeed(speed: number): void {
    this.speed = number({ above: 0 }).check(speed, 'speed');
    this.setRate();
  }

  seek(to: number | string): void {
    if (typeof to !== 'string') time().check(to, 'The time to seek to');
    if (this.swaps.isLoading) this.swaps.afterSwaps(() => this.seekOrReport(to));
    else if (this.screen.scene) this.seekNow(to);
    else this.startFrom = to;
  }

  /** Seeks in the scene that plays now, whatever is about to take its place. */
  seekNow(to: number | string): void {
    const { labels, duration } = this.screen.scene?.node ?? this.screen;
    const names = [...labels.keys()];
    const target = typeof to === 'string' ? labels.get(findName(to, names) ?? to) : to;
    if (target === undefined)
      throw new InputError(`The scene has no label or layer ${quote(to)}. ${suggest(String(to), names)}`);
    this.cues.catchUp();
    const now = this.clock.time;
    this.screen.seek(Math.min(target, duration), now);
    this.cues.skipTo(now);
    this.redrawAfterJump();
  }

  async swap(scene: Effect, how?: Transition): Promise<void> {
    const checked = transition.optional().check(how, 'transition');
    const loading = this.loader.load(checkEffect(scene, 'swap'), { loop: this.options.loop });
    await this.swaps.swap(this.onceBegun(loading), (loaded, isWanted) => {
      this.cues.catchUp();
      if (isWanted && !this.isStopped) this.screen.swap(loaded, this.clock.time, checked);
      loaded.release();
      if (isWanted) this.redrawAfterJump();
    });
  }

  add(effect: Effect): AddedLayer {
    checkEffect(effect, 'add');
    this.layersAdded++;
    const rank = this.layersAdded;
    const subscription = new Subscription(() => this.redraw());
    const ready = this.onceBegun(this.loader.load(effect, { subscription })).then((loaded) => {
      this.screen.add(loaded, this.clock.time, rank);
      this.redraw();
    });
    ready.catch((error: unknown) => this.troubles.report(new LayerError(effect.name ?? 'layer', error)));
    const finished = new Promise<void>((resolve) => subscription.add(() => resolve()));
    return { ready, finished, remove: () => subscription.unsubscribe() };
  }

  /** Asks for a frame, because something has changed that the scene could not foresee. */
  redraw(request: FrameRequest = 'paced'): void {
    const { lease } = this;
    if (!lease || lease.pipeline.willRedraw) return;
    lease.pipeline.handoff.invalidate();
    this.meter.noteRequest(this.wall.scheduler.now());
    lease.loop.requestFrame(request);
  }

  stop(): Promise<void> {
    this.stopping ??= this.windDown().then(this.settle.resolve);
    return this.stopping;
  }

  fail(error: unknown): void {
    this.stopping ??= this.windDown().then(() => this.settle.reject(error));
  }

  /** Runs or unsubscribes the moment that playback stops, before the scheduler's time moves on. */
  onStop(action: (() => void) | Subscription): void {
    this.subscription.add(action);
  }

  /** Waits for what is being loaded ahead, and for the frame that is held back for it. */
  async finishLoads(): Promise<void> {
    await Promise.all(this.loads);
    await this.lease?.loop.inFlight;
  }

  /** Starts to send frames to the display, which has been started. */
  protected takeDisplay(): void {
    const { wall, screen, clock, troubles, meter, options, extras } = this;
    if (this.isStopped) return;
    wall.refuseIfClosed();
    const darkness = new DarknessWatch(screen, wall.quantiser, (warning) => troubles.warn(warning));
    const checkRing = mappedRingWatch(wall.layout.tiles, (warning) => troubles.warn(warning));
    const pipeline = new FramePipeline(wall, screen, clock, {
      fps: options.fps,
      loading: () => (extras.isVirtual && this.loads.size > 0 ? Promise.all(this.loads) : undefined),
      onPicture(picture) {
        checkRing?.(picture);
        // Darkness at a brightness of 0 is meant.
        if (wall.brightness > 0) darkness.check(picture, clock.frameTime);
      },
    });
    const stopAt =
      options.duration ?? (this.duration === Infinity ? extras.endlessDuration : undefined) ?? Infinity;
    const sceneEnd = (): number =>
      Math.max(screen.duration, extras.endsOnTime ? 0 : pipeline.handoff.busyUntil);
    const endTime = (): number => (options.stayOpen ? stopAt : Math.min(stopAt, sceneEnd()));
    const loop = new FrameLoop(pipeline, {
      fps: options.fps,
      endTime,
      mayDraw: extras.mayDraw ?? (() => true),
      onFrame: (frame) => this.announce(frame),
      onScheduled: (at) => meter.publishIfDue(at, pipeline.handoff.statuses),
      onEnd: () => {
        this.cues.catchUp();
        void this.stop();
      },
      onFailure: (error) => this.fail(error),
    });
    const subscription = wall
      .lease()
      .subscribe({ next: () => this.redraw(), complete: () => void this.stop() });
    const outages = wall.dispatcher.outages$.subscribe(({ tile, error }) =>
      error ? troubles.begin(tile, error) : troubles.end(tile, `${describeTile(tile)} is back.`),
    );
    const warnings = wall.warnings.news$.subscribe((warning) => troubles.warn(warning));
    this.lease = { pipeline, loop, endTime, subscription: new Subscription() };
    for (const each of [subscription, outages, warnings]) this.lease.subscription.add(each);
    this.setRate();
    this.redraw();
  }

  /** Sends no more frames, and settles when the last is out. */
  protected async leaveDisplay(): Promise<void> {
    const { lease } = this;
    this.lease = undefined;
    lease?.loop.stop();
    lease?.subscription.unsubscribe();
    await lease?.loop.inFlight;
  }

  private async playFirst(scene: Effect): Promise<void> {
    // Lets the caller subscribe before a live value can fail.
    await Promise.resolve();
    const loaded = await this.loader.load(scene, { loop: this.options.loop });
    if (this.isStopped) return;
    this.wall.refuseIfClosed();
    await this.wall.start();
    this.screen.swap(loaded, 0);
    loaded.release();
    this.seekNow(this.startFrom);
    this.takeDisplay();
  }

  private async onceBegun<T>(loading: Promise<T>): Promise<T> {
    const loaded = await loading;
    await this.begun;
    return loaded;
  }

  private sceneContext(): PlayerContext {
    const { troubles } = this;
    return {
      values: this.values,
      clock: this.clock,
      isVirtual: this.extras.isVirtual,
      isOnChip: (breath) => this.lease?.pipeline.handoff.drives(breath) ?? false,
      onBreathRestart: () => this.lease?.pipeline.handoff.takeBack(),
      onProgress: this.options.onProgress,
      onLoadAhead: (work) => this.redrawAfter(work),
      onLiveValue: () => this.redraw(),
      onLivePicture: () => this.redraw('prompt'),
      onWarning: (message) => troubles.warn(message),
      onError: (error) => troubles.report(error),
      onFault: (source, news) =>
        news instanceof LayerError ? troubles.begin(source, news) : troubles.end(source, news),
    };
  }

  private announce(frame: SentFrame): void {
    const info = this.meter.add(frame);
    if (this.deliveries$.observed) this.deliveries$.next(frame.delivery);
    this.frames$.next(info);
    this.cues.afterFrame();
  }

  /** For a seek that had to wait, and so has no caller left to throw at. */
  private seekOrReport(to: number | string): void {
    try {
      this.seekNow(to);
    } catch (error) {
      this.troubles.report(new LayerError('scene', error));
    }
  }

  private setRate(): void {
    const rate = this.paused ? 0 : this.speed;
    if (!this.lease || this.clock.rate === rate) return;
    this.cues.catchUp();
    this.clock.setRate(rate);
    this.redrawAfterJump();
  }

  /** Time has jumped or changed its pace, so no breath on a chip is in step any more. */
  private redrawAfterJump(): void {
    this.lease?.pipeline.handoff.takeBack();
    this.redraw();
  }

  private redrawAfter(work: Promise<unknown>): void {
    const settled = (): void => {
      this.loads.delete(followed);
      this.redraw();
    };
    const followed = work.then(settled, settled);
    this.loads.add(followed);
  }

  private async windDown(): Promise<void> {
    const leaving = this.leaveDisplay();
    this.cues.close();
    try {
      this.subscription.unsubscribe();
    } catch (error) {
      this.troubles.report(new LayerError('scene', error));
    }
    this.troubles.isQuiet = true;
    await leaving;
    for (const subject of [this.frames$, this.stats$, this.deliveries$, this.wall$]) subject.complete();
    this.troubles.close();
  }
}

/**
 * Loads a scene and plays it. Whatever was playing on the display stops once the scene is loaded.
 *
 * @example
 * const display = await openDisplay();
 * const player = play(plasma(), display);
 * await player.swap(layer(fire(), { duration: 50 }), 'crossfade');
 * await player.finished;
 * await display.close();
 */
export function play(scene: Effect, display: Display, options?: PlayOptions): Player {
  if (display instanceof Wall) return new Playback(display, options).start(scene);
  const fix = display instanceof Promise ? 'Await openDisplay first.' : 'Get one from openDisplay.';
  throw new InputError(`play takes a scene and then a display, not ${quote(display)}. ${fix}`);
}
