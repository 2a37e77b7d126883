/** The player's time, worked out from the scheduler's each time and never summed, so that it cannot drift. */
export class Clock {
  private anchorTime = 0;
  private anchorNow = 0;
  /** 0 while paused or not yet started. */
  rate = 0;

  timeAt(now: number): number {
    return this.anchorTime + (now - this.anchorNow) * this.rate;
  }

  /** The scheduler's time at which the player's will be `time`. */
  whenIs(time: number): number {
    return this.rate === 0 ? Infinity : this.anchorNow + (time - this.anchorTime) / this.rate;
  }

  setRate(rate: number, now: number): void {
    this.anchorTime = this.timeAt(now);
    this.anchorNow = now;
    this.rate = rate;
  }
}
