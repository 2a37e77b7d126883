import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/errors.js';
import { findName, quote, suggest } from '../../base/words.js';
import type { Point, Rect, Size } from '../../graphics/geometry.js';
import { type Animated, constant, pointTrack } from '../motion/animatable.js';
import type { Given, Progress, Stage } from './effect.js';
import { KeyTrack, type Track } from '../motion/keyframes.js';
import { LayerError } from './layer-error.js';
import { GlideTrack } from '../live/glide.js';
import type { LiveSource } from '../live/live-source.js';
import { LiveTrack } from '../live/live-track.js';
import { type Repetition, restOf, together } from '../nodes/repetition.js';
import { type SceneContext, contextWithoutPlayer } from './scene-context.js';

/** Where a layer is, in space, in time and in its file. */
export interface Placing extends Size {
  /** Where its top left corner is on the display. */
  readonly origin?: Point;
  readonly speed?: number;
  readonly name?: string;
  readonly given?: Given;
  /** Its file and line. */
  readonly where?: string;
}

/** A value whose only use is to be tracked, and so to learn which of our stages does the tracking. */
class Tracer implements Animated<undefined> {
  readonly isConstant = true;
  readonly track = constant(undefined);
  trackedBy: LayerStage | undefined;
}

/**
 * The stage of one layer. It remembers the tracks taken from it, so that no effect has to account for them. Its
 * public functions are properties, so that `{ ...stage, width }` is a stage too.
 */
export class LayerStage implements Stage {
  readonly width: number;
  readonly height: number;
  readonly color: boolean;
  readonly ring: boolean;
  readonly origin: Point;
  readonly speed: number;
  readonly name: string;
  readonly given: Given | undefined;
  readonly where: string | undefined;
  readonly budget: Budget | undefined;
  private readonly tracks: Track<unknown>[] = [];

  constructor(
    readonly context: SceneContext,
    { width, height, origin = [0, 0], speed = 1, name = 'scene', given, where }: Placing = context,
  ) {
    this.width = width;
    this.height = height;
    this.color = context.color;
    this.ring = context.ring === true && origin[0] === 0 && width === context.width;
    this.origin = origin;
    this.speed = speed;
    this.name = name;
    this.given = given;
    this.where = where;
    this.budget = context.budget;
  }

  /**
   * Ours for any stage. A user's own keeps its size and its functions, those that it has. It can track only by
   * passing values on to one of ours, which is how the rest of its scene is found.
   */
  static of(stage: Stage): LayerStage {
    if (stage instanceof LayerStage && Object.hasOwn(stage, 'context')) return stage;
    const own: Partial<Stage> = stage;
    const tracer = new Tracer();
    try {
      own.track?.(tracer);
    } catch {
      // A stand-in in a user's test may refuse to track, and has no scene behind it.
    }
    const behind = tracer.trackedBy ?? new LayerStage(contextWithoutPlayer(stage));
    if (!tracer.trackedBy) own.onStop?.(() => behind.context.subscription.unsubscribe());
    const context: SceneContext = {
      ...behind.context,
      color: stage.color,
      ring: stage.ring ?? behind.context.ring,
      ...(own.now && { now: () => stage.now() }),
      ...(own.progress && { onProgress: (progress) => stage.progress(progress) }),
      ...(own.loadAhead && { onLoadAhead: (work) => stage.loadAhead(work) }),
      ...(own.warn && { onWarning: (message) => stage.warn(message) }),
    };
    const { width, height, speed } = stage;
    return new LayerStage(context, { ...behind, width, height, speed });
  }

  /** The same place, with tracks of its own and some of the context changed. */
  with(changes: Partial<SceneContext>): LayerStage {
    return new LayerStage({ ...this.context, ...changes }, this);
  }

  readonly track = <T>(value: Animated<T>, onValue?: (value: T) => void): Track<T> => {
    if (value instanceof Tracer) value.trackedBy = this;
    if (value.axes) return pointTrack(value.axes.map((axis) => this.track(axis)));
    const track = value.live ? this.follow(value.live, value.track.at(0), onValue) : value.track;
    if (!value.isConstant) this.tracks.push(track);
    return track;
  };

