import { type HardwareError, InputError } from '../base/errors.js';
import { Subject, Subscription } from '../base/rxjs.js';
import { findName, quote, suggest } from '../base/words.js';
import type { Display } from '../display/display.js';
import type { Delivery } from '../display/sending/dispatcher.js';
import { Wall } from '../display/wall.js';
import { wholeOf } from '../graphics/geometry.js';
import { type Values, checkFields } from '../options/fields.js';
import { number, time } from '../options/numbers.js';
import type { Breath } from '../timeline/breath/breath.js';
import { type Effect, checkEffect } from '../timeline/effect.js';
import { LiveValues } from '../timeline/live/live-values.js';
import type { Node } from '../timeline/node.js';
import { LayerError } from '../timeline/stage.js';
import { type Transition, transition } from '../timeline/transition.js';
import { FrameLoop } from './frame-loop.js';
import { type LoadedScene, loadScene } from './load-scene.js';
import { type AddedLayer, type PlayOptions, type Player, playFields } from './player.js';
import { RootNode } from './root-node.js';
import type { FrameInfo, Stats } from './stats.js';
import { NOTHING_SENT, addFrame } from './totals.js';

/** What the command line needs beyond `PlayOptions`. */
export interface PlaybackExtras {
  /** Ends on time to the millisecond, even if a slow chip would still be breathing. */
  readonly endsOnTime?: boolean;
  /** How long to play a scene that has no end, unless `duration` says. */
  readonly endlessDuration?: number;
  /** Time can stand still, so a frame is held back until what it lacks has loaded; and nothing listens outside. */
  readonly isVirtual?: boolean;
}

/** A `Player`, with what the command line needs besides. */
export class Playback implements Player {
  readonly finished: Promise<void>;
  readonly frames$ = new Subject<FrameInfo>();
  readonly stats$ = new Subject<Stats>();
  readonly errors$ = new Subject<LayerError | HardwareError>();
  readonly warnings$ = new Subject<string>();
  /** What each frame put on the buses, just before `frames$` tells of it. */
  readonly deliveries$ = new Subject<Delivery>();
  readonly values: LiveValues;
  readonly root: RootNode;
  /** What effects are loading ahead. */
  readonly loads = new Set<Promise<unknown>>();
  totals = NOTHING_SENT;
  paused = false;
  speed = 1;
  private readonly begun: Promise<void>;
  private readonly options: Values<typeof playFields>;
  private readonly subscription = new Subscription();
  private loop: FrameLoop | undefined;
  private startFrom: number | string = 0;
  private latestSwap = 0;
  private stopping: Promise<void> | undefined;
  private settle!: { resolve: () => void; reject: (error: unknown) => void };

  constructor(
    scene: Effect,
    readonly wall: Wall,
    options: PlayOptions = {},
    private readonly extras: PlaybackExtras = {},
  ) {
    checkEffect(scene, 'play');
    this.options = checkFields(playFields, options, 'play');
    wall.refuseIfClosed();
    this.values = this.options.values ?? new LiveValues();
    this.root = new RootNode(wholeOf(wall));
    this.finished = new Promise((resolve, reject) => (this.settle = { resolve, reject }));
    this.begun = this.begin(scene);
    this.begun.catch((error: unknown) => this.fail(error));
  }

  get ready(): Promise<void> {
    // Whoever asks for this hears of a failed load here, and need not handle `finished` for it as well.
    this.begun.catch(() => this.finished.catch(() => undefined));
    return this.begun;
  }

  get time(): number {
    const { current } = this.root;
    return current ? Math.min(this.clockTime - current.origin, this.duration) : 0;
  }

  get duration(): number {
    return this.root.current?.node.duration ?? Infinity;
  }

  /** Whether the last frame needs no other after it, ever: a still, or breaths that the chips keep up. */
  get isAtRest(): boolean {
    return this.loop?.isAtRest ?? false;
  }

  pause(): void {
    this.setPace(true, this.speed);
  }

  resume(): void {
    this.setPace(false, this.speed);
  }

  setSpeed(speed: number): void {
    this.setPace(this.paused, number({ above: 0 }).check(speed, 'speed'));
  }

  seek(to: number | string): void {
    if (typeof to !== 'string') time().check(to, 'The time to seek to');
    const { current } = this.root;
    this.startFrom = to;
    if (!current) return;
    const { labels, duration } = current.node;
    const target = typeof to === 'string' ? labels.get(findName(to, [...labels.keys()]) ?? to) : to;
    if (target === undefined) {
      throw new InputError(
        `The scene has no label or layer ${quote(to)}. ${suggest(String(to), [...labels.keys()])}`,
      );
    }
    current.origin = this.clockTime - Math.min(target, duration);
    this.loop?.handoff.takeBack();
    this.redraw();
  }

  async swap(scene: Effect, how?: Transition): Promise<void> {
    const checked = transition.optional().check(how, 'transition');
    const ticket = ++this.latestSwap;
    const loaded = await this.load(checkEffect(scene, 'swap'), this.subscription, this.options.loop);
    await this.begun;
    // Loads finish in any order, and the scene asked for last must win.
    if (ticket !== this.latestSwap || this.stopping) return loaded.subscription.unsubscribe();
    this.root.swap(loaded, this.clockTime, checked);
    this.loop?.handoff.takeBack();
    this.redraw();
  }

