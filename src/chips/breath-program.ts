export const PHASES = ['rise', 'hold', 'fall', 'rest'] as const;

/** The four parts of a breath: T1 to T4 in the datasheets. */
export type BreathPhase = (typeof PHASES)[number];

/** Milliseconds for each phase. */
export type BreathTiming = Readonly<Record<BreathPhase, number>>;

export const BREATH_SLOTS = 3;
export const MOST_LOOPS = 0xfff;

/** One of the chip's three auto-breath generators. */
export interface BreathSlot {
  readonly timing: BreathTiming;
  readonly from: BreathPhase;
  /** Falls before it stops; `Infinity` for none. */
  readonly loops: number;
  readonly endsLit: boolean;
}

export interface BreathProgram {
  /** A new array starts all slots afresh; with the same array, LEDs can only leave. */
  readonly slots: readonly BreathSlot[];
  /** For each LED, 1 + the index of its slot, or 0 where software draws. */
  readonly slotOfLed: Uint8Array;
}

/** The lengths a phase can have on a chip, indexed by register value. */
export function phaseSteps(phase: BreathPhase, shortest: number): number[] {
  const doublings = Array.from({ length: phase === 'rest' ? 10 : 8 }, (_, power) => shortest * 2 ** power);
  return phase === 'rise' || phase === 'fall' ? doublings : [0, ...doublings];
}

export function startsDark(phase: BreathPhase): boolean {
  return phase === 'rise' || phase === 'rest';
}
