import { HardwareError } from '../../base/errors.js';
import { type Pending, after, all, always, oneAtATime, settlesWithin } from '../../base/pending.js';
import { Subject } from '../../base/rxjs.js';
import type { BusGauge } from '../../bus/gauge.js';
import type { Transfer } from '../../bus/trace.js';
import { type TileLayout, describeTile, isChip } from '../tile-layout.js';
import { Batch } from './batch.js';
import { ChipTile } from './chip-tile.js';
import { Lane } from './lane.js';
import { type Job, type Receipt, type Tile, wholeTimeOf } from './tile.js';

/** What one frame put on the buses. */
export interface Delivery {
  readonly transfers: readonly Transfer[];
  /** Milliseconds on each wire: measured on a real one, and else by the cost model. */
  readonly busTimes: ReadonlyMap<number, number>;
  /** Milliseconds on the busiest wire. */
  readonly busTime: number;
  /** How long a frame like this holds up the next, by the cost model. */
  readonly frameTime: number;
}

/** With an error: a tile's outage has begun, or another device has taken its address. Without: the outage has ended. */
export interface OutageEvent {
  readonly tile: TileLayout;
  readonly error: HardwareError | undefined;
}

/** How emulated buses keep time. */
export interface EmulatedPace {
  /** Whether they carry any frame at once, so that none is dropped. */
  readonly instant?: boolean;
  /** The ms that a frame takes besides its time on the wire. */
  readonly overhead?: number;
}

/**
 * Sends jobs, and tracks what each bus is doing and when it is free. Lanes run in parallel and finish a frame
 * together. A lane that is late or faulty is left behind, and catches up with a later frame.
 */
export class Dispatcher {
  readonly transfers$ = new Subject<Transfer>();
  /** The same with the time at which each went out. It may come late, with a batch of frames. */
  readonly trace$ = new Subject<{ transfer: Transfer; time: number }>();
  readonly outages$ = new Subject<OutageEvent>();
  /** A lane that was left behind is free again. */
  readonly freed$ = new Subject<void>();
  framesUnderWay = 0;
  /** The rate at which dithered frames have lately gone out at worst. */
  sustainedFps = Infinity;
  private readonly lanes = new Map<number | Tile, Lane>();
  private readonly tiles: Tile[] = [];
  private readonly gauges: { readonly wire: number; readonly gauge: BusGauge }[] = [];
  private readonly troubled = new Set<Tile>();
  private readonly inOrder = oneAtATime();

  constructor(
    readonly now: () => number,
    private readonly pace: EmulatedPace,
  ) {}

  /** When the next frame can go. */
  get freeAt(): number {
    let latest = -Infinity;
    for (const lane of this.lanes.values()) latest = Math.max(latest, lane.freeAt);
    return latest;
  }

  /** Whether frames can be queued on the buses: all are idle, keep pace, and can send at a given time. */
  get canQueue(): boolean {
    return this.tiles.every((tile) => {
      const { isIdle, lags } = this.laneOf(tile);
      return tile.canQueue && !tile.health.isFaulty && isIdle && !lags;
    });
  }

  /** When the next refresh or retry is due. */
  get nextChore(): number {
    let soonest = Infinity;
    for (const tile of this.tiles) {
      const due = tile.health.retryAt ?? tile.nextRefresh;
      if (due < soonest && this.laneOf(tile).isIdle) soonest = due;
    }
    return soonest;
  }

  add(tile: Tile): void {
    this.tiles.push(tile);
  }

  /** From now on, deliveries tell the time that a gauge has measured. A multiplexer's wire has several. */
  addGauge(wire: number, gauge: BusGauge): void {
    gauge.takeBusyTime();
    this.gauges.push({ wire, gauge });
  }

  /** Whether a tile can be sent anything now. */
  isReady(tile: Tile, now: number): boolean {
    return now >= (tile.health.retryAt ?? now) && this.laneOf(tile).isIdle;
  }

  /** What a tile's wire can carry in some real time, in ms of the cost model. */
  budgetFor(tile: Tile, time: number): number {
    return time / this.laneOf(tile).pace;
  }

  /** The ms that a frame's jobs are expected to take on its busiest wire. */
  durationOf(jobs: readonly Job[]): number {
    return longestOf(busTimesOf(jobs, (tile) => this.laneOf(tile).pace));
  }

  /** Notes the ms that a dithered frame took. The worst recent rate is kept, so that one quick frame changes little. */
  noteRate(took: number): void {
    this.sustainedFps = Math.min(1000 / took, this.sustainedFps / 0.999);
  }

