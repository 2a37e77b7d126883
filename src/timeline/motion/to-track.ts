import type { Color } from '../../graphics/color.js';
import type { Point } from '../../graphics/geometry.js';
import { point } from '../../options/compounds.js';
import { number } from '../../options/numbers.js';
import { type Option, refuse } from '../../options/option.js';
import { color } from '../../options/scalars.js';
import { animatable } from './animatable.js';
import type { Keyframes, Track } from './keyframes.js';

/**
 * Keyframes of numbers, points or CSS colours as a function of time, for an effect's own use. The engine does not
 * know of such a track, so count its `nextChange` into yours.
 *
 * @example
 * const height = toTrack(tween(0, 11, 600, { easing: 'spring' }));
 * shader((_x, y, time) => Number(y <= height.at(time)));
 */
export function toTrack(keyframes: Keyframes<number>): Track<number>;
export function toTrack(keyframes: Keyframes<Point>): Track<Point>;
export function toTrack(keyframes: Keyframes<string | Color>): Track<Color>;
export function toTrack(keyframes: Keyframes<unknown>): Track<unknown> {
  const value = (keyframes as Partial<Keyframes<unknown>> | undefined)?.keyframes?.at(0)?.value;
  if (value === undefined) refuse('What toTrack takes', 'keyframes(…) or tween(…)', keyframes);
  const kind: Option =
    typeof value === 'number' ? number() : Array.isArray(value) && value.length === 2 ? point() : color();
  return animatable(kind).check(keyframes, 'toTrack').track;
}
