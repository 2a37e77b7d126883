import { round, sum } from '../base/numbers.js';
import type { CostModel } from '../bus/cost.js';
import { isFarSlower } from '../bus/slow-clock.js';
import { fastestClockOf } from '../chips/catalogue.js';
import type { DisplayBus } from './display.js';
import type { ChipAccess } from './sending/chip-tile.js';
import { isChip } from './tile-layout.js';
import type { Wall } from './wall.js';

/** A bus as it was measured, or as the cost model has it. */
export interface BusFigures {
  readonly bus: number;
  /** What messages call a bridge or a bus of your own, unless it is emulated. */
  readonly name?: string;
  /** For a multiplexer's channel, the bus whose wire it shares. */
  readonly wire?: number;
  readonly measured: boolean;
  /** In Hz. */
  readonly speed: number;
  /** The clock that the system says a real bus has, in Hz. */
  readonly systemSpeed?: number;
  /** In µs after each transfer. */
  readonly gap: number;
  readonly maxWrite?: number;
  /** In ms for each frame. */
  readonly latency: number;
}

interface Measurement extends CostModel {
  /** What handing a frame to the bus and hearing back costs, in ms, whatever the frame holds. */
  readonly latency: number;
}

/** For each of the three kinds of batch, in ms. */
const TIME_BUDGET = 250;
const FEWEST_ROUNDS = 5;
const BATCH_BYTES = 400;

/** The figures of each bus of a wall that has been started: measured where it is real, and else the model's. */
export async function measureBuses(wall: Wall): Promise<BusFigures[]> {
  const figures: BusFigures[] = [];
  for (const bus of wall.buses) figures.push(await measureBus(wall, bus));
  return figures;
}

export async function measureBus(
  wall: Wall,
  { bus, name, wire, emulated, ...cost }: DisplayBus,
): Promise<BusFigures> {
  const chips = wall.layout.tiles.filter(isChip).filter((chip) => chip.bus === bus);
  const { speed, gap, maxWrite, latency } = emulated
    ? { ...cost, latency: 0 }
    : await wall.withChip(chips[0], measure);
  // Timing noise must not put a clock above a chip's rating, or the display file would be refused.
  const rated = fastestClockOf(chips);
  return {
    bus,
    ...(name !== undefined && { name }),
    wire: wire === bus ? undefined : wire,
    measured: !emulated,
    speed: speed < 1.05 * rated ? Math.min(speed, rated) : speed,
    systemSpeed: wall.systemSpeedOf(bus),
    gap,
    maxWrite: maxWrite === Infinity ? undefined : maxWrite,
    latency: round(latency, 3),
  };
}

/** The clock that the system says, if the wire is far slower. */
export function missedClockOf({ speed, systemSpeed = 0 }: BusFigures): number | undefined {
  return isFarSlower(speed, systemSpeed) ? systemSpeed : undefined;
}

/**
 * Fits the cost model to a real bus by timing long writes, short writes and a single write. They all set dark
 * LEDs dark, so nothing shows.
 */
async function measure({ tile, exchange }: ChipAccess): Promise<Measurement> {
  const { grid, wiring, transport } = tile.layout;
  const { cost } = tile.link;
  const dark = { duties: new Uint8Array(wiring.length), currentStep: grid.currentStep };
  const darkFrames = (maxWrite: number, bytes: number): Uint8Array[] => {
    const driver = grid.createDriver({
      ...tile.link,
      cost: { ...cost, maxWrite },
      fullFrames: true,
      refreshes: false,
    });
    const writes = [...driver.update(dark).writes];
    while (sum(writes.map(({ length }) => length)) < bytes) writes.push(...driver.update(dark).writes);
    return writes;
  };
  const time = async (writes: readonly Uint8Array[]): Promise<Sample> => {
    const job = tile.jobFor({ writes });
    const times: number[] = [];
    const deadline = performance.now() + TIME_BUDGET;
    while (times.length < FEWEST_ROUNDS || performance.now() < deadline) {
      const began = performance.now();
      await exchange(job);
      times.push(performance.now() - began);
    }
    const median = times.sort((a, b) => a - b)[times.length >> 1];
    return {
      transfers: writes.length,
      clocks: sum(writes.map(({ length }) => 9 * (length + 1) + 2)),
      time: median,
    };
  };

  if (transport === 'mcp2221') {
    const long = await time(darkFrames(cost.maxWrite, 3 * BATCH_BYTES));
    tile.loseState();
    return fitGap(cost, long);
  }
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

/**
 * A bridge runs at the clock that ledloom sets, so all the other time of its writes is gap. A measured clock would
 * include the waits for USB, and would slow the bridge down once it is copied into a display file.
 */
function fitGap(cost: CostModel, { transfers, clocks, time }: Sample): Measurement {
  const gap = Math.max(0, time - (clocks * 1000) / cost.speed) / transfers;
  return { ...cost, gap: Math.round(gap * 1000), latency: 0 };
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
