import { isDeepStrictEqual } from 'node:util';
import { lastAtOrBefore } from '../base/numbers.js';
import type { Ease, Easing } from './easing.js';
import { Passes } from './passes.js';

/** A value at a time in ms. `easing` shapes the way to it from the keyframe before. */
export interface Keyframe<T> {
  readonly at: number;
  readonly value: T;
  readonly easing?: Easing;
}

/** How a list of keyframes plays. */
export interface KeyframeOptions {
  /** For the keyframes that name none. Linear unless set. */
  readonly easing?: Easing;
  /** How many passes; `'forever'` or `Infinity` for no end. */
  readonly repeat?: number | 'forever';
  /** Every second pass runs backwards. Repeats for ever unless `repeat` is set. */
  readonly pingPong?: boolean;
}

/** A value that moves with the time of its layer. */
export interface Keyframes<T> extends KeyframeOptions {
  readonly keyframes: readonly Keyframe<T>[];
}

/**
 * Moves a number, colour or position through values at given times.
 *
 * @example
 * solid(keyframes([{ at: 0, value: 'red' }, { at: 800, value: 'blue', easing: 'quadOut' }]));
 */
export function keyframes<const T>(
  frames: readonly Keyframe<T>[],
  options: KeyframeOptions = {},
): Keyframes<T> {
  return { keyframes: frames, ...options };
}

/**
 * Moves from one value to another in `duration` ms.
 *
 * @example
 * sprite('#', { position: tween([0, 0], [15, 11], 900, { pingPong: true }) });
 */
export function tween<const From, const To>(
  from: From,
  to: To,
  duration: number,
  options: KeyframeOptions = {},
): Keyframes<From | To> {
  return keyframes<From | To>(
    [
      { at: 0, value: from },
      { at: duration, value: to },
    ],
    options,
  );
}

/** A value over time. */
export interface Track<T> {
  at(time: number): T;
  /** When the value is next due to change: `time` itself while it moves, `Infinity` if never. */
  nextChange(time: number): number;
  /** For a value that jumps: when the one at `time` came. Left out, it has been there from 0. */
  since?(time: number): number;
}

export interface Key<T> {
  readonly at: number;
  readonly value: T;
  readonly ease: Ease;
}

export class KeyTrack<T> implements Track<T> {
  readonly passes: Passes;
  private readonly times: number[];
  private readonly isFlat: boolean[];

  constructor(
    private readonly keys: readonly Key<T>[],
    private readonly mix: (from: T, to: T, progress: number) => T,
    repeat: number,
    pingPong: boolean,
  ) {
    this.times = keys.map(({ at }) => at);
    this.isFlat = keys.map(
      ({ value }, index) => index > 0 && isDeepStrictEqual(value, keys[index - 1].value),
    );
    this.passes = new Passes(this.times[keys.length - 1], repeat, pingPong);
  }

  at(time: number): T {
    const { keys } = this;
    const within = this.passes.timeWithin(time);
    const index = lastAtOrBefore(this.times, within);
    if (index < 0 || index === keys.length - 1) return keys[Math.max(0, index)].value;
    const from = keys[index];
    const to = keys[index + 1];
    const progress = to.ease((within - from.at) / (to.at - from.at));
    return progress === 0 || this.isFlat[index + 1] ? from.value : this.mix(from.value, to.value, progress);
  }

  since(time: number): number {
    if (this.passes.isBackwards(time)) return 0;
    const within = this.passes.timeWithin(time);
    let index = lastAtOrBefore(this.times, within);
    while (this.isFlat[index]) index--;
    const passStart = time < this.passes.duration ? time - within : this.passes.duration - this.passes.length;
    return passStart + (index > 0 ? this.times[index] : 0);
  }

  nextChange(time: number): number {
    return this.passes.nextChange(time, (within) => {
      const index = lastAtOrBefore(this.times, within);
      if (index === this.keys.length - 1) return Infinity;
      const { at, ease } = this.keys[index + 1];
      if (index < 0 || this.isFlat[index + 1]) return at;
      if (!ease.steps) return within;
      const start = this.times[index];
      const interval = (at - start) / ease.steps;
      return start + (Math.floor((within - start) / interval) + 1) * interval;
    });
  }
}
