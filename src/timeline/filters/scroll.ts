import { TIME_EPSILON } from '../../base/time.js';
import type { Point } from '../../graphics/geometry.js';
import type { Animated } from '../motion/animatable.js';
import { nextStep } from '../effect/effect.js';
import type { Track } from '../motion/keyframes.js';
import { together } from '../nodes/repetition.js';
import { type Filter, pictureSource } from './filter.js';

/** How far the picture has scrolled at a time, in pixels. */
type Odometer = (time: number) => Point;

/** A speed that changes is summed over slices of this many ms. */
const SLICE = 20;
/** Distances are summed as integers, so that seeking back subtracts exactly what playing forward added. */
const UNITS_A_PIXEL = 2 ** 20;

/** Moves the picture by whole pixels, at so many a second. What leaves at one edge comes in at the other. */
export function scroll(velocity: Animated<Point>): Filter {
  return (inner, stage) => {
    const { width, height } = stage;
    const pictureAt = pictureSource(inner, stage);
    const track = stage.track(velocity);
    const distanceAt = velocity.isConstant || velocity.isLive ? byLegs(track) : bySlices(track);
    return {
      inner,
      get period() {
        if (!velocity.isConstant && !velocity.isLive) return undefined;
        const laps = track
          .at(0)
          .map((speed, axis) => speed && (1000 * [width, height][axis]) / Math.abs(speed));
        return together(...laps.map((period) => ({ from: 0, period })))?.period;
      },
      draw(frame, time) {
        const [across, down] = distanceAt(time + TIME_EPSILON);
        const [x, y] = [wrapped(across, width), wrapped(down, height)];
        const picture = pictureAt(time);
        for (const top of y === 0 ? [0] : [y, y - height])
          for (const left of x === 0 ? [0] : [x, x - width]) frame.draw(picture, left, top);
      },
      nextChange(time) {
        const speeds = track.at(time).filter((speed) => speed !== 0);
        if (!velocity.isConstant && speeds.length > 0) return time;
        return Math.min(...speeds.map((speed) => nextStep(time + TIME_EPSILON, 1000 / Math.abs(speed))));
      },
    };
  };
}

function wrapped(distance: number, length: number): number {
  return ((Math.trunc(distance) % length) + length) % length;
}

/** For a live speed, which jumps. Each new speed goes on from the distance that the previous one reached. */
function byLegs(track: Track<Point>): Odometer {
  let leg = { start: 0, from: [0, 0] as Point, velocity: track.at(0) };
  const along = (time: number): Point => {
    const seconds = (time - leg.start) / 1000;
    return [leg.from[0] + leg.velocity[0] * seconds, leg.from[1] + leg.velocity[1] * seconds];
  };
  return (time) => {
    const velocity = track.at(time);
    if (velocity[0] !== leg.velocity[0] || velocity[1] !== leg.velocity[1]) {
      const start = track.since?.(time) ?? time;
      leg = { start, from: along(start), velocity };
    }
    return along(time);
  };
}

/** For keyframes and functions: integrates the speed, so that a time always gives the same distance. */
function bySlices(track: Track<Point>): Odometer {
  let [slices, x, y] = [0, 0, 0];
  const add = (slice: number, sign: number): void => {
    const [across, down] = track.at((slice + 0.5) * SLICE);
    x += sign * Math.round((across * SLICE * UNITS_A_PIXEL) / 1000);
    y += sign * Math.round((down * SLICE * UNITS_A_PIXEL) / 1000);
  };
  return (time) => {
    const whole = Math.max(0, Math.floor(time / SLICE));
    if (whole < slices / 2) [slices, x, y] = [0, 0, 0];
    for (; slices < whole; slices++) add(slices, 1);
    for (; slices > whole; slices--) add(slices - 1, -1);
    const [across, down] = track.at((whole + 0.5) * SLICE);
    const seconds = (time - whole * SLICE) / 1000;
    return [x / UNITS_A_PIXEL + across * seconds, y / UNITS_A_PIXEL + down * seconds];
  };
}
