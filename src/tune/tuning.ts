import type { BusFigures } from '../display/measure-bus.js';
import type { BreathStatus } from '../handoff/handoff.js';
import type { State } from './states.js';

export interface Prediction {
  /** What `play` reaches with the same flags. */
  readonly predictedFps: number;
  /** The rate at which frames like these could go out back to back. */
  readonly sustainableFps: number;
  /**
   * `mean` is the share of the run for which the busiest bus works. `worst` is the longest bus time of a frame, as a
   * share of the frame period.
   */
  readonly busLoad: { readonly mean: number; readonly worst: number };
  readonly droppedFrames: number;
  /** Whether the buses carry every frame whole within its period, and none is dropped. */
  readonly isEnough: boolean;
}

/** What the buses allow at one clock, with no CPU time. */
export interface ClockPrediction extends Prediction {
  /** In Hz. A measured clock is named by the clock that it is set to. */
  readonly speed: number;
  /** The buses that run below `speed`: at their present clock, or at the limit of their chips. */
  readonly slowerBuses: readonly { readonly bus: number; readonly speed: number }[];
  readonly isPresent: boolean;
}

/** What the buses allow after one change, with no CPU time. */
export interface ChangePrediction extends Prediction {
  readonly change: string;
}

/** Whether a display's buses are fast enough for a scene in its worst state, and what would help. */
export interface Tuning extends Prediction {
  /** The lowest usual clock that is enough and that the chips allow, in Hz, if there is one. */
  readonly lowestClock: number | undefined;
  /** The usual clocks that the chips allow and the present clock, in ascending order. */
  readonly clocks: readonly ClockPrediction[];
  readonly states: {
    /** The values that all figures are for, except those that the caller has set. */
    readonly worst: State;
    readonly tried: number;
    readonly total: number;
    /** The values that have no cases and no range, such as a text. They stay as the scene declares them. */
    readonly notVaried: readonly string[];
  };
  readonly fpsLimit: number;
  readonly cpuMsPerFrame: number;
  readonly limitedBy: 'bus' | 'cpu' | 'fps' | 'content';
  readonly busiestBus: number | undefined;
  /** The layer whose removal saves the most bus time or CPU time, whichever is the bottleneck. */
  readonly costliestLayer: { readonly name: string; readonly share: number } | undefined;
  readonly buses: readonly BusFigures[];
  /** A warning for each bus that is far slower than the system says. */
  readonly warnings: readonly string[];
  /** The tiles that are not chips, each with its highest data rate at `predictedFps`. */
  readonly outputs: readonly { readonly name: string; readonly megabitsPerSecond: number }[];
  readonly breaths: readonly BreathStatus[];
  /** The changes that help. There are none if the buses are enough. */
  readonly whatIf: readonly ChangePrediction[];
  /** Where the buses are not enough: the RMS error of the light in sRGB levels, for each `overload`. */
  readonly overload?: {
    readonly drop: number;
    readonly prioritize: number;
    readonly prioritizedFps: number;
    readonly present: 'drop' | 'prioritize';
    /** The other mode, if it has clearly less error than the present one. */
    readonly advised: 'drop' | 'prioritize' | undefined;
  };
  /** The worst frame's bus time in ms, for equal stretches of the run. */
  readonly chart: readonly number[];
  readonly lengthMs: number;
  /** What to put into the display's options, so that writes are planned for these buses. */
  readonly displayFile: {
    readonly buses: readonly Omit<BusFigures, 'measured' | 'latency' | 'systemSpeed'>[];
  };
}
