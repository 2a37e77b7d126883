import { sum } from '../../src/base/numbers.js';
import type { CostModel } from '../../src/bus/cost.js';
import type { Connection } from '../../src/display/connect.js';
import type { Tile } from '../../src/display/tile.js';

export interface Measurement extends CostModel {
  /** What handing a frame to the bus and hearing back costs, in ms, whatever the frame holds. */
  readonly latency: number;
}

/** For each of the three kinds of batch, in ms. */
const TIME_BUDGET = 250;
const FEWEST_ROUNDS = 5;
const BATCH_BYTES = 400;

/**
 * Fits the cost model to a real bus by timing long writes, short writes and a single write. They all set dark
 * LEDs dark, so nothing shows.
 */
export async function measureBus({ bus, cost }: Connection, tile: Tile): Promise<Measurement> {
  const darkFrames = (maxWrite: number, bytes: number): Uint8Array[] => {
    const driver = tile.layout.chip.createDriver({
      cost: { ...cost, maxWrite },
      fullFrames: true,
      refreshes: false,
    });
    const writes = [...driver.update(tile.output.state).writes];
    while (sum(writes.map(({ length }) => length)) < bytes)
      writes.push(...driver.update(tile.output.state).writes);
    return writes;
  };
  const time = async (writes: readonly Uint8Array[]): Promise<Sample> => {
    const times: number[] = [];
    while (times.length < FEWEST_ROUNDS || sum(times) < TIME_BUDGET) {
      const began = performance.now();
      await bus.write(tile.layout, writes);
      times.push(performance.now() - began);
    }
    const median = times.sort((a, b) => a - b)[times.length >> 1];
    return {
      transfers: writes.length,
      clocks: sum(writes.map(({ length }) => 9 * (length + 1) + 2)),
      time: median,
    };
  };

  const shortWrites = darkFrames(2, BATCH_BYTES / 4);
  const short = await time(shortWrites);
  const single = await time(shortWrites.slice(-1));
  const long = await time(darkFrames(cost.maxWrite, 3 * BATCH_BYTES));
  tile.loseState();
  return fit(cost, single, short, long);
}

interface Sample {
  readonly transfers: number;
  readonly clocks: number;
  readonly time: number;
}

/** Solves time = clocks / speed + transfers * gap + latency for the three samples. */
function fit(cost: CostModel, single: Sample, ...batches: [Sample, Sample]): Measurement {
  const [a, b] = batches.map(({ transfers, clocks, time }) => ({
    transfers: transfers - single.transfers,
    clocks: clocks - single.clocks,
    time: time - single.time,
  }));
  const solved =
    (a.time * b.transfers - b.time * a.transfers) / (a.clocks * b.transfers - b.clocks * a.transfers);
  // An adapter that takes only the shortest writes cannot tell its clock from its gap.
  const perClock = cost.maxWrite > 4 && solved > 0 ? solved : 1000 / cost.speed;
  const gap = Math.max(0, (a.time - a.clocks * perClock) / a.transfers);
  const latency = Math.max(0, single.time - single.clocks * perClock - gap);
  return {
    speed: Math.round(1 / perClock) * 1000,
    gap: Math.round(gap * 1000),
    maxWrite: cost.maxWrite,
    latency,
  };
}
