/** Allows a burst, and then a steady rate. Times are in ms. */
export class Allowance {
  private left: number;
  private countedAt = performance.now();

  constructor(
    private readonly burst: number,
    private readonly interval: number,
  ) {
    this.left = burst;
  }

  /** How long until another is allowed. */
  get wait(): number {
    const now = performance.now();
    this.left = Math.min(this.burst, this.left + (now - this.countedAt) / this.interval);
    this.countedAt = now;
    return Math.max(0, 1 - this.left) * this.interval;
  }

  take(): boolean {
    if (this.wait > 0) return false;
    this.left--;
    return true;
  }
}
