/** The three lengths of a loaded effect, in ms of its own time. `Clip` explains each for authors of effects. */
export interface Lengths {
  /** When it ends: `Infinity` if never. */
  readonly duration: number;
  /** After how long it repeats by itself, if it does. */
  readonly cycle: number | undefined;
  /** How long it takes to show all that it has once: 0 for a still. */
  readonly onePass: number;
}

/** The length that `repeat` repeats: one cycle, or else the whole effect if it has an end. */
export function loopLengthOf({ duration, cycle }: Omit<Lengths, 'onePass'>): number | undefined {
  return cycle ?? (duration < Infinity ? duration : undefined);
}

/** How long it shows in a sequence or a slide show: one pass, and at least as long as a still. */
export function turnLengthOf({ duration, cycle, onePass }: Lengths, stillDuration = 0): number {
  return duration < Infinity ? duration : Math.max(cycle ?? stillDuration, onePass);
}
