import { setImmediate as nextTurn } from 'node:timers/promises';

/** Slow work that yields where it can be paused. */
export type Steps<T = void> = Generator<void, T, void>;

/** So many pixels make a step: a few ms at most. */
export const STEP_PIXELS = 32_768;
/** How long all paused work together runs in one turn of the event loop, in ms. */
const TIME_SLICE = 4;

let spent = 0;
let lastTurn = Promise.resolve();

/** Runs steps to their end, with no pause. */
export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs steps to their end, and lets the event loop turn every few ms, so that a display plays on. */
export async function inPieces<T>(steps: Steps<T>): Promise<T> {
  for (;;) {
    const began = performance.now();
    const step = steps.next();
    spent += performance.now() - began;
    // It pauses after a last step too, since a caller may run thousands of short generators in a row.
    if (spent >= TIME_SLICE) {
      // Loads queue for turns, or the slices of many would add up in one.
      lastTurn = lastTurn.then(() => nextTurn());
      await lastTurn;
      spent = 0;
    }
    if (step.done) return step.value;
  }
}

/** Calls `work` for each stretch of `length` items, and pauses between them. */
export function* inStretches(
  length: number,
  stretch: number,
  work: (from: number, to: number) => void,
): Steps {
  for (let from = 0; from < length; from += stretch) {
    if (from > 0) yield;
    work(from, Math.min(length, from + stretch));
  }
}

/** Gives a function that adds up pixels, and says when they make a step. */
export function stepCounter(): (pixels: number) => boolean {
  let done = 0;
  return (pixels) => {
    done += pixels;
    if (done < STEP_PIXELS) return false;
    done = 0;
    return true;
  };
}