  /** Sends the jobs of a frame that is meant for the time `at`. */
  send(jobs: readonly Job[], at: number, dithers: boolean): Pending<Delivery> {
    const began = this.now();
    const transfers: Transfer[] = [];
    const busTimes = busTimesOf(jobs);
    const busTime = longestOf(busTimes);
    const frameTime = this.frameTimeFor(busTime);
    for (const { tile } of this.pace.instant ? [] : jobs) {
      if (tile.layout.emulated && tile.wire !== undefined)
        this.laneOf(tile).holdUntil(at + this.frameTimeFor(busTimes.get(tile.wire) ?? 0));
    }
    const sending = this.startInRounds(jobs, transfers);
    this.framesUnderWay++;
    return this.inOrder(() =>
      always(
        () => after(sending, () => this.measured({ transfers, busTimes, busTime, frameTime })),
        () => {
          this.framesUnderWay--;
          if (dithers) this.noteRate(Math.max(this.now() - began, busTime));
        },
      ),
    );
  }

  /** Sends one job between frames. Its failure is thrown, and is no outage. */
  async exchange(job: Job): Promise<Receipt> {
    const lane = this.laneOf(job.tile);
    const sending = after(lane.idle, () => job.send());
    if (sending instanceof Promise) {
      const patience = lane.patienceFor(job.busTime);
      const carried = lane.carry(
        sending.then(({ error }) => !error),
        job.busTime,
      );
      if (await getsStuck(job, carried, patience)) throw giveUpOn(job.tile);
    }
    const receipt = sending instanceof Promise ? await sending : sending;
    this.publish(receipt);
    // Transfers between frames, such as an LED test, must not count towards the next frame's bus time.
    for (const { wire, gauge } of this.gauges) if (wire === job.tile.wire) gauge.takeBusyTime();
    if (receipt.error) throw receipt.error;
    return receipt;
  }

  /** Between frames, sends each tile a job as soon as its lane is free. Waits for all but the lanes that are stuck. */
  sendToEach(tiles: readonly Tile[], plan: (tile: Tile) => Job | undefined): Pending<unknown> {
    const leftOvers = tiles.map((tile) => this.laneOf(tile).idle);
    return all(
      tiles.map((tile, index) => {
        const sent = after(leftOvers[index], () => this.startInRounds([plan(tile) ?? []].flat(), [], true));
        return sent instanceof Promise ? settlesWithin(sent, this.laneOf(tile).patienceFor(0)) : true;
      }),
    );
  }

  close(): void {
    for (const subject of [this.transfers$, this.trace$, this.outages$, this.freed$]) subject.complete();
  }

  /**
   * Sends every tile's job, then every job's sequel, and so on. A sequel is dropped if its job failed or is
   * still under way: it counts on that job's page select, so its bytes could land in any register.
   */
  private startInRounds(
    jobs: readonly Job[],
    transfers: Transfer[],
    waitsForAll?: boolean,
  ): Pending<unknown> {
    const round = this.start(jobs, transfers, waitsForAll);
    if (!jobs.some(({ next }) => next)) return round;
    return after(round, () => {
      const sequels = jobs.flatMap(({ next }) => next ?? []);
      const canGo = ({ tile }: Job): boolean => !tile.health.isFaulty && this.laneOf(tile).isIdle;
      for (const job of sequels) if (!canGo(job)) job.tile.loseState();
      return this.startInRounds(sequels.filter(canGo), transfers, waitsForAll);
    });
  }

  /** Starts one round of jobs, and settles when the lanes that keep pace have finished it. */
  private start(
    jobs: readonly Job[],
    transfers: Transfer[],
    waitsForAll = this.lanes.size === 1,
  ): Pending<unknown> {
    let batches: Map<Lane, Batch> | undefined;
    // All are sent before any is published, because a listener's command must not come between planned jobs.
    const receipts = jobs.map((job) => job.send());
    for (const [index, job] of jobs.entries()) {
      const { tile } = job;
      const outcome = after(receipts[index], (receipt) => {
        for (const transfer of receipt.transfers) transfers.push(transfer);
        const { beganAt, duration } = job.write ?? {};
        if (duration !== undefined && !receipt.error) this.laneOf(tile).notePace(duration, job.busTime);
        this.publish(receipt, beganAt === undefined ? undefined : beganAt + (duration ?? 0));
        this.noteTrouble(tile, receipt.trouble);
        return this.noteOutcome(tile, receipt.error);
      });
      if (!(outcome instanceof Promise)) continue;
      batches ??= new Map();
      const lane = this.laneOf(tile);
      const batch = batches.get(lane) ?? new Batch();
      batches.set(lane, batch);
      batch.add(job, outcome);
    }
    return batches && all([...batches].map(([lane, batch]) => this.follow(lane, batch, waitsForAll)));
  }

