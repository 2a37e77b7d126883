import { spellSpeed } from '../src/base/words.js';
import { StandInBus, buildStandIn } from '../test/support/stand-in.js';
import { inScratchFolder, runNode } from './processes.js';
import { checkGoal, percent, printTable, times } from './report.js';

interface Result {
  readonly fps: number;
  readonly modelFps: number;
  readonly held: { readonly usual: number; readonly longest: number };
}

/** One TM2673 for each entry of `buses`. */
async function playFlatOut(buses: readonly StandInBus[], speed: number, stride: number): Promise<Result> {
  const tiles = buses.map(({ number }, index) => ({
    chip: 'tm2673',
    bus: number,
    address: 0x50 + index,
    x: 16 * index,
  }));
  const setup = JSON.stringify({ display: { tiles, busSpeed: speed }, stride });
  return JSON.parse(await runNode(['benchmarks/wire-player.js', setup], buses[0].env)) as Result;
}

export function wire(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const obstacle = buildStandIn();
    if (obstacle) return console.log(`Skipped the runs on the stand-in device: ${obstacle}.`);
    const busAt = (speed: number): StandInBus => new StandInBus(folder, { speed, chips: [0x50, 0x51] });

    const results: (Result & { speed: number; plan: string })[] = [];
    for (const speed of [100_000, 400_000, 1_000_000]) {
      results.push({ speed, plan: '1 of 193 bytes', ...(await playFlatOut([busAt(speed)], speed, 1)) });
      results.push({ speed, plan: '20 of 2 bytes', ...(await playFlatOut([busAt(speed)], speed, 10)) });
    }
    printTable(
      [
        'clock',
        'transfers a frame',
        'reached',
        'the model allows',
        'share',
        'loop held, 99th percentile',
        'longest',
      ],
      results.map(({ speed, plan, fps, modelFps, held }) => [
        spellSpeed(speed),
        plan,
        `${fps.toFixed(0)} fps`,
        `${modelFps.toFixed(0)} fps`,
        percent(fps / modelFps),
        `${held.usual.toFixed(1)} ms`,
        `${held.longest.toFixed(1)} ms`,
      ]),
    );

    const [first, second] = [busAt(400_000), busAt(400_000)];
    const gain =
      (await playFlatOut([first, second], 400_000, 1)).fps /
      (await playFlatOut([first, first], 400_000, 1)).fps;
    const share = Math.min(...results.map(({ fps, modelFps }) => fps / modelFps));
    const held = Math.max(...results.map((result) => result.held.usual));
    checkGoal(`90% of the model's frame rate: ${percent(share)} at least`, share >= 0.9);
    checkGoal(
      `the event loop is held about 2 ms at most: ${held.toFixed(1)} ms at the 99th percentile`,
      held <= 2,
    );
    checkGoal(`two buses give 1.7× one: ${times(gain)}`, gain >= 1.7);
  });
}
