import type { Budget, Font, Stage } from '../../src/index.js';

export type Allowance = NonNullable<Parameters<Font['layOutInSteps']>[2]>;

/** A reservation grows by at least this share, so that words which get ever longer make few. */
const GROWTH = 1.25;

/** Reserves room for as many of a clip's largest setting as it keeps at once, which `copies` tells. */
export function textAllowance(stage: Stage, budget: Budget, copies: () => number): Allowance {
  const shared = new Set<string>();
  let [largest, held] = [0, 0];
  return {
    hold(bytes) {
      const needed = Math.max(largest, bytes) * copies();
      if (needed > held) {
        const more = Math.ceil(Math.max(needed, held * GROWTH)) - held;
        stage.onStop(budget.reserve('The text', { bytes: more }));
        held += more;
      }
      largest = Math.max(largest, bytes);
    },
    share(bytes, key) {
      if (shared.has(key)) return;
      stage.onStop(budget.reserve('The text', { bytes }, key));
      shared.add(key);
    },
    limitTime: (what, work) => budget.limitTime(what, work),
  };
}
