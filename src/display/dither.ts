/** An LED that alternates more slowly than this, in Hz, is seen to flicker. */
const FLICKER_FREE = 30;
const MOST_PHASES = 4;

/** How many frames a dithering pattern may span at the rate that frames really go out. */
export class DitherPace {
  /** A recent worst case, so that one quick frame does not turn dithering back on. */
  private frameTime = 0;
  private lastEnded = -Infinity;

  noteFrame(began: number, ended: number, busTime: number): void {
    this.frameTime = Math.max(ended - Math.max(began, this.lastEnded), busTime, this.frameTime * 0.999);
    this.lastEnded = ended;
  }

  /** 1 means no dithering. */
  phasesAt(fps: number): number {
    const rate = Math.min(fps, 1000 / this.frameTime);
    return Math.max(1, Math.min(MOST_PHASES, Math.floor(rate / FLICKER_FREE + 1e-9)));
  }
}
