import { INSTANT } from '../base/time.js';
import { BREATH_SLOTS } from '../chips/breath-program.js';
import { type BreathPrograms, NO_BREATHS } from '../display/sending/plan-frame.js';
import type { Levels } from '../display/shading/levels.js';
import { type TileLayout, isChip } from '../display/tile-layout.js';
import type { Wall } from '../display/wall.js';
import type { Breath } from '../timeline/breath/breath.js';
import type { Node } from '../timeline/nodes/node.js';
import { Probe } from '../timeline/nodes/probe.js';
import { type Cascade, type Run, cascadesOf } from './cascade.js';
import { type Offer, type Situation, offerFor } from './offer.js';
import { REASONS } from './reasons.js';
import { type DrawnBreath, type Rhythm, rhythmsOf } from './rhythm.js';
import { type Leds, Survey, countOf, isSubset } from './survey.js';

/** Where a breathing layer runs. */
export interface BreathStatus {
  readonly layer: string;
  /** How many LEDs the chips drive for it, together with any equal breath in the same slot. */
  readonly ledsOnChip: number;
  /** If no LED is on a chip: why not, and what to change. */
  readonly reason?: string;
}

/** A start may come this many ms after its phase boundary: a tenth of the shortest phase. */
const LATENESS = 42;
/** How far the output curve may move a duty from the chip's own curve. */
const CURVE_TOLERANCE = 4 / 255;

/** Decides, frame by frame, which LEDs the chips' auto breath drives. Times are the player's. */
export class Handoff {
  /** When it needs a frame even if the picture does not. */
  nextDecision = Infinity;
  private readonly cascades: Cascade[];
  private readonly survey: Survey;
  private readonly displayVeto: string | undefined;
  private readonly reasons = new WeakMap<Breath, string>();
  private readonly seen = new WeakSet<Breath>();
  private drawnBreaths: DrawnBreath[] = [];
  private delegated: Breath[] = [];
  private isStale = false;
  private lastDecision = -Infinity;

  constructor(
    private readonly wall: Wall,
    private readonly scene: Node & { hasBreath(test: (breath: Breath) => boolean): boolean },
    private readonly fps: number,
  ) {
    this.survey = new Survey(wall, scene);
    this.cascades = cascadesOf(this.survey.tiles);
    this.displayVeto = vetoOf(wall);
  }

  /** When the slowest chip will have finished the breaths that end by themselves. */
  get busyUntil(): number {
    if (!this.isRunning) return -Infinity;
    return Math.max(
      -Infinity,
      ...this.runs.filter(({ end, steadyUntil }) => end > steadyUntil).map(({ end }) => end),
    );
  }

  /** Whether a chip has lost a breath, so that software must draw it at once. */
  get isDisrupted(): boolean {
    return this.cascades.some((cascade) => cascade.runs.length > 0 && cascade.isDisrupted);
  }

  get statuses(): BreathStatus[] {
    return this.drawnBreaths.map(({ breath }) => {
      const ledsOnChip = this.ledsOf(breath).reduce((total, leds) => total + countOf(leds), 0);
      const reason = breath.veto ?? this.reasons.get(breath) ?? REASONS.boundary;
      return ledsOnChip > 0
        ? { layer: breath.layer, ledsOnChip }
        : { layer: breath.layer, ledsOnChip, reason };
    });
  }

  /** Whether chips draw every LED of a breath. */
  drives(breath: Breath): boolean {
    return this.delegated.includes(breath);
  }

  /** A probe for drawing the real frame. It changes nothing, and notes the breaths that it passes. */
  watch(): Probe | undefined {
    this.drawnBreaths = [];
    if (!this.scene.hasBreath(() => true)) return undefined;
    const lightOf = (breath: Breath, time: number, rate: number): undefined =>
      void this.drawnBreaths.push({ breath, time, rate });
    return new Probe({ horizon: 0, standIn: () => undefined, lightOf });
  }

  /** Call after a change that the scene could not foresee. The running breaths are then checked again. */
  invalidate(): void {
    this.isStale = true;
  }

  /** Time jumped or changed its pace, so no chip is in step any more. */
  takeBack(): void {
    for (const cascade of this.cascades) cascade.release(() => true);
    this.lastDecision = -Infinity;
    this.isStale = true;
  }

