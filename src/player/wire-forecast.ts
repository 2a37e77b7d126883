import { clamp, lerp } from '../base/numbers.js';

/** Foretells when a real bus will be free, from the cost model and from how long frames have really taken. */
export class WireForecast {
  /** The model's ms for each frame under way. */
  private readonly frames: number[] = [];
  private firstBegan = 0;
  /** Real ms for each of the model's, whose clock may be a guess. */
  private pace = 1;

  get framesUnderWay(): number {
    return this.frames.length;
  }

  /** When the oldest frame under way will be out. */
  get freeAt(): number {
    return this.firstBegan + this.frames[0] * this.pace;
  }

  begin(now: number, busTime: number): void {
    if (this.frames.push(busTime) === 1) this.firstBegan = now;
  }

  end(now: number): void {
    const busTime = this.frames.shift();
    if (busTime)
      this.pace = lerp(this.pace, clamp((now - this.firstBegan) / busTime, 0, 2 * this.pace + 1), 0.2);
    this.firstBegan = now;
  }
}
