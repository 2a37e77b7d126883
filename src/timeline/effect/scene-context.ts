import type { Budget } from '../../base/budget.js';
import { type Observable, Subscription } from '../../base/rxjs.js';
import type { Rect, Size } from '../../graphics/geometry.js';
import type { Breath } from '../breath/breath.js';
import type { Progress, Stage } from './effect.js';
import type { LayerError } from './layer-error.js';
import { LiveValues } from '../live/live-values.js';

/** The player's clock, in ms. It stands still in a pause, and no seek moves it. */
export interface PlayerTime {
  readonly time: number;
  /** The time of the frame that is being drawn, or was last. */
  readonly frameTime: number;
  readonly isPaused: boolean;
}

/** What all layers of a scene share: the display that they are loaded for, and their ways to the player. */
export interface SceneContext extends Size {
  readonly color: boolean;
  /** Whether the display's ends meet. */
  readonly ring?: boolean;
  /** The pixels and areas of the display that have names. */
  readonly regions?: ReadonlyMap<string, Rect>;
  /** Collects the scene's subscriptions. */
  readonly subscription: Subscription;
  readonly values: LiveValues;
  readonly clock: PlayerTime;
  /** Fires when the scene is sought in, after which it no longer matters when its values changed. */
  readonly seeks$?: Observable<void>;
  /** The time of day. */
  now(): number;
  /** The display's clock, which neither jumps nor pauses. */
  elapsed(): number;
  /** Whether time stands still for loads, as in `render`, so that nothing can come from outside. */
  readonly isVirtual?: boolean;
  /** Whether the effect is loaded only to learn its size, and so must subscribe to nothing. */
  readonly isMeasuring?: boolean;

  /** The shortest auto-breath phase that all breathing chips share, if any chip breathes. */
  readonly breathStep?: number | undefined;
  /** Collects the scene's breaths. */
  readonly breaths: Breath[];
  /** Why no breath in here goes to a chip, if so. */
  readonly breathVeto?: string;
  isOnChip?(breath: Breath): boolean;
  /** Hears that a breath has gone back to its start, which no chip could foresee. */
  onBreathRestart?(): void;

  readonly budget?: Budget | undefined;
  /** Hears of each layer before it loads, and may refuse it. */
  onLayer?(stage: Stage): void;
  onProgress?(progress: Progress): void;
  onLoadAhead?(work: Promise<unknown>): void;
  /** Hears that a layer follows something from outside: a value or an Observable, or else a stream. */
  onLiveSource?(source?: { readonly isNamed: boolean; readonly gliding?: object }): void;
  /** Hears of something that moves by a clock, and so also where a playhead holds its layer's time. */
  onClockMotion?(isMoving: () => boolean): void;
  /** Asks for a frame. */
  onLiveValue?(): void;
  /** Asks for a frame at once, for a source that keeps the beat itself. */
  onLivePicture?(): void;
  /** `where` is the file and line of the layer. */
  onWarning(message: string, where?: string): void;
  onError(error: LayerError): void;
  /** Hears of a fault that lasts, and from the same `source` of its end: in a sentence, if it has been mended. */
  onFault?(source: object, news: LayerError | string | undefined): void;
}

/** The context of a scene that no player plays. */
export function contextWithoutPlayer({ width, height, color }: Size & { color: boolean }): SceneContext {
  return {
    width,
    height,
    color,
    subscription: new Subscription(),
    values: new LiveValues(),
    // With no clock to tell when values change, each has always been as it is.
    clock: { time: -Infinity, frameTime: 0, isPaused: true },
    now: () => Date.now(),
    elapsed: () => performance.now(),
    breaths: [],
    onWarning: (message) => process.emitWarning(message, 'SceneWarning'),
    onError: (error) => process.emitWarning(error.message, error.name),
  };
}