  readonly now = (): number => this.context.now();

  readonly progress = (progress: Progress): void => this.context.onProgress?.(progress);

  readonly warn = (message: string): void => this.context.onWarning(message, this.where);

  readonly loadAhead = (work: Promise<unknown>): void => this.context.onLoadAhead?.(work);

  readonly liveInput = (): (() => void) | undefined => {
    const { context } = this;
    context.onLiveSource?.();
    return context.isVirtual || context.isMeasuring ? undefined : () => context.onLivePicture?.();
  };

  readonly onStop = (cleanUp: () => void): void => {
    this.context.subscription.add(() => {
      try {
        cleanUp();
      } catch (error) {
        // Clean-up may run in the middle of a frame of the scene that took over, which it must not spoil.
        this.reporter()(error);
      }
    });
  };

  /** A named part of the display, as seen from this stage. */
  regionNamed(name: string): Rect {
    const { regions = new Map<string, Rect>() } = this.context;
    const names = [...regions.keys()];
    const region = regions.get(findName(name, names) ?? name);
    if (region) return [region[0] - this.origin[0], region[1] - this.origin[1], region[2], region[3]];
    const fix =
      names.length > 0
        ? suggest(name, names)
        : 'Name it under "regions" in a display file, or give [x, y, width, height].';
    throw new InputError(`The display has no region ${quote(name)}. ${fix}`);
  }

  get keyTracks(): KeyTrack<unknown>[] {
    return this.tracks.filter((track) => track instanceof KeyTrack);
  }

  /** How long the longest keyframes run; for endless ones, once round. */
  get keyframesLength(): number {
    const lengths = this.keyTracks.map(({ passes }) =>
      passes.duration === Infinity ? passes.length : passes.duration,
    );
    return Math.max(0, ...lengths);
  }

  /** How its tracks repeat together, if that is known. */
  get repetition(): Repetition | undefined {
    return together(
      ...this.tracks.map((track) => {
        const period = track instanceof KeyTrack ? track.passes.period : undefined;
        return period ? { from: 0, period } : restOf((time) => track.nextChange(time));
      }),
    );
  }

  /** When any of its tracks next changes. */
  nextChange(time: number): number {
    let soonest = Infinity;
    for (const track of this.tracks) soonest = Math.min(soonest, track.nextChange(time));
    return soonest;
  }

  /** Reports a fault the first time only: it tends to come back with every frame. */
  reporter(): (error: unknown) => void {
    let reported = false;
    return (error) => {
      if (reported) return;
      reported = true;
      this.context.onError(new LayerError(this.name, error));
    };
  }

  /** Hears a source's values until the scene stops. A fault in one is reported, and the next may be good. */
  subscribe<T>(source: LiveSource<T>, onValue: (value: T) => void): void {
    const { context } = this;
    if (context.isMeasuring && !source.isNamed) return;
    context.onLiveSource?.(source);
    const report = this.reporter();
    const next = (read: () => T): void => {
      try {
        onValue(read());
      } catch (error) {
        report(error);
      }
    };
    context.subscription.add(source.subscribe(context.values, next, this.reporter()));
  }

  private follow<T>(source: LiveSource<T>, meanwhile: T, onValue?: (value: T) => void): Track<T> {
    const { context } = this;
    const glide = source.gliding && new GlideTrack(meanwhile, source.gliding, () => context.elapsed());
    const track = glide ?? new LiveTrack(meanwhile, context, this.speed);
    let isFirst = true;
    let isLoading = true;
    this.subscribe(source, (value) => {
      track.moveTo(value, glide ? isFirst || context.clock.isPaused : isLoading);
      isFirst = false;
      onValue?.(value);
      context.onLiveValue?.();
    });
    isLoading = false;
    if (glide) context.onClockMotion?.(() => glide.isMoving);
    return track;
  }
}
