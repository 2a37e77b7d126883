/** Puts off work until its result is first wanted, so that a run without it does not pay for it. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
