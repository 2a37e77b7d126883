import type { BreathProgram } from './breath-program.js';

type Numbers = Uint8Array | Int16Array | Int32Array | Float64Array;

/** Single values that change. A list or a Map does not compile here, since a shallow copy would not undo it. */
type Scalars = Record<string, number | boolean | BreathProgram | undefined>;

export type State = Numbers | Scalars;

/** A driver, or a part of one. */
export interface Stateful {
  /**
   * All that planning changes, that of its parts included. Every other field must be constant, which a test
   * checks for each chip in the catalogue.
   */
  listState(): readonly State[];
}

/** Takes something back to how it was when it was saved. */
export type Undo = () => void;

/** Saves typed arrays, and the own fields of other objects, without what those refer to. */
export function save(...states: readonly object[]): Undo {
  const copies = states.map((state) => (isArray(state) ? state.slice() : { ...state }));
  return () =>
    states.forEach((state, index) => {
      if (isArray(state)) state.set(copies[index] as Numbers);
      else Object.assign(state, copies[index]);
    });
}

function isArray(state: object): state is Numbers {
  return ArrayBuffer.isView(state);
}

/** Takes a driver back to how it was, so that it can be asked what a plan would cost. */
export class Checkpoint {
  private readonly records: { readonly live: Scalars; readonly saved: Scalars }[] = [];
  private readonly arrays: { readonly live: Numbers; readonly saved: Numbers }[] = [];

  constructor(driver: Stateful) {
    for (const live of driver.listState()) {
      if (ArrayBuffer.isView(live)) this.arrays.push({ live, saved: live.slice() });
      else this.records.push({ live, saved: { ...live } });
    }
  }

  /** Runs an action on the driver, and undoes it. */
  try<T>(action: () => T): T {
    for (const { live, saved } of this.records) Object.assign(saved, live);
    for (const { live, saved } of this.arrays) saved.set(live);
    const result = action();
    for (const { live, saved } of this.records) Object.assign(live, saved);
    for (const { live, saved } of this.arrays) live.set(saved);
    return result;
  }
}
