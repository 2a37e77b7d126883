/** What something keeps while it is loaded. */
export interface Cost {
  readonly bytes?: number;
  readonly videos?: number;
}

/** The limits on content from a sign's requests. Call it before the work: past a limit, it throws an `InputError`. */
export interface Budget {
  /** Counts a cost until the returned function is called. Costs with the same `key` count once. */
  reserve(what: string, cost: Cost, key?: unknown): () => void;
  /** Counts work that cannot pause towards the current frame, in ms as estimated for a desktop. */
  spend(what: string, milliseconds: number, fix: string): void;
}

/** The part of a stage that a loader needs to keep to the limits. */
export interface Budgeted {
  readonly budget?: Budget | undefined;
  onStop?(cleanUp: () => void): void;
}

/** Counts a cost until the stage stops. */
export function reserve(stage: Budgeted, what: string, cost: Cost, key?: unknown): void {
  const release = stage.budget?.reserve(what, cost, key);
  if (release) stage.onStop?.(release);
}
