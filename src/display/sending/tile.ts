import type { HardwareError } from '../../base/errors.js';
import type { Pending } from '../../base/pending.js';
import type { TimedWrite } from '../../bus/bus.js';
import type { Transfer } from '../../bus/trace.js';
import type { Undo } from '../../chips/checkpoint.js';
import type { ChipState } from '../../chips/chip.js';
import type { TileLayout } from '../tile-layout.js';
import type { Health } from './health.js';

/** The result of a job. */
export interface Receipt {
  /** Those that went out, before any failure. */
  readonly transfers: readonly Transfer[];
  readonly error?: HardwareError;
  /** A fault that does not stop the sending, as for a UDP host, which cannot tell when it is back. */
  readonly trouble?: HardwareError;
}

/** A plan for one tile, ready to go. */
export interface Job {
  readonly tile: Tile;
  /** In ms, by the cost model. */
  readonly busTime: number;
  send(): Pending<Receipt>;
  /** For a job of many round trips: how many have returned. While that rises, the bus is slow and not stuck. */
  readonly progress?: () => number;
  /** The rest of the plan, which waits until every tile has had its present job. */
  readonly next?: Job;
  /** Present if the bus already has the job. */
  readonly write?: TimedWrite;
  /** Present if the job only writes: hands it to the bus, to be sent at the time that it was planned for. */
  readonly queue?: ((onFailure: () => void) => QueuedJob) | undefined;
}

/** A job that its bus has. Its `send` only gives the receipt. */
export interface QueuedJob extends Job {
  readonly write: TimedWrite;
}

/** A chip or an output that shows a part of the picture. It plans jobs, and the dispatcher decides when they go. */
export interface Tile {
  readonly layout: TileLayout;
  /** The bus whose wire it uses. A tile without one waits for no other. */
  readonly wire: number | undefined;
  readonly health: Health;
  /** When `plan` has work to do even if the picture stays. */
  readonly nextRefresh: number;
  /** Whether its bus can keep a job until its time. If so, `save` is present. */
  readonly canQueue: boolean;
  /** The job that brings it to a state, or `undefined` if it is in that state. It then assumes that the job is sent. */
  plan(state: ChipState, now: number): Job | undefined;
  /** Saves all that `plan` changes. */
  save?(): Undo;
  /** Forgets what the device shows, as when a planned job was not sent after all. */
  loseState(): void;
  /** Has the next job check first that the device has not been replaced. */
  distrust?(): void;
  /** What puts it into its state of lowest power, which the next `plan` undoes. */
  planShutDown(): Job | undefined;
}

/** The bus time of a job and its sequels. */
export function wholeTimeOf({ busTime, next }: Job): number {
  return next ? busTime + wholeTimeOf(next) : busTime;
}
