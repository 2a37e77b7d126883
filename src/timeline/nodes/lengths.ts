/** The three lengths of a loaded effect, in ms of its own time. `Clip` says what each means to whoever writes one. */
export interface Lengths {
  /** When it ends: `Infinity` if never. */
  readonly duration: number;
  /** After how long it repeats by itself, if it does. */
  readonly cycle: number | undefined;
  /** How long it takes to show all that it has once: 0 for a still. */
  readonly onePass: number;
}

/** What a repeat repeats: one cycle, or else the whole, if it has an end. */
export function loopLengthOf({ duration, cycle }: Omit<Lengths, 'onePass'>): number | undefined {
  return cycle ?? (duration < Infinity ? duration : undefined);
}

/** How long it stays when others wait for their turn: until it has shown all that it has, and as long as a still. */
export function turnLengthOf({ duration, cycle, onePass }: Lengths, stillDuration = 0): number {
  return duration < Infinity ? duration : Math.max(cycle ?? stillDuration, onePass);
}
