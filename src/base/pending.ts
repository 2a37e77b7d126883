/**
 * A result that may be ready at once. The emulator answers synchronously, which lets a virtual clock run a
 * whole scene in one `flush()`; a real bus answers with a promise.
 */
export type Pending<T = void> = T | Promise<T>;

export function after<T, U>(pending: Pending<T>, next: (value: T) => Pending<U>): Pending<U> {
  return pending instanceof Promise ? pending.then(next) : next(pending);
}

export function attempt<T>(action: () => Pending<T>, recover: (error: unknown) => Pending<T>): Pending<T> {
  try {
    const result = action();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

export function all<T>(pendings: Pending<T>[]): Pending<T[]> {
  return pendings.some((pending) => pending instanceof Promise) ? Promise.all(pendings) : (pendings as T[]);
}

/** Runs actions one at a time, in order, and at once when nothing is under way. */
export function oneAtATime(): <T>(action: () => Pending<T>) => Pending<T> {
  let last: Promise<unknown> | undefined;
  return (action) => {
    const result = last ? last.then(action) : action();
    if (result instanceof Promise) {
      const release = (): void => {
        if (last === settled) last = undefined;
      };
      const settled: Promise<unknown> = result.then(release, release);
      last = settled;
    }
    return result;
  };
}

/** Runs `cleanUp` once an action is over, however that ends. */
export function always<T>(action: () => Pending<T>, cleanUp: () => Pending<unknown>): Pending<T> {
  const result = attempt(action, (error) =>
    after(cleanUp(), () => {
      throw error;
    }),
  );
  return after(result, (value) => after(cleanUp(), () => value));
}

/** Whether a promise settles within some real ms. What comes while the event loop is held counts as in time. */
export function settlesWithin(promise: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => setImmediate(resolve, false), milliseconds);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settled, settled);
  });
}
