import { spellSpeed } from '../src/base/words.js';
import { DEFAULT_COST, writesTime } from '../src/bus/cost.js';
import { StandInBus, buildStandIn } from '../test/support/stand-in.js';
import { hasFreeCores, inScratchFolder, runNode } from './processes.js';
import { checkAtLeast, checkAtMost, milliseconds, percent, percentile, printTable } from './report.js';

interface Result {
  readonly fps: number;
  readonly modelFps: number;
  readonly held: { readonly usual: number; readonly longest: number };
}

const PLANS = [
  { plan: '1 of 193 bytes', stride: 1, transfers: 1 },
  { plan: '20 of 2 bytes', stride: 10, transfers: 20 },
];

/** One TM2673 for each entry of `buses`. The scene is a shader, which is drawn ahead only if `lookahead` is given. */
async function playFlatOut(
  buses: readonly StandInBus[],
  speed: number,
  stride: number,
  lookahead = 500,
): Promise<Result> {
  const tiles = buses.map(({ number }, index) => ({
    chip: 'tm2673',
    bus: number,
    address: 0x50 + index,
    x: 16 * index,
  }));
  const setup = JSON.stringify({ display: { tiles, busSpeed: speed }, stride, lookahead });
  return JSON.parse(await runNode(['benchmarks/wire-player.js', setup], buses[0].env)) as Result;
}

/**
 * The share of the time that a wire was busy in its better stretches: the 95th percentile over each two frames of
 * its log. A busy machine stalls some stretches, where a sender that leaves gaps shows in all.
 */
function bestShareOf(bus: StandInBus, speed: number, transfersPerFrame: number): number {
  const writes = bus.log.filter(({ kind }) => kind === 'w');
  const length = 2 * transfersPerFrame;
  const shares = writes.slice(length).map((next, start) => {
    const bytes = writes.slice(start, start + length).map((write) => write.bytes);
    return writesTime(bytes, { ...DEFAULT_COST, speed }) / 1000 / (next.time - writes[start].time);
  });
  return percentile(shares, 0.95);
}

export function wire(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const obstacle = buildStandIn();
    if (obstacle) return console.log(`Skipped the runs on the stand-in device: ${obstacle}.`);
    const busAt = (speed: number): StandInBus => new StandInBus(folder, { speed, chips: [0x50, 0x51] });

    const results: (Result & { speed: number; plan: string; bestShare: number; plainShare: number })[] = [];
    for (const speed of [100_000, 400_000, 1_000_000]) {
      for (const { plan, stride, transfers } of PLANS) {
        const bus = busAt(speed);
        const result = await playFlatOut([bus], speed, stride);
        const plain = await playFlatOut([busAt(speed)], speed, stride, 0);
        const bestShare = bestShareOf(bus, speed, transfers);
        results.push({ speed, plan, ...result, bestShare, plainShare: plain.fps / plain.modelFps });
      }
    }
    printTable(
      [
        'clock',
        'transfers a frame',
        'reached',
        'the model allows',
        'share',
        'with lookahead 0',
        'loop held, 99th percentile',
        'longest',
      ],
      results.map(({ speed, plan, fps, modelFps, held, plainShare }) => [
        spellSpeed(speed),
        plan,
        `${fps.toFixed(0)} fps`,
        `${modelFps.toFixed(0)} fps`,
        percent(fps / modelFps),
        percent(plainShare),
        `${held.usual.toFixed(1)} ms`,
        `${held.longest.toFixed(1)} ms`,
      ]),
    );

    const [first, second, shared] = [busAt(400_000), busAt(400_000), busAt(400_000)];
    const gain =
      (await playFlatOut([first, second], 400_000, 1)).fps /
      (await playFlatOut([shared, shared], 400_000, 1)).fps;
    const bestGain =
      (bestShareOf(first, 400_000, 1) + bestShareOf(second, 400_000, 1)) / bestShareOf(shared, 400_000, 2);
    const share = Math.min(...results.map(({ fps, modelFps }) => fps / modelFps));
    const best = Math.min(...results.map(({ bestShare }) => bestShare));
    const held = Math.max(...results.map((result) => result.held.usual));
    const floors = hasFreeCores() ? { best: 0.93, bestGain: 1.5 } : undefined;
    checkAtLeast('the wire is busy, in the worst case', share, { goal: 0.9 }, percent);
    checkAtLeast('the same in its best stretches', best, { floor: floors?.best }, percent);
    checkAtMost('the event loop is held, at the 99th percentile', held, { goal: 2 }, milliseconds);
    checkAtLeast('two buses against one', gain, { goal: 1.7 });
    checkAtLeast('the same in their best stretches', bestGain, { floor: floors?.bestGain });
  });
}
