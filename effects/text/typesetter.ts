import {
  type Budget,
  InputError,
  type Stage,
  type Steps,
  type TextSpan,
  atOnce,
  inPieces,
} from '../../src/index.js';
import { isSame } from './history.js';
import { keptSettings } from './lettering.js';
import { type Setting, type Style, settingOf } from './setting.js';
import { textAllowance } from './text-allowance.js';
import type { Words } from './words.js';

type Spans = readonly TextSpan[];

/** Words, and how to set them without a wait. */
export interface Typesetter {
  readonly words: Words;
  readonly set: (spans: Spans) => Setting;
  /** Throws what has kept the newest words from being set, if anything has. */
  readonly check?: () => void;
}

/** New words that are not set within this many ms are finished between frames. */
const FRAME_SHARE = 8;
/** The most processor time for one setting, in seconds. */
const MOST_SECONDS = 30;
/** Of words that change: the one that shows, the newest, and the one in the making. */
const CHANGING_COPIES = 3;

/** Under a budget, words are set in pieces, and until new ones are ready the last stay. */
export async function typesetter(
  words: Words,
  stage: Stage,
  style: Style,
  budget: Budget,
): Promise<Typesetter> {
  const mostRolling = style.roll ? keptSettings(style.roll.duration) : 0;
  let settings = 0;
  const copies = (): number =>
    words.changes === 'never' ? 1 : CHANGING_COPIES + Math.min(settings, mostRolling);
  const allowance = textAllowance(stage, budget, copies);
  let isStopped = false;
  stage.onStop(() => {
    isStopped = true;
  });
  const stepsFor = (spans: Spans): Steps<Setting> => {
    settings++;
    return withinTime(settingOf(spans, stage, style, allowance));
  };

  const finished = (steps: Steps<Setting>): Promise<Setting | undefined> =>
    inPieces(unless(() => isStopped, steps));

  // Being put away in mid-load is no fault of the text.
  let ready = (await finished(stepsFor(words.at(0)))) ?? atOnce(stepsFor([]));
  let isBusy = false;
  let failure: { readonly spans: Spans; readonly error: unknown } | undefined;

  async function finish(spans: Spans, steps: Steps<Setting>): Promise<void> {
    try {
      ready = (await finished(afterFrame(steps))) ?? ready;
    } catch (error) {
      failure = { spans, error };
    }
    isBusy = false;
  }

  function start(spans: Spans): void {
    const steps = stepsFor(spans);
    const end = performance.now() + FRAME_SHARE;
    let step = steps.next();
    while (!step.done && step.value !== 'long' && performance.now() < end) step = steps.next();
    if (step.done) ready = step.value;
    else {
      stage.loadAhead(finish(spans, steps));
      // Set last, so that a frame which is cut off cannot leave it waiting for nothing.
      isBusy = true;
    }
  }

  /** The words if they are ready or quickly made so, and else the last that were. */
  function readyFor(spans: Spans): Spans {
    if (isBusy || (failure && isSame(spans, failure.spans))) return ready.spans;
    failure = undefined;
    if (isSame(spans, ready.spans)) return ready.spans;
    try {
      start(spans);
    } catch (error) {
      failure = { spans, error };
    }
    return ready.spans;
  }

  return {
    words: {
      ...words,
      at: (time) => (words.changes === 'never' ? ready.spans : readyFor(words.at(time))),
      history: words.history && ((time) => (isBusy ? [] : (words.history?.(time) ?? []))),
    },
    // Earlier words that still roll have been set before, so their glyphs are at hand.
    set: (spans) => (isSame(spans, ready.spans) ? { ...ready, spans } : atOnce(stepsFor(spans))),
    check() {
      if (failure) throw failure.error;
    },
  };
}

function* afterFrame<T>(steps: Steps<T>): Steps<T> {
  yield 'long';
  return yield* steps;
}

function* unless<T>(isUnwanted: () => boolean, steps: Steps<T>): Steps<T | undefined> {
  while (!isUnwanted()) {
    const step = steps.next();
    if (step.done) return step.value;
    yield step.value;
  }
  return undefined;
}

function* withinTime<T>(steps: Steps<T>): Steps<T> {
  for (let spent = 0; spent < MOST_SECONDS * 1000;) {
    const began = performance.now();
    const step = steps.next();
    if (step.done) return step.value;
    spent += performance.now() - began;
    yield step.value;
  }
  throw new InputError(`The text takes over ${MOST_SECONDS} s to lay out. Give it a size, or use less text.`);
}
