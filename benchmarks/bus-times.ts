import type { ChipName, Effect } from 'ledloom';
import { sum } from '../src/base/numbers.js';
import { type CostModel, transferTime } from '../src/bus/cost.js';
import { planRuns, runsTime } from '../src/chips/plan-runs.js';
import { VirtualRun } from '../src/render/virtual-run.js';

export const DURATION = 10_080;
const CHUNK = 16;

/** Bus time in ms for each way of sending. All but `ledloom` are models, made from descriptions of those ways. */
export type BusTimes = Record<'ledloom' | keyof typeof MODELS, number>;

/** A chip's LED registers, as those other ways see them. */
interface Memory {
  readonly size: number;
  addressOf(led: number): number;
  /** Transfers besides the data's own, in bytes after the address: for each run, and for each frame. */
  readonly perRun: readonly number[];
  readonly perFrame: readonly number[];
  readonly pageSelect: readonly number[];
}

const plain = { addressOf: (led: number) => led, perRun: [], perFrame: [], pageSelect: [] };
const MEMORIES = {
  tm2673: { ...plain, size: 192, pageSelect: [2, 2] },
  tm2677: {
    ...plain,
    size: 192,
    pageSelect: [2, 2],
    addressOf: (led) => Math.floor(led / 6) * 8 + (led % 6),
  },
  tm2666: { ...plain, size: 144, perRun: [1] },
  tm2623: { ...plain, size: 64 },
  tm1931: { ...plain, size: 18, perFrame: [2] },
} satisfies Partial<Record<ChipName, Memory>>;

export type BenchChip = keyof typeof MEMORIES;
export const BENCH_CHIPS = Object.keys(MEMORIES) as BenchChip[];

/** The µs that a frame takes, given the addresses that changed. A frame without changes is free in every way. */
type Model = (changed: readonly number[], memory: Memory, cost: CostModel) => number;

function timeOf(lengths: readonly number[], cost: CostModel): number {
  return sum(lengths.map((length) => transferTime(length, cost)));
}

function sendRuns(lengths: readonly number[], { perRun, perFrame }: Memory, cost: CostModel): number {
  return timeOf([...lengths.flatMap((length) => [...perRun, 1 + length]), ...perFrame], cost);
}

function chunksOf({ size }: Memory): number[] {
  return Array.from({ length: Math.ceil(size / CHUNK) }, (_, chunk) => Math.min(CHUNK, size - chunk * CHUNK));
}

const MODELS = {
  /** Zephyr: the whole frame in one write. */
  fullFrame: (_changed, { size, perFrame }, cost) => timeOf([1 + size, ...perFrame], cost),
  /** QMK: unlock, select the page, and send every 16-byte chunk. */
  chunks: (_changed, memory, cost) =>
    timeOf(memory.pageSelect, cost) + sendRuns(chunksOf(memory), memory, cost),
  changedRows: (changed, memory, cost) =>
    sendRuns(
      chunksOf(memory).filter((_, chunk) => changed.some((at) => Math.floor(at / CHUNK) === chunk)),
      memory,
      cost,
    ),
  eachRun(changed, memory, cost) {
    const lengths: number[] = [];
    changed.forEach((at, index) =>
      changed[index - 1] === at - 1 ? lengths[lengths.length - 1]++ : lengths.push(1),
    );
    return sendRuns(lengths, memory, cost);
  },
  /** The cheapest plan within the PWM page of a TM2673 or TM2677. */
  bestPwm: (changed, _memory, cost) => runsTime(planRuns(changed, cost), cost),
} satisfies Record<string, Model>;

/** Plays a scene at 60 fps in virtual time. The models get the pictures of `inSoftware`, which hands nothing off. */
export async function busTimesOf(
  scene: Effect,
  inSoftware: Effect,
  chip: BenchChip,
  speed: number,
): Promise<BusTimes> {
  const cost = { speed, gap: 50, maxWrite: Infinity };
  const memory: Memory = MEMORIES[chip];
  const times = { ledloom: 0, fullFrame: 0, chunks: 0, changedRows: 0, eachRun: 0, bestPwm: 0 };
  const runOf = (effect: Effect): VirtualRun =>
    new VirtualRun(effect, { chip, busSpeed: speed, refresh: 0 }, { duration: DURATION }, { instant: true });

  const real = runOf(scene);
  real.playback.frames$.subscribe(({ busTime }) => (times.ledloom += busTime));
  await real.play();

  const modelled = runOf(inSoftware);
  let before: Uint8Array = new Uint8Array(memory.size);
  modelled.playback.frames$.subscribe(() => {
    const duties = modelled.wall.chips[0].emulator?.duties() ?? before;
    const changed = [...duties.keys()]
      .filter((led) => duties[led] !== before[led])
      .map((led) => memory.addressOf(led));
    before = duties;
    if (changed.length === 0) return;
    for (const way of Object.keys(MODELS) as (keyof typeof MODELS)[])
      times[way] += MODELS[way](changed, memory, cost) / 1000;
  });
  await modelled.play();
  return times;
}
