import type { Job, Tile } from './tile.js';

/** The jobs of one round that are under way on one lane. */
export class Batch {
  /** In ms, by the cost model. */
  busTime = 0;
  /** Whether it began before the dispatcher got it, so that the dispatcher cannot time it. */
  isFromQueue = false;
  /** For each job that is still under way, a promise of whether it succeeds. */
  private readonly pending = new Map<Tile, Promise<boolean>>();

  add({ tile, busTime, write }: Job, wentOut: Promise<boolean>): void {
    this.isFromQueue ||= write !== undefined;
    this.busTime += busTime;
    this.pending.set(
      tile,
      wentOut.finally(() => this.pending.delete(tile)),
    );
  }

  get pendingTiles(): Tile[] {
    return [...this.pending.keys()];
  }

  async allWentOut(): Promise<boolean> {
    return (await Promise.all(this.pending.values())).every(Boolean);
  }

  /** Settles when the jobs are done, except the retries of tiles that are in an outage. */
  healthyJobsDone(): Promise<unknown> {
    return Promise.all([...this.pending].flatMap(([tile, job]) => (tile.health.isFaulty ? [] : [job])));
  }
}
