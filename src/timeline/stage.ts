import type { Subscription } from 'rxjs';
import { InputError, messageOf } from '../base/errors.js';
import { findName, quote, suggest } from '../base/words.js';
import type { Point, Rect, Size } from '../graphics/geometry.js';
import type { Animated } from './animatable.js';
import type { Breath } from './breath/breath.js';
import type { Progress, Stage } from './effect.js';
import { KeyTrack, type Track } from './keyframes.js';
import { GlideTrack } from './live/glide.js';
import type { LiveValues } from './live/live-values.js';

/** An effect or an Observable failed while playing. The rest of the scene plays on. */
export class LayerError extends Error {
  override readonly name = 'LayerError';

  constructor(
    /** The name of the layer, or else of its effect. */
    readonly layer: string,
    cause: unknown,
  ) {
    super(`Layer "${layer}" failed: ${messageOf(cause)}`, { cause });
  }
}

/** What a whole scene is loaded for, and what it leaves with the player. */
export interface SceneContext extends Size {
  readonly color: boolean;
  /** The pixels and areas of the display that have names. */
  readonly regions?: ReadonlyMap<string, Rect>;
  /** The shortest auto-breath phase that all breathing chips share, if any chip breathes. */
  readonly breathStep: number | undefined;
  /** Collects the scene's subscriptions. */
  readonly subscription: Subscription;
  /** Collects the scene's breaths. */
  readonly breaths: Breath[];
  isOnChip?(breath: Breath): boolean;
  readonly values: LiveValues;
  /** The time of day. */
  now(): number;
  /** The display's clock, which never jumps. */
  elapsed(): number;
  isPaused?(): boolean;
  /** Hears of each layer before it loads, and may refuse it. */
  onLayer?(stage: Stage): void;
  onProgress(progress: Progress): void;
  /** Hears that a layer follows live values. */
  onLiveSource?(): void;
  onLiveValue(): void;
  /** Like `onLiveValue`, for a source that keeps the beat itself. Absent where there is no outside to hear from. */
  readonly onLivePicture?: () => void;
  onLoadAhead(work: Promise<unknown>): void;
  /** `where` is the file and line of the layer. */
  onWarning(message: string, where?: string): void;
  onError(error: LayerError): void;
}

/** The stage of one layer. It remembers the tracks taken from it, so that no effect has to account for them. */
export class LayerStage implements Stage {
  readonly width: number;
  readonly height: number;
  readonly color: boolean;
  /** Where its top left corner is on the display. */
  readonly origin: Point;
  private readonly tracks: Track<unknown>[] = [];

  constructor(
    readonly context: SceneContext,
    size: Size & { readonly origin?: Point } = context,
    readonly speed = 1,
    readonly name = 'scene',
    readonly where?: string,
  ) {
    this.width = size.width;
    this.height = size.height;
    this.origin = size.origin ?? [0, 0];
    this.color = context.color;
  }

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

  /** How long the longest keyframes run; for endless ones, once round. */
  get keyframesLength(): number {
    const lengths = this.tracks
      .filter((track) => track instanceof KeyTrack)
      .map(({ passes }) => (passes.duration === Infinity ? passes.length : passes.duration));
    return Math.max(0, ...lengths);
  }

  nextChange(time: number): number {
    let soonest = Infinity;
    for (const track of this.tracks) soonest = Math.min(soonest, track.nextChange(time));
    return soonest;
  }

  track<T>(value: Animated<T>, onValue?: (value: T) => void): Track<T> {
    const { track, live } = value;
    if (value.track instanceof KeyTrack) this.tracks.push(track);
    if (!live) return track;
    const { context } = this;
    const report = this.reporter();
    context.onLiveSource?.();
    let current = track.at(0);
    let isFirst = true;
    const glide = live.gliding && new GlideTrack(current, live.gliding, () => context.elapsed());
    const next = (read: () => T): void => {
      try {
        current = read();
        glide?.moveTo(current, isFirst || context.isPaused?.() === true);
        isFirst = false;
        onValue?.(current);
        context.onLiveValue();
      } catch (error) {
        report(error);
      }
    };
    context.subscription.add(live.subscribe(context.values, next, this.reporter()));
    if (glide) this.tracks.push(glide);
    return glide ?? { at: () => current, nextChange: () => Infinity };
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

  warn(message: string): void {
    this.context.onWarning(message, this.where);
  }

  liveInput(): (() => void) | undefined {
    this.context.onLiveSource?.();
    return this.context.onLivePicture;
  }

  loadAhead(work: Promise<unknown>): void {
    this.context.onLoadAhead(work);
  }

  onStop(cleanUp: () => void): void {
    this.context.subscription.add(() => {
      try {
        cleanUp();
      } catch (error) {
        // It may run in the middle of a frame of the scene that took over.
        this.reporter()(error);
      }
    });
  }

  now(): number {
    return this.context.now();
  }

  progress(progress: Progress): void {
    this.context.onProgress(progress);
  }
}
