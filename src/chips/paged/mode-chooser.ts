import { type CostModel, transferTime } from '../../bus/cost.js';

/** Frames in a row that must favour the switches: a still or a short flash would never repay the change. */
const EVIDENCE = 3;
const TOLERATED_LOSS = 0.01;

/**
 * Decides when to animate the on/off switches instead of PWM, from past frames alone. It changes over once
 * it would have saved the price of going there and back. It returns when it has lost a page's worth, and
 * tries again only after that loss has shrunk to 1% of the bus time. All times are in µs.
 */
export class ModeChooser {
  switching = false;
  private readonly roundTrip: number;
  private readonly patience: number;
  private streak = 0;
  private missed = 0;
  /** Saved so far against PWM alone, and the most that has been since the last change of mode. */
  private saved = 0;
  private peak = 0;
  private pwmOnlyTotal = 0;

  constructor(cost: CostModel, pwmBytes: number, switchBytes: number) {
    this.roundTrip = 4 * transferTime(2, cost) + 2 * transferTime(1 + switchBytes, cost);
    this.patience = transferTime(1 + pwmBytes, cost);
  }

  /** Before a frame in PWM mode: `advantage` is what the switches would save on it. */
  consider(advantage: number): void {
    const affordable = this.saved + TOLERATED_LOSS * this.pwmOnlyTotal >= -1e-6;
    if (advantage > 0 && affordable && this.streak >= EVIDENCE && this.missed >= this.roundTrip) {
      this.switching = true;
      this.peak = this.saved;
      this.streak = this.missed = 0;
      return;
    }
    this.missed = Math.max(0, this.missed + advantage);
    if (advantage > 0) this.streak++;
    else if (this.missed === 0) this.streak = 0;
  }

  /** After any frame: what it cost, and what PWM alone would have cost. */
  record(actual: number, pwmOnly: number): void {
    this.pwmOnlyTotal += pwmOnly;
    this.saved += pwmOnly - actual;
    this.peak = Math.max(this.peak, this.saved);
    if (this.peak - this.saved > this.patience) this.switching = false;
  }
}