  /** Whether `decide` is sure to give no breath to a chip for the frame just drawn, and to change nothing that lasts. */
  staysInSoftware(time: number, speed: number): boolean {
    if (this.isRunning || this.delegated.length > 0) return false;
    const mayHandOff = this.drawnBreaths.length > 0 && this.cascades.length > 0 && !this.displayVeto;
    return !mayHandOff || !this.isAtNewBoundary(this.rhythms, time, speed);
  }

  /** The chips' breaths for the frame just drawn, which has these levels. `speed` is 0 while paused. */
  decide(levels: Levels, time: number, speed: number): BreathPrograms {
    if (this.drawnBreaths.length === 0 && this.delegated.length === 0 && !this.isRunning) {
      this.nextDecision = Infinity;
      return NO_BREATHS;
    }
    const before = this.runs;
    this.takeBackWhatIsOver(levels, time);

    const veto = speed === 0 ? REASONS.paused : this.wall.asleep ? REASONS.asleep : this.displayVeto;
    const { rhythms } = this;
    for (const { breath } of this.drawnBreaths) this.seen.add(breath);
    const situation = { survey: this.survey, time, speed, fps: this.fps, sceneEnd: this.scene.duration };
    if (veto) for (const rhythm of rhythms) this.explain(rhythm, veto);
    else this.handOff(rhythms, situation, levels);

    if (this.isStale || !isSameList(before, this.runs)) this.delegate(time);
    this.isStale = false;
    this.nextDecision = this.nextBoundary(veto ? [] : rhythms, time);
    return new Map(this.cascades.flatMap(({ programs }) => [...programs]));
  }

  /** Ends the runs that are due to end, that a chip has lost, or that no longer show what the scene does. */
  private takeBackWhatIsOver(levels: Levels, time: number): void {
    const isOverPower = this.isRunning && !this.fitsPower(levels, []);
    for (const cascade of this.cascades) {
      const { isDisrupted } = cascade;
      if (isDisrupted) this.lastDecision = -Infinity;
      cascade.release(({ end }) => isDisrupted || time >= end - INSTANT);
      if (isOverPower) cascade.cutShort(() => true, time);
      else if (this.isStale) cascade.cutShort((run) => !this.stillHolds(run, time), time);
    }
  }

  /** When a run ends, or a rhythm that software still draws gets to a phase boundary, where a chip could start it. */
  private nextBoundary(rhythms: readonly Rhythm[], time: number): number {
    const waiting = rhythms.filter(({ breaths }) => !breaths.every((breath) => this.drives(breath)));
    return Math.min(...this.runs.map(({ end }) => end), ...waiting.map(({ until }) => time + until));
  }

  private get rhythms(): Rhythm[] {
    return rhythmsOf(this.drawnBreaths.filter(({ breath }) => !breath.veto));
  }

  private get isRunning(): boolean {
    return this.cascades.some(({ runs }) => runs.length > 0);
  }

  private get runs(): Run[] {
    return this.cascades.flatMap(({ runs }) => runs);
  }

  private runsOf(breath: Breath): Run[] {
    return this.runs.filter(({ offer }) => offer.rhythm.breaths.includes(breath));
  }

  private ledsOf(breath: Breath): Leds[] {
    return this.runsOf(breath).map(({ offer }) => offer.leds);
  }

