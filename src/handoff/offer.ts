import { sum } from '../base/numbers.js';
import { INSTANT } from '../base/time.js';
import { transferTime } from '../bus/cost.js';
import { type BreathSlot, MOST_LOOPS } from '../chips/breath-program.js';
import { planRuns, runsTime } from '../chips/plan-runs.js';
import type { ChipTile } from '../display/sending/chip-tile.js';
import { lengthOf } from '../timeline/breath/breath.js';
import { isWithin, nearestTiming, periodOf, scaleTiming } from '../timeline/breath/timing.js';
import { REASONS } from './reasons.js';
import type { Rhythm } from './rhythm.js';
import { type Leds, type Survey, isSubset, only, without } from './survey.js';

/** The inputs of a hand-off decision. Times are the player's, whose clock runs at `speed`. */
export interface Situation {
  readonly survey: Survey;
  readonly time: number;
  readonly speed: number;
  readonly fps: number;
  readonly sceneEnd: number;
}

/** One way for a chip to run a rhythm. */
export interface Term {
  readonly slot: BreathSlot;
  /** Until when the LEDs are known to show the breath alone. */
  readonly steadyUntil: number;
  /** When software takes over again. */
  readonly end: number;
}

/** A rhythm that some chips could take. */
export interface Offer {
  readonly rhythm: Rhythm;
  readonly leds: Leds;
  /** Bus time saved for each ms, in µs. */
  readonly worth: number;
  /** How long it must run to repay the hand-off. */
  readonly breakEven: number;
  /** One cycle, after which the chip stops in the dark: its clock error cannot build up. */
  readonly once: Term;
  /** To the end of the breath, where nothing else depends on its phase. */
  readonly whole: Term | undefined;
}

/** Page selects, switches and the start sequence, going in and coming out. */
const HANDOFF_TRANSFERS = 24;
/** The 64-step curve has about this many different duties, however high the frame rate. */
const MOST_CHANGES = 255;

/** What `tiles`, which share a clock, could do for a rhythm; or why they cannot. */
export function offerFor(rhythm: Rhythm, tiles: readonly ChipTile[], situation: Situation): Offer | string {
  const { survey, time, speed, fps } = situation;
  const { breaths, phase, since, fallsLeft } = rhythm;
  if (fallsLeft < 1) return REASONS.ending;
  const realTiming = scaleTiming(rhythm.timing, 1 / speed);
  const timing = nearestTiming(realTiming, tiles[0].layout.grid.breathStep ?? 0);
  if (!isWithin(realTiming, timing)) return REASONS.speed;

  const here = (leds: Leds): Leds => only(leds, (tile) => tiles.includes(tile) && !tile.health.isFaulty);
  const once = termOf({ timing, from: phase, loops: 1, endsLit: false }, time - since, speed);
  const steady = here(survey.following(breaths, time, once.steadyUntil - time - INSTANT));
  if (steady.size === 0)
    return here(survey.following(breaths, time, 0)).size > 0 ? REASONS.unsettled : REASONS.notAlone;
  const leds = only(steady, (tile, led) => survey.reachesFullDuty(tile, led));
  if (leds.size === 0) return REASONS.dimmed;

  const restless = here(survey.restless(breaths, time));
  const savedPerFrame = sendingTime(restless) - sendingTime(without(restless, leds));
  const framesIn = (ms: number): number => Math.min(MOST_CHANGES, (ms * fps) / 1000);
  const worth = (savedPerFrame * (framesIn(timing.rise) + framesIn(timing.fall))) / periodOf(rhythm.timing);
  const price =
    3 * sendingTime(leds) +
    sum([...leds.keys()].map(({ link }) => HANDOFF_TRANSFERS * transferTime(2, link.cost)));
  const whole = wholeTerm(rhythm, once, leds, situation);
  const breakEven = price / worth;
  if (!(breakEven > 0 && breakEven < (whole ?? once).steadyUntil - time)) return REASONS.noSaving;
  return { rhythm, leds, worth, breakEven, once, whole };
}

function sendingTime(leds: Leds): number {
  return sum([...leds].map(([{ link }, list]) => runsTime(planRuns(list, link.cost), link.cost)));
}

function termOf(slot: BreathSlot, start: number, speed: number): Term {
  const end = start + lengthOf({ ...slot, cycles: slot.loops }) * speed;
  return { slot, steadyUntil: end, end };
}

function wholeTerm(
  rhythm: Rhythm,
  once: Term,
  leds: Leds,
  { survey, time, speed, sceneEnd }: Situation,
): Term | undefined {
  const { breaths, since, fallsLeft: loops, endsLit, timing } = rhythm;
  if (loops > MOST_LOOPS && loops < Infinity) return undefined;
  // This chip cannot report a reset, so re-arm the breath every cycle.
  if ([...leds.keys()].some(({ link }) => link.lacksTellTale)) return undefined;
  const start = time - since;
  const term = termOf({ ...once.slot, loops, endsLit }, start, speed);
  const horizon = term.end - time - INSTANT;
  if (!isSubset(leds, survey.following(breaths, time, horizon))) return undefined;
  if (!isSubset(survey.reachedBy(breaths, time, horizon), leds)) return undefined;
  if (loops === Infinity) return term;

  // A slow chip finishes late. That does no harm if its LEDs have nothing else to show meanwhile.
  const lastMotion = term.end - start - (endsLit ? 0 : timing.rest);
  const tolerance = Math.max(...[...leds.keys()].map(({ layout }) => layout.grid.clockTolerance ?? 0));
  const end = Math.max(term.end, start + lastMotion / (1 - tolerance));
  const holdsUpSceneEnd = end - sceneEnd > periodOf(timing);
  const undisturbed = isSubset(leds, survey.staying(Number(endsLit), term.end + INSTANT, end - term.end));
  return undisturbed && !holdsUpSceneEnd ? { ...term, end } : undefined;
}
