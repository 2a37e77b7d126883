/** Events that come within this many ms of each other count as one. */
const BURST = 1;

/** Decides when drawing ahead would be wasted work. Times are the scheduler's, in ms. */
export class AheadPolicy {
  private lastEvent = -Infinity;
  private pausedUntil = -Infinity;
  private isNextRefused = false;

  constructor(private readonly lookahead: number) {}

  allows(now: number): boolean {
    return this.lookahead > 0 && now >= this.pausedUntil && !this.isNextRefused;
  }

  /** A command, a value or a fault has come. Two within the lookahead stop drawing ahead until they cease. */
  noteEvent(now: number): void {
    const gap = now - this.lastEvent;
    if (gap < BURST) return;
    if (gap < this.lookahead) this.pausedUntil = now + this.lookahead;
    this.lastEvent = now;
  }

  /**
   * The next frame cannot be drawn ahead. If the last frame was not drawn ahead either, the cause probably lasts, as with a video,
   * and each try would draw a part of the scene for nothing.
   */
  noteRefusal(now: number, wasLastAhead: boolean): void {
    this.isNextRefused = true;
    if (!wasLastAhead) this.pausedUntil = now + this.lookahead;
  }

  /** A frame has been drawn at its time. */
  noteFrame(): void {
    this.isNextRefused = false;
  }
}
