import type { Budget, Cost } from '../base/budget.js';

/** Who pays for a load: an effect's stage will do. */
export interface Payer {
  readonly budget?: Budget | undefined;
  onStop?(cleanUp: () => void): void;
}

/** What a pixel of a `Framebuffer` takes, and what the object around its pixels does. */
const PIXEL_BYTES = 16;
const PICTURE_BYTES = 400;

export function bytesOfPictures(pictures: number, pixels: number): number {
  return pictures * PICTURE_BYTES + pixels * PIXEL_BYTES;
}

/** Costs that are given back together. With no budget, it does nothing. */
export class Reservations {
  private readonly releases: (() => void)[] = [];

  constructor(
    private readonly payer: Payer,
    private readonly what: string,
  ) {}

  add(cost: Cost, key?: string): void {
    const release = this.payer.budget?.reserve(this.what, cost, key);
    if (release) this.releases.push(release);
  }

  release(): void {
    for (const release of this.releases.splice(0)) release();
  }

  /** Runs a load, and holds what it adds until the payer is put away. If it fails, nothing is held. */
  async keptAfter<T>(load: () => Promise<T>): Promise<T> {
    try {
      const value = await load();
      if (this.releases.length > 0) this.payer.onStop?.(() => this.release());
      return value;
    } catch (error) {
      this.release();
      throw error;
    }
  }
}
