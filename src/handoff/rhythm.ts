import { INSTANT } from '../base/time.js';
import { type BreathTiming, PHASES } from '../chips/breath-program.js';
import { type Breath, type BreathMoment, momentOf } from '../timeline/breath/breath.js';
import { periodOf, scaleTiming } from '../timeline/breath/timing.js';

/** A breath as a frame drew it. `rate` is the layer's speed relative to the player's clock. */
export interface DrawnBreath {
  readonly breath: Breath;
  readonly time: number;
  readonly rate: number;
}

/** Breaths that are equal and in step, and so can share a slot. Times are the player's. */
export interface Rhythm extends BreathMoment {
  readonly breaths: Breath[];
  readonly timing: BreathTiming;
  readonly endsLit: boolean;
}

export function rhythmsOf(drawnBreaths: readonly DrawnBreath[]): Rhythm[] {
  const rhythms = new Map<string, Rhythm>();
  for (const { breath, time, rate } of drawnBreaths) {
    const { phase, since, until, fallsLeft } = momentOf(breath.shape, time);
    const { endsLit } = breath.shape;
    const timing = scaleTiming(breath.shape.timing, 1 / rate);
    const key =
      [...Object.values(timing), since / rate].map((ms) => ms.toFixed(2)).join() +
      phase +
      fallsLeft +
      endsLit;
    const rhythm = rhythms.get(key) ?? {
      breaths: [],
      timing,
      endsLit,
      phase,
      fallsLeft,
      since: since / rate,
      until: until / rate,
    };
    rhythm.breaths.push(breath);
    rhythms.set(key, rhythm);
  }
  return [...rhythms.values()];
}

function positionOf({ timing, phase, since }: Rhythm): number {
  return PHASES.slice(0, PHASES.indexOf(phase)).reduce(
    (position, earlier) => position + timing[earlier],
    since,
  );
}

const LOOK_AHEAD = 16;

/** Whether one of the next rises of `rhythm` falls on a phase boundary of `other`, so that both could start then. */
export function willMeet(rhythm: Rhythm, other: Rhythm): boolean {
  const period = periodOf(rhythm.timing);
  const { rise, hold, fall } = other.timing;
  const boundaries = [0, rise, rise + hold, rise + hold + fall, periodOf(other.timing)];
  return Array.from({ length: LOOK_AHEAD }, (_, cycle) => (cycle + 1) * period - positionOf(rhythm)).some(
    (wait) => {
      const position = (positionOf(other) + wait) % periodOf(other.timing);
      return boundaries.some((boundary) => Math.abs(position - boundary) < INSTANT);
    },
  );
}
