import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect } from '../../graphics/geometry.js';
import type { Breath } from '../breath/breath.js';

export interface Experiment {
  /** Whatever changes within this many ms is unsettled, and is not drawn. */
  readonly horizon: number;
  /** The light to paint, opaque, wherever something unsettled might draw; `undefined` paints nothing. */
  readonly standIn: () => number | undefined;
  /** The light to draw a breath at; `undefined` for its real light. `rate` is its speed relative to the scene's time. */
  readonly lightOf: (breath: Breath, time: number, rate: number) => number | undefined;
}

/**
 * Draws a scene as an experiment. Comparing a few of those tells which LEDs follow a breath alone, and for how
 * long, through any masks, blends and transforms, with no second compositor to keep in step with the first.
 */
export class Probe {
  constructor(
    private readonly experiment: Experiment,
    private readonly rate = 1,
  ) {}

  atSpeed(speed: number): Probe {
    return speed === 1 ? this : new Probe(this.experiment, this.rate * speed);
  }

  lightOf(breath: Breath, time: number): number | undefined {
    return this.experiment.lightOf(breath, time, this.rate);
  }

  /** If a change `wait` ms from now is within the horizon, paints the stand-in over `bounds` and returns true. */
  standsIn(wait: number, frame: Framebuffer, bounds: Rect): boolean {
    if (!(Math.max(0, wait) / this.rate < this.experiment.horizon)) return false;
    const light = this.experiment.standIn();
    if (light !== undefined) frame.fill({ r: light, g: light, b: light, a: 1 }, bounds);
    return true;
  }
}
