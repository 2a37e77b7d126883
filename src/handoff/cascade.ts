import { sum } from '../base/numbers.js';
import { BREATH_SLOTS, type BreathProgram, type BreathSlot } from '../chips/breath-program.js';
import type { ChipTile } from '../display/sending/chip-tile.js';
import { type BreathPrograms, NO_BREATHS } from '../display/sending/plan-frame.js';
import type { TileLayout } from '../display/tile-layout.js';
import { periodOf } from '../timeline/breath/timing.js';
import type { Offer, Term } from './offer.js';
import { REASONS } from './reasons.js';
import { type Rhythm, willMeet } from './rhythm.js';

/** A rhythm that chips are running. */
export interface Run extends Term {
  readonly offer: Offer;
  readonly since: number;
}

const LONGEST_BACK_OFF = 4;

/** Chips that breathe by one clock: a lone chip, or all those joined by SYNC. */
export class Cascade {
  runs: readonly Run[] = [];
  /** The program that each chip needs for these runs. */
  programs: BreathPrograms = NO_BREATHS;
  private slots: readonly BreathSlot[] = [];
  private disruptions: number;
  private strikes = 0;
  /** No new run starts before this time. It is a back-off, after runs were cut short before they saved any bus time. */
  restUntil = -Infinity;

  constructor(readonly tiles: readonly ChipTile[]) {
    this.disruptions = this.countDisruptions();
  }

  /** Whether a chip has lost its registers since the last `release`. */
  get isDisrupted(): boolean {
    return this.disruptions !== this.countDisruptions();
  }

  /** Gives runs back to software. */
  release(isOver: (run: Run) => boolean): void {
    this.disruptions = this.countDisruptions();
    if (!this.runs.some(isOver)) return;
    this.runs = this.runs.filter((run) => !isOver(run));
    this.program();
  }

  /** Gives runs back to software for an unforeseen cause, and backs off if that keeps happening too soon. */
  cutShort(isOver: (run: Run) => boolean, time: number): void {
    for (const { offer, since } of this.runs.filter(isOver)) {
      this.strikes = time - since < offer.breakEven ? Math.min(LONGEST_BACK_OFF, this.strikes + 1) : 0;
      if (this.strikes > 1) this.restUntil = time + 2 ** (this.strikes - 1) * periodOf(offer.rhythm.timing);
    }
    this.release(isOver);
  }

  /**
   * Starts the best offers that are at a phase boundary, and tells why each of the others has to wait. Starting one
   * slot restarts all three. So nothing may be running at a start, and a slot runs to its end only if no other slot
   * will need a start meanwhile.
   */
  start(
    offers: readonly Offer[],
    isAtBoundary: (rhythm: Rhythm) => boolean,
    time: number,
    moreToCome: boolean,
  ): Map<Offer, string> {
    const ranked = offers.toSorted((a, b) => b.worth - a.worth);
    const best = ranked.slice(0, BREATH_SLOTS);
    const waiting = best.filter(({ rhythm }) => !isAtBoundary(rhythm));
    const ready = best.filter((offer) => !waiting.includes(offer));
    const meeting = waiting.filter((other) => ready.every(({ rhythm }) => willMeet(rhythm, other.rhythm)));
    const worthOf = (some: readonly Offer[]): number => sum(some.map(({ worth }) => worth));
    const outweighed = waiting.some((other) => !meeting.includes(other) && other.worth > worthOf(ready));
    const needsRestart = moreToCome || meeting.length > 0 || ready.some(({ whole }) => !whole);

    const runs = (outweighed ? [] : ready).flatMap((offer) => {
      const term = (needsRestart ? undefined : offer.whole) ?? offer.once;
      return offer.breakEven < term.steadyUntil - time ? { ...term, offer, since: time } : [];
    });
    if (runs.length > 0) {
      this.runs = runs;
      this.slots = runs.map(({ slot }) => slot);
      this.program();
    }
    const waitReason = runs.length > 0 || outweighed ? REASONS.outOfStep : REASONS.boundary;
    return new Map(ranked.map((offer) => [offer, best.includes(offer) ? waitReason : REASONS.slots]));
  }

  private program(): void {
    const programs = new Map<TileLayout, BreathProgram>();
    for (const tile of this.tiles) {
      const slotOfLed = new Uint8Array(tile.layout.wiring.length);
      for (const { offer, slot } of this.runs) {
        for (const led of offer.leds.get(tile) ?? []) slotOfLed[led] = 1 + this.slots.indexOf(slot);
      }
      if (slotOfLed.some(Boolean)) programs.set(tile.layout, { slots: this.slots, slotOfLed });
    }
    this.programs = programs;
  }

  private countDisruptions(): number {
    return sum(this.tiles.map(({ disruptions }) => disruptions));
  }
}

export function cascadesOf(tiles: readonly ChipTile[]): Cascade[] {
  const groups = new Map<unknown, ChipTile[]>();
  for (const tile of tiles) {
    const { breathStep, sync } = tile.layout.grid;
    const clock = sync ? 'SYNC' : tile;
    if (breathStep !== undefined) groups.set(clock, [...(groups.get(clock) ?? []), tile]);
  }
  return [...groups.values()].map((group) => new Cascade(group));
}
