import { clamp, sum } from '../../../base/numbers.js';
import type { Backlog } from './backlog.js';

/** An LED that has been wrong for this many ms, or for this many full frames if that is longer, goes first. */
const LONGEST_WAIT = 1000;
const LONGEST_WAIT_IN_FRAMES = 10;
/** The search for a price stops once the picked runs fill this share of the budget. */
const FULL_ENOUGH = 0.97;
const MOST_PRICES = 24;
/** At the lowest price every run is worth sending, and at the highest none is. */
const LOWEST_PRICE = 1e-4;
const HIGHEST_PRICE = 1e10;
const MOST_TRIES = 8;

/** One wire's frame, which does not fit. Times are in ms. */
export interface Shortage {
  readonly backlogs: readonly Backlog[];
  readonly budget: number;
  readonly now: number;
  /** Whether the picture will stay until all of it has been sent. */
  readonly isStill: boolean;
  /** The price of the last frame, in squared sRGB levels for each ms. */
  readonly price: number;
}

/** Chooses what to send from each backlog, and returns the price at which the choice fits the budget. */
export function spendBudget(shortage: Shortage): number {
  const { backlogs, budget, now } = shortage;
  for (const backlog of backlogs) backlog.beginChoice(now);
  const chores = sum(backlogs.map(({ choreTime }) => choreTime));
  const oldestFirst = backlogs.toSorted((a, b) => (a.oldest === b.oldest ? 0 : a.oldest - b.oldest));
  let { price } = shortage;
  // The choice goes by estimates, so the drivers are asked what it really takes.
  for (let room = budget - chores, tries = 1; room > 0 && tries <= MOST_TRIES; tries++) {
    price = choose({ ...shortage, backlogs: oldestFirst, price }, room);
    const time = sum(backlogs.map(({ tile, state }) => tile.timeFor(state, now)));
    if (time <= budget && time > 0) return price;
    if (time === 0) break;
    room -= (time - budget) * 2 ** (tries - 1) + budget / 200;
    for (const backlog of backlogs) backlog.clear();
  }
  // A budget too small for any write must not keep the picture back for ever.
  if (chores === 0) oldestFirst.find(({ wholeTime }) => wholeTime > 0)?.chooseOldest();
  return price;
}

function choose({ backlogs, now, isStill, price }: Shortage, room: number): number {
  const sweep = (backlog: Backlog, cutoff: number): void => void (room -= backlog.sweep(room, cutoff));
  // Runs picked by their gain cost more in all than a plain sweep, so a still is done soonest without them.
  if (isStill) {
    for (const backlog of backlogs) sweep(backlog, Infinity);
    return price;
  }
  const wait = Math.max(LONGEST_WAIT, LONGEST_WAIT_IN_FRAMES * sum(backlogs.map(({ fullTime }) => fullTime)));
  // LEDs that will soon be overdue are sent too, because runs are cheaper than single LEDs.
  for (const backlog of backlogs) if (backlog.oldest <= now - wait) sweep(backlog, now - wait / 2);

  for (const backlog of backlogs) backlog.weigh(now);
  const fitting = priceThatFits(backlogs, room, price);
  for (const backlog of backlogs) room -= backlog.pickAt(fitting, true);
  // Where many runs gain alike, no price fills the time.
  for (const backlog of backlogs) sweep(backlog, Infinity);
  return fitting;
}

/** Brackets the limit with ever larger steps from `price`, and then bisects. */
function priceThatFits(backlogs: readonly Backlog[], room: number, price: number): number {
  let [tooLow, fitting] = [0, Infinity];
  for (let tries = 0, step = 1.1; tries < MOST_PRICES && fitting > 1.02 * tooLow; tries++, step *= step) {
    let time = 0;
    for (const backlog of backlogs) time += backlog.pickAt(price);
    if (time > room) tooLow = price;
    else fitting = price;
    if (time <= room && (time >= FULL_ENOUGH * room || price === LOWEST_PRICE)) break;
    const next =
      fitting === Infinity ? price * step : tooLow === 0 ? price / step : Math.sqrt(tooLow * fitting);
    price = clamp(next, LOWEST_PRICE, HIGHEST_PRICE);
  }
  return Math.min(fitting, HIGHEST_PRICE);
}
