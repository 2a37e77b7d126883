import { type CostModel, transferTime } from '../../bus/cost.js';
import type { State } from '../checkpoint.js';

/** Frames in a row that must favour the switches: a still or a short flash would never repay the change. */
const EVIDENCE = 3;
const TOLERATED_LOSS = 0.01;

/**
 * Decides when to animate the on/off switches instead of PWM, from past frames alone. It changes over once
 * it would have saved the price of going there and back. It returns when it has lost a page's worth, and
 * tries again only after that loss has shrunk to 1% of the bus time. All times are in µs.
 */
export class ModeChooser {
  private readonly roundTrip: number;
  private readonly patience: number;
  private readonly state = {
    switching: false,
    streak: 0,
    missed: 0,
    /** Saved so far against PWM alone, and the most that has been since the last change of mode. */
    saved: 0,
    peak: 0,
    pwmOnlyTotal: 0,
  };

  constructor(cost: CostModel, pwmBytes: number, switchBytes: number) {
    this.roundTrip = 4 * transferTime(2, cost) + 2 * transferTime(1 + switchBytes, cost);
    this.patience = transferTime(1 + pwmBytes, cost);
  }

  get switching(): boolean {
    return this.state.switching;
  }

  listState(): readonly State[] {
    return [this.state];
  }

  returnToPwm(): void {
    this.state.switching = false;
  }

  /** Before a frame in PWM mode: `advantage` is what the switches would save on it. */
  consider(advantage: number): void {
    const { state } = this;
    const affordable = state.saved + TOLERATED_LOSS * state.pwmOnlyTotal >= -1e-6;
    if (advantage > 0 && affordable && state.streak >= EVIDENCE && state.missed >= this.roundTrip) {
      state.switching = true;
      state.peak = state.saved;
      state.streak = 0;
      state.missed = 0;
      return;
    }
    state.missed = Math.max(0, state.missed + advantage);
    if (advantage > 0) state.streak++;
    else if (state.missed === 0) state.streak = 0;
  }

  /** After any frame: what it cost, and what PWM alone would have cost. */
  record(actual: number, pwmOnly: number): void {
    const { state } = this;
    state.pwmOnlyTotal += pwmOnly;
    state.saved += pwmOnly - actual;
    state.peak = Math.max(state.peak, state.saved);
    if (state.peak - state.saved > this.patience) state.switching = false;
  }
}
