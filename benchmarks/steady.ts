import { type LoggedTransfer, StandInBus, buildStandIn } from '../test/support/stand-in.js';
import { inScratchFolder, runNode } from './processes.js';
import { checkAtMost, milliseconds, percentile, printTable } from './report.js';

const FRAME = 1000 / 60;
const DURATION = 15_000;
/** The PWM registers of the two LEDs that the scene lights. */
const [MOVING_LED, VALUE_LED] = [0x00, 0xb0];

interface Run {
  readonly began: number;
  readonly ended: number;
  readonly events: readonly { at: number; level: number }[];
}

async function playWith(
  folder: string,
  disturbance: string,
  lookahead: number | undefined,
): Promise<Run & { log: LoggedTransfer[] }> {
  const bus = new StandInBus(folder, { speed: 400_000 });
  const setup = JSON.stringify({ bus: bus.number, lookahead, disturbance, duration: DURATION });
  const run = JSON.parse(await runNode(['benchmarks/steady-player.js', setup], bus.env)) as Run;
  return { ...run, log: bus.log };
}

/** The ms between one frame and the next on the wire. */
function intervalsOf({ began, ended, log }: Run & { log: LoggedTransfer[] }): number[] {
  const frames = log.filter(({ time, bytes }) => time > began && time < ended && bytes[0] === MOVING_LED);
  return frames.slice(1).map(({ time }, index) => time - frames[index].time);
}

async function measure(
  folder: string,
  lookahead?: number,
): Promise<Record<'jitter' | 'gap' | 'latency', number>> {
  const idle = intervalsOf(await playWith(folder, 'none', lookahead));
  const blocked = intervalsOf(await playWith(folder, 'blocks', lookahead));
  const { events, log } = await playWith(folder, 'values', lookahead);
  const latencies = events.map(({ at, level }) => {
    const write = log.find(({ bytes }) => bytes[0] === VALUE_LED && bytes[1] === level);
    return (write?.time ?? Infinity) - at;
  });
  return {
    jitter: percentile(
      idle.map((interval) => Math.abs(interval - FRAME)),
      0.99,
    ),
    gap: Math.max(...blocked),
    latency: Math.max(...latencies),
  };
}

/** When frames reach a stand-in bus, at 60 fps, with and without drawing ahead. */
export function steady(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const obstacle = buildStandIn();
    if (obstacle) return console.log(`Skipped the runs on the stand-in device: ${obstacle}.`);
    const [ahead, plain] = [await measure(folder), await measure(folder, 0)];
    const rows = [
      ['error of the frame interval, 99th percentile', 'jitter', 0.2],
      ['longest gap, with the event loop blocked for 150 ms each second', 'gap', 2 * FRAME],
      ['longest time from a value to the wire', 'latency', 2 * FRAME],
    ] as const;
    printTable(
      ['', 'by default', 'with lookahead 0'],
      rows.map(([name, key]) => [name, milliseconds(ahead[key]), milliseconds(plain[key])]),
    );
    for (const [name, key, goal] of rows) checkAtMost(name, ahead[key], { goal }, milliseconds);
    checkAtMost('that gap against lookahead 0', ahead.gap / plain.gap, { ceiling: 0.6 });
  });
}