  /** Settles when the frame can go on: the batch is done, or its lane is left behind to finish it. */
  private async follow(lane: Lane, batch: Batch, waitsForAll: boolean): Promise<void> {
    const { busTime } = batch;
    const patience = lane.patienceFor(busTime);
    const wentOut = batch.allWentOut();
    const finished = lane.carry(wentOut, busTime, !batch.isFromQueue);
    const watchdog = this.reportIfStuck(batch, finished, patience);

    // With other lanes to keep going, a frame waits only briefly, and not for retries or a lane that lags.
    if (waitsForAll) await watchdog;
    else if (!lane.lags) await settlesWithin(batch.healthyJobsDone(), lane.allowanceFor(busTime));

    if (batch.pendingTiles.length > 0) {
      void finished.then(() => this.freed$.next());
      return;
    }
    await finished;
    // `finished` never rejects. This passes on what a job threw, which is a bug and no outage.
    await wentOut;
  }

  /** Begins an outage for each tile whose job is still under way after `patience` ms. */
  private async reportIfStuck(batch: Batch, finished: Promise<void>, patience: number): Promise<void> {
    if (await settlesWithin(finished, patience)) return;
    for (const tile of batch.pendingTiles) this.noteOutcome(tile, giveUpOn(tile));
  }

  /**
   * Replaces the cost model's times with measured ones. The time of a lane that was left behind comes with a later
   * frame.
   */
  private measured(delivery: Delivery): Delivery {
    if (this.gauges.length === 0) return delivery;
    const busTimes = new Map(delivery.busTimes);
    for (const { wire } of this.gauges) busTimes.delete(wire);
    for (const { wire, gauge } of this.gauges)
      busTimes.set(wire, (busTimes.get(wire) ?? 0) + gauge.takeBusyTime());
    return { ...delivery, busTimes, busTime: longestOf(busTimes) };
  }

  private laneOf(tile: Tile): Lane {
    const key = tile.wire ?? tile;
    let lane = this.lanes.get(key);
    if (!lane) {
      lane = new Lane(this.now);
      this.lanes.set(key, lane);
    }
    return lane;
  }

  private publish({ transfers }: Receipt, time = this.now()): void {
    if (this.trace$.observed) for (const transfer of transfers) this.trace$.next({ transfer, time });
    if (this.transfers$.observed) for (const transfer of transfers) this.transfers$.next(transfer);
  }

  private noteOutcome({ health, layout }: Tile, error: HardwareError | undefined): boolean {
    if ((error || health.isFaulty) && health.note(error, this.now()))
      this.outages$.next({ tile: layout, error });
    return !error;
  }

  private noteTrouble(tile: Tile, error: HardwareError | undefined): void {
    const isNews = error ? !this.troubled.has(tile) && this.troubled.add(tile) : this.troubled.delete(tile);
    if (isNews) this.outages$.next({ tile: tile.layout, error });
  }

  /** Unless a breath has to be checked on, frames are drawn ahead, while earlier ones go out. */
  private frameTimeFor(busTime: number): number {
    const { overhead } = this.pace;
    if (!overhead) return busTime;
    const overlaps = this.tiles.every((tile) => tile instanceof ChipTile && !tile.isBreathing);
    return overlaps ? Math.max(busTime, overhead) : busTime + overhead;
  }
}

function busTimesOf(jobs: readonly Job[], paceOf: (tile: Tile) => number = () => 1): Map<number, number> {
  const busTimes = new Map<number, number>();
  for (const job of jobs) {
    const { wire } = job.tile;
    if (wire !== undefined)
      busTimes.set(wire, (busTimes.get(wire) ?? 0) + wholeTimeOf(job) * paceOf(job.tile));
  }
  return busTimes;
}

function longestOf(busTimes: ReadonlyMap<number, number>): number {
  let longest = 0;
  for (const time of busTimes.values()) longest = Math.max(longest, time);
  return longest;
}

async function getsStuck(job: Job, finished: Promise<void>, patience: number): Promise<boolean> {
  const before = job.progress?.();
  if (await settlesWithin(finished, patience)) return false;
  return job.progress?.() === before || getsStuck(job, finished, patience);
}

/** A write that hangs may still succeed in the end, so the tile itself would never report the outage. */
function giveUpOn(tile: Tile): HardwareError {
  const { layout } = tile;
  tile.distrust?.();
  const fix = isChip(layout) ? ' The bus is stuck: check whether a device holds SCL or SDA low.' : '';
  return new HardwareError('stuck', `A write to ${describeTile(layout)} has not returned.${fix}`);
}
