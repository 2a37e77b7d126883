import type { Undo } from '../../chips/checkpoint.js';
import type { QueuedJob, Tile } from './tile.js';

/** A frame that was drawn ahead, and whose jobs wait on their buses for its time. */
export class QueuedFrame {
  /** Whether `cancel` came too late for some of its jobs, and withdrew the others. */
  isPartial = false;

  constructor(
    /** When it is to be sent. */
    readonly at: number,
    /** The ms that it is expected to take on the busiest wire. */
    readonly duration: number,
    private readonly queued: readonly QueuedJob[],
    /** Each takes a tile back to how it was before this frame was planned. */
    private readonly tileUndos: ReadonlyMap<Tile, Undo | undefined>,
    /** The same for all else that planning has changed. */
    private readonly undo: Undo,
  ) {}

  /** Its jobs, without those that were cancelled. */
  get jobs(): QueuedJob[] {
    return this.queued.filter(({ write }) => write.status !== 'cancelled');
  }

  /** When its first job began, if that has. */
  get beganAt(): number | undefined {
    return this.queued.at(0)?.write.beganAt;
  }

  isDone(now: number): boolean {
    return (
      now >= this.at &&
      this.queued.every(({ write }) => write.status !== 'waiting' && write.status !== 'sending')
    );
  }

  /**
   * Withdraws the frame and undoes its planning, unless it has begun. Returns whether it did. Frames must be cancelled
   * from the newest to the oldest.
   */
  cancel(now: number): boolean {
    const { queued, tileUndos } = this;
    const hasBegun =
      queued.length === 0 ? now >= this.at : queued.some(({ write }) => write.beganAt !== undefined);
    if (hasBegun) return false;
    for (const { write } of queued.toReversed()) write.cancel();
    // A bus's thread may have begun a job since the test above.
    const begun = this.jobs.map(({ tile }) => tile);
    for (const [tile, undoTile] of tileUndos) if (!begun.includes(tile)) undoTile?.();
    this.isPartial = begun.length > 0;
    if (!this.isPartial) this.undo();
    return !this.isPartial;
  }

  /**
   * For a frame that has begun: withdraws its jobs on each wire that has not got to it yet, and undoes their plans.
   * Returns whether there were any. This too must go from the newest frame to the oldest.
   */
  cancelOnLateWires(): boolean {
    const { queued } = this;
    const busyWires = queued.flatMap(({ tile, write }) => (write.beganAt === undefined ? [] : [tile.wire]));
    const waiting = queued.filter(
      ({ tile, write }) => write.status === 'waiting' && !busyWires.includes(tile.wire),
    );
    for (const { tile, write } of waiting.toReversed()) {
      write.cancel();
      if (write.status === 'cancelled') this.tileUndos.get(tile)?.();
    }
    return waiting.length > 0;
  }
}
