import { type BreathPhase, type BreathTiming, PHASES } from '../chips/breath.js';
import { type Color, dimmed } from '../graphics/color.js';
import { breathCurve } from '../graphics/duty-tables.js';
import type { Framebuffer } from '../graphics/framebuffer.js';
import type { Rect } from '../graphics/geometry.js';
import type { Track } from './keyframes.js';
import { Node } from './node.js';
import type { Probe } from './probe.js';

export interface BreathShape {
  readonly timing: BreathTiming;
  readonly from: BreathPhase;
  /** How many times it falls. */
  readonly cycles: number;
  readonly endsLit: boolean;
}

/** Where a breath is at some time. */
export interface BreathMoment {
  readonly phase: BreathPhase;
  /** Time since the phase began, and until it ends. */
  readonly since: number;
  readonly until: number;
  /** Falls that are not yet over. */
  readonly fallsLeft: number;
}

export function periodOf({ rise, hold, fall, rest }: BreathTiming): number {
  return rise + hold + fall + rest;
}

/** Where a phase begins, counted from the rise. A rest counts as coming before it. */
function offsetOf(phase: BreathPhase, { rise, hold, rest }: BreathTiming): number {
  return { rise: 0, hold: rise, fall: rise + hold, rest: -rest }[phase];
}

/** From the start of a breath to the end of its last rest, or of the rise that leaves it lit. */
export function lengthOf({ timing, from, cycles, endsLit }: BreathShape): number {
  return cycles * periodOf(timing) - offsetOf(from, timing) + (endsLit ? timing.rise : 0);
}

/** A fill that rises, holds, falls and rests exactly as a chip's auto breath does. */
export class Breath extends Node {
  readonly duration: number;
  readonly cycle: number | undefined;
  readonly length: number;
  /** Set while chips draw every LED of it, so that it wakes the clock no more. */
  delegated = false;

  constructor(
    readonly layer: string,
    readonly shape: BreathShape,
    private readonly color: Track<Color>,
    readonly bounds: Rect,
    /** Why it may not be handed off at all, if so. */
    readonly veto: string | undefined,
  ) {
    super();
    this.length = lengthOf(shape);
    this.duration = shape.endsLit ? Infinity : this.length;
    this.cycle = shape.endsLit && this.length < Infinity ? this.length : undefined;
  }

  momentAt(time: number): BreathMoment {
    const { timing, from, cycles } = this.shape;
    const period = periodOf(timing);
    const position = offsetOf(from, timing) + time;
    const cycle = Math.floor(position / period);
    let since = position - cycle * period;
    let index = 0;
    while (index < PHASES.length - 1 && since >= timing[PHASES[index]]) since -= timing[PHASES[index++]];
    const phase = PHASES[index];
    return {
      phase,
      since,
      until: timing[phase] - since,
      fallsLeft: cycles - cycle - Number(phase === 'rest'),
    };
  }

  draw(frame: Framebuffer, time: number, probe?: Probe): void {
    const forced = time < this.length ? probe?.lightOf(this, time) : undefined;
    frame.fill(dimmed(this.color.at(time), forced ?? this.lightAt(time)));
  }

  nextChange(time: number): number {
    if (time >= this.length) return Infinity;
    if (this.delegated) return this.length;
    const { phase, until } = this.momentAt(time);
    return phase === 'hold' || phase === 'rest' ? time + until : time;
  }

  private lightAt(time: number): number {
    if (time >= this.length) return Number(this.shape.endsLit);
    const { phase, since, until } = this.momentAt(time);
    if (phase === 'hold' || phase === 'rest') return Number(phase === 'hold');
    return breathCurve((phase === 'rise' ? since : until) / (since + until));
  }
}
