const NONE: readonly number[] = [];

/** When each part of a chip's refresh is due. They are evenly spaced, so any one interval holds them all. */
export class RefreshSchedule {
  /** When the next part is due, in ms. */
  next = Infinity;
  private nextPart = 0;
  private readonly step: number;

  constructor(
    interval: number,
    private readonly parts = 1,
  ) {
    this.step = interval / parts;
  }

  /** `stagger`, from 0 to 1, brings the first part forward. */
  start(now: number, stagger: number): void {
    if (this.step > 0) this.next = now + this.step * (1 - stagger);
  }

  /** More than one part is due if frames come more rarely than parts do. */
  partsDue(now: number): readonly number[] {
    if (now < this.next) return NONE;
    const length = Math.min(this.stepsDue(now), this.parts);
    return Array.from({ length }, (_, index) => (this.nextPart + index) % this.parts);
  }

  /** Takes the parts that are due as done. */
  advance(now: number): void {
    if (now < this.next) return;
    const steps = this.stepsDue(now);
    this.nextPart = (this.nextPart + steps) % this.parts;
    this.next += this.step * steps;
  }

  private stepsDue(now: number): number {
    return 1 + Math.floor((now - this.next) / this.step);
  }
}