  /** Starts what is worth starting, and notes why each of the other rhythms stays in software. */
  private handOff(rhythms: readonly Rhythm[], situation: Situation, levels: Levels): void {
    const { time, speed } = situation;
    if (!this.isAtNewBoundary(rhythms, time, speed)) return;
    this.lastDecision = time;
    const moreToCome =
      this.scene.hasBreath((breath) => !breath.veto && !this.seen.has(breath)) &&
      this.survey.foreseesChange(time);

    const reasons = new Map<Rhythm, string>();
    const note = (rhythm: Rhythm, reason: string): void => {
      // Most chips of a wall have no part in a given breath, and have nothing to add.
      if (reason !== REASONS.notAlone || !reasons.has(rhythm)) reasons.set(rhythm, reason);
    };
    for (const cascade of this.cascades) {
      const offers: Offer[] = [];
      for (const rhythm of rhythms) {
        if (cascade.runs.some(({ offer }) => offer.rhythm.breaths.includes(rhythm.breaths[0]))) continue;
        const offer = offerFor(rhythm, cascade.tiles, situation);
        if (typeof offer === 'string') note(rhythm, offer);
        else if (cascade.runs.length > 0)
          note(rhythm, cascade.runs.length < BREATH_SLOTS ? REASONS.outOfStep : REASONS.slots);
        else if (time < cascade.restUntil) note(rhythm, REASONS.interrupted);
        else if (!this.fitsPower(levels, [...offers, offer])) note(rhythm, REASONS.power);
        else offers.push(offer);
      }
      for (const [{ rhythm }, reason] of cascade.start(
        offers,
        (each) => isAtBoundary(each, speed),
        time,
        moreToCome,
      ))
        note(rhythm, reason);
    }
    for (const [rhythm, reason] of reasons)
      this.explain(rhythm, this.ledsOf(rhythm.breaths[0]).length > 0 ? REASONS.boundary : reason);
  }

  /** Surveys take several drawings each, so each phase boundary gets one decision. */
  private isAtNewBoundary(rhythms: readonly Rhythm[], time: number, speed: number): boolean {
    return rhythms.some((rhythm) => isAtBoundary(rhythm, speed) && time - rhythm.since > this.lastDecision);
  }

  private stillHolds({ offer, slot, steadyUntil }: Run, time: number): boolean {
    const { leds, rhythm } = offer;
    const horizon = steadyUntil - time - INSTANT;
    const isFull = [...leds].every(([tile, list]) =>
      list.every((led) => this.survey.reachesFullDuty(tile, led)),
    );
    if (!isFull || !isSubset(leds, this.survey.following(rhythm.breaths, time, horizon))) return false;
    // A chip that runs on its own clock drifts, so software cannot draw other LEDs of the same breath beside it.
    return slot.loops === 1 || isSubset(this.survey.reachedBy(rhythm.breaths, time, horizon), leds);
  }

  /** The chips' phase is unknown, so breathing LEDs count as full. */
  private fitsPower(levels: Levels, offers: readonly Offer[]): boolean {
    if (!levels.shading.powerLimit) return true;
    const breathing = [...this.runs.map(({ offer }) => offer), ...offers].flatMap(({ leds }) => [...leds]);
    const isBreathing = (tile: TileLayout, led: number): boolean =>
      breathing.some(([{ layout }, list]) => layout === tile && list.includes(led));
    return levels.fitsPower(isBreathing);
  }

  /** Works out which breaths the chips draw in full, so that those need not wake the clock. */
  private delegate(time: number): void {
    // The surveys below must see each breath as software would draw it.
    this.delegated = [];
    const running = new Set(this.runs.flatMap(({ offer }) => offer.rhythm.breaths));
    this.delegated = [...running].filter((breath) => {
      const horizon = Math.min(...this.runsOf(breath).map(({ steadyUntil }) => steadyUntil)) - time - INSTANT;
      return isSubset(this.survey.reachedBy([breath], time, horizon), ...this.ledsOf(breath));
    });
  }

  private explain({ breaths }: Rhythm, reason: string): void {
    for (const breath of breaths) this.reasons.set(breath, reason);
  }
}

function isAtBoundary({ since }: Rhythm, speed: number): boolean {
  return since <= LATENESS * speed;
}

function isSameList<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

function vetoOf({ layout, sender: { shading } }: Wall): string | undefined {
  if (layout.settings.fullFrames) return REASONS.fullFrames;
  const synced = layout.tiles.filter(isChip).filter(({ grid }) => grid.sync);
  if (new Set(synced.map(({ grid }) => grid.breathStep)).size > 1) return REASONS.mixedSync;
  const lights = Array.from({ length: 33 }, (_, step) => step / 32);
  const bend = Math.max(
    shading.minDuty / 255,
    ...lights.map((light) => Math.abs((shading.transfer?.(light) ?? light) - light)),
  );
  return bend > CURVE_TOLERANCE ? REASONS.curve : undefined;
}