  add(effect: Effect): AddedLayer {
    checkEffect(effect, 'add');
    const subscription = new Subscription(() => this.redraw());
    this.subscription.add(subscription);
    const ready = this.load(effect, subscription).then(async (loaded) => {
      await this.begun;
      this.root.add({ ...loaded, subscription }, this.clockTime);
      this.redraw();
    });
    ready.catch((error: unknown) => {
      subscription.unsubscribe();
      this.report(new LayerError(effect.name ?? 'layer', error));
    });
    const finished = new Promise<void>((resolve) => subscription.add(() => resolve()));
    return { ready, finished, remove: () => subscription.unsubscribe() };
  }

  /** Puts a node of the engine's own over the scene, until playback stops. */
  lay(node: Node): void {
    this.root.add({ node, breaths: [], subscription: this.subscription }, this.clockTime);
  }

  redraw(): void {
    this.loop?.requestFrame();
  }

  stop(): Promise<void> {
    return (this.stopping ??= this.windDown().then(this.settle.resolve));
  }

  /** Runs the moment that playback stops, before the scheduler's time moves on. */
  onStop(action: () => void): void {
    this.subscription.add(action);
  }

  /** Waits for what is being loaded ahead, and for the frame that is held back for it. */
  async finishLoads(): Promise<void> {
    await Promise.all(this.loads);
    await this.loop?.inFlight;
  }

  private get clockTime(): number {
    return this.loop?.clock.timeAt(this.wall.scheduler.now()) ?? 0;
  }

  private async begin(scene: Effect): Promise<void> {
    const { wall, options, extras } = this;
    // Lets the caller subscribe before a live value can fail.
    await Promise.resolve();
    const loaded = await this.load(scene, this.subscription, options.loop);
    if (this.stopping) return;
    wall.refuseIfClosed();
    await wall.start();
    if (this.subscription.closed) return;
    wall.refuseIfClosed();
    this.subscription.add(
      wall.lease().subscribe({ next: () => this.redraw(), complete: () => void this.stop() }),
    );
    this.subscription.add(wall.dispatcher.outages$.subscribe(({ error }) => error && this.report(error)));
    this.root.swap(loaded, 0);
    this.seek(this.startFrom);
    const isEndless = loaded.node.duration === Infinity;
    this.loop = new FrameLoop(wall, this.root, {
      fps: options.fps,
      stopAt: options.duration ?? (isEndless ? extras.endlessDuration : undefined) ?? Infinity,
      stayOpen: options.stayOpen,
      endsOnTime: extras.endsOnTime ?? false,
      loading: () => (extras.isVirtual && this.loads.size > 0 ? Promise.all(this.loads) : undefined),
      onFrame: (frame, delivery) => {
        this.totals = addFrame(this.totals, frame);
        this.deliveries$.next(delivery);
        this.frames$.next(frame);
      },
      onStats: (stats) => this.stats$.next(stats),
      onDark: (cause) => this.warn(cause),
      onEnd: () => void this.stop(),
      onFailure: (error) => this.fail(error),
    });
    this.loop.clock.setRate(this.paused ? 0 : this.speed, wall.scheduler.now());
    this.redraw();
  }

  /** Loads an effect for this playback, and does not show it. */
  load(effect: Effect, owner: Subscription, loop?: number): Promise<LoadedScene> {
    const listeners = {
      values: this.values,
      isPaused: () => this.paused,
      onProgress: this.options.onProgress ?? (() => undefined),
      onLiveValue: () => this.redraw(),
      onLivePicture: this.extras.isVirtual ? undefined : () => this.loop?.requestPromptFrame(),
      isOnChip: (breath: Breath) => this.loop?.handoff.drives(breath) ?? false,
      onError: (error: LayerError) => this.report(error),
      onWarning: (message: string) => this.warn(message),
      onLoadAhead: (work: Promise<unknown>) => this.follow(work),
    };
    return loadScene(effect, this.wall, listeners, owner, loop);
  }

  private setPace(paused: boolean, speed: number): void {
    const rate = paused ? 0 : speed;
    this.paused = paused;
    this.speed = speed;
    if (!this.loop || this.loop.clock.rate === rate) return;
    this.loop.clock.setRate(rate, this.wall.scheduler.now());
    this.loop.handoff.takeBack();
    this.redraw();
  }

  private follow(work: Promise<unknown>): void {
    const settled = (): void => {
      this.loads.delete(followed);
      this.redraw();
    };
    const followed = work.then(settled, settled);
    this.loads.add(followed);
  }

  private warn(message: string): void {
    if (this.warnings$.observed) this.warnings$.next(message);
    else process.emitWarning(message, 'SceneWarning');
  }

  private report(error: LayerError | HardwareError): void {
    if (this.errors$.observed) this.errors$.next(error);
    else if (!this.stopping) process.emitWarning(error.message, error.name);
  }

  fail(error: unknown): void {
    this.stopping ??= this.windDown().then(() => this.settle.reject(error));
  }

  private async windDown(): Promise<void> {
    this.loop?.stop();
    try {
      this.subscription.unsubscribe();
    } catch (error) {
      this.report(new LayerError('scene', error));
    }
    await this.loop?.inFlight;
    for (const subject of [this.frames$, this.stats$, this.errors$, this.warnings$, this.deliveries$])
      subject.complete();
  }
}

/** Loads a scene and plays it. Whatever was playing on the display stops once the scene is loaded. */
export function play(scene: Effect, display: Display, options?: PlayOptions): Player {
  if (display instanceof Wall) return new Playback(scene, display, options);
  const fix = display instanceof Promise ? 'Await openDisplay first.' : 'Get one from openDisplay.';
  throw new InputError(`play takes a scene and then a display, not ${quote(display)}. ${fix}`);
}
