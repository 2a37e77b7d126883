/** What a loaded thing keeps. */
export interface Cost {
  readonly bytes?: number;
  /** Processes that decode for it. */
  readonly decoders?: number;
}

/** The limits on content that comes from a sign's requests. Past one, each of these throws an `InputError`. */
export interface Budget {
  /**
   * Call before allocating. The cost is held until the content is put away, or the returned function is called.
   * Costs with the same `key`, such as those of a file that is shared, count once.
   */
  reserve(what: string, cost: Cost, key?: string): () => void;
  /** Runs slow work that cannot yield, and cuts it off if it would hold the display up. */
  limitTime<T>(what: string, work: () => T): T;
}
