import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { setTimeout as sleep } from 'node:timers/promises';
import { StandInBus, buildStandIn } from '../test/support/stand-in.js';
import { LEDLOOM, inScratchFolder } from './processes.js';
import { checkAtMost, printTable, times } from './report.js';
import { WORDS } from './scenes.js';

const BARE_WRITER = fileURLToPath(new URL('../benchmarks/bare-writer.js', import.meta.url));

/** The ten seconds around the 15th are measured, in which V8 is still compiling. */
const WARM_UP = 10_000;
const WINDOW = 10_000;
const GOAL = 2.5;

/** `bytes` and `fps` are what the bare Node writes: a full frame for plasma, and about a step of the text. */
const CASES = [
  { name: 'plasma', flags: ['--effect', 'plasma'], bytes: 193, fps: 60, ceiling: 7 },
  { name: 'scrolling text', flags: ['--text', WORDS, '--loop', 'forever'], bytes: 20, fps: 12, ceiling: 5.5 },
];

/** For each frame. Times are in µs. */
interface Usage {
  readonly total: number;
  readonly mainThread: number;
  readonly transfers: number;
}

/** The ns that each thread of a process has been on a CPU. Time spent waiting for one does not count. */
function cpuTimesOf({ pid }: ChildProcess): Map<number, number> {
  const timeOf = (thread: string): number =>
    parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'latin1'));
  return new Map(readdirSync(`/proc/${pid}/task`).map((thread) => [Number(thread), timeOf(thread)]));
}

/** Runs Node on a bus of its own that does not block, so that no time goes to waiting for the wire. */
async function usageOf(folder: string, fps: number, argsFor: (bus: string) => string[]): Promise<Usage> {
  const bus = new StandInBus(folder);
  const args = argsFor(String(bus.number));
  const child = spawn(process.execPath, args, { env: bus.env, stdio: ['ignore', 'ignore', 'inherit'] });
  const closed = once(child, 'close');
  const sampleAfter = async (time: number): Promise<{ threads: Map<number, number>; transfers: number }> => {
    await sleep(time);
    if (child.exitCode !== null) throw new Error(`"node ${args.join(' ')}" ended before it was measured.`);
    return { threads: cpuTimesOf(child), transfers: bus.log.length };
  };
  try {
    const before = await sampleAfter(WARM_UP);
    const after = await sampleAfter(WINDOW);
    const frames = (fps * WINDOW) / 1000;
    const transfers = (after.transfers - before.transfers) / frames;
    // A process that has stalled would pass for a cheap one.
    if (transfers < 0.5) throw new Error(`"node ${args.join(' ')}" did not keep writing.`);
    let [total, mainThread] = [0, 0];
    for (const [thread, time] of after.threads) {
      const used = (time - (before.threads.get(thread) ?? 0)) / 1000 / frames;
      total += used;
      if (thread === child.pid) mainThread = used;
    }
    return { total, mainThread, transfers };
  } finally {
    child.kill();
    await closed;
  }
}

/** The whole `ledloom play` process on one TM2673, beside a bare Node that writes on a timer at the same time. */
export function playCpu(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const obstacle = existsSync('/proc/self/schedstat') ? buildStandIn() : "they need Linux's schedstat";
    if (obstacle) return console.log(`Skipped the runs on the stand-in device: ${obstacle}.`);
    const results = [];
    for (const { name, flags, bytes, fps, ceiling } of CASES) {
      const play = (...more: string[]): Promise<Usage> =>
        usageOf(folder, fps, (bus) => [LEDLOOM, 'play', ...flags, ...more, '--bus', bus]);
      const [own, plain, bare] = await Promise.all([
        play(),
        play('--lookahead', '0'),
        usageOf(folder, fps, (bus) => [BARE_WRITER, bus, String(bytes), String(fps)]),
      ]);
      results.push({ name, fps, ceiling, own, plain, bare, ratio: own.total / bare.total });
    }
    console.log('CPU time a frame, of all threads, from 10 to 20 s after the start.\n');
    printTable(
      [
        'scene',
        'fps',
        'transfers a frame',
        'ledloom play',
        'its main thread',
        '--lookahead 0',
        'bare Node',
        'ratio',
      ],
      results.map(({ name, fps, own, plain, bare, ratio }) => [
        name,
        fps,
        own.transfers.toFixed(1),
        ...[own.total, own.mainThread, plain.total, bare.total].map((time) => `${time.toFixed(0)} µs`),
        times(ratio),
      ]),
    );
    for (const { name, ratio, ceiling } of results)
      checkAtMost(`${name} against a bare Node`, ratio, { goal: GOAL, ceiling });
    const [{ own, plain }] = results;
    checkAtMost('plasma against --lookahead 0', own.total / plain.total, { goal: 0.5, ceiling: 0.9 });
  });
}
