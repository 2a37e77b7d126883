import { spellSpeed } from '../src/base/words.js';
import { StandInBus, buildStandIn } from '../test/support/stand-in.js';
import { LEDLOOM, hasFreeCores, inScratchFolder, runNode } from './processes.js';
import { checkAtMost, percent, printTable } from './report.js';

const CASES = [
  { effect: 'plasma', speed: 100_000, gap: 50 },
  { effect: 'plasma', speed: 400_000, gap: 50 },
  { effect: 'rain', speed: 400_000, gap: 200 },
  { effect: 'fire', speed: 1_000_000, gap: 20 },
];

interface Tuning {
  readonly predictedFps: number;
  readonly buses: readonly { readonly speed: number; readonly gap: number }[];
}

/** `tune` is told nothing about the bus; `play` then gets the values that it found. */
export function tune(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const obstacle = buildStandIn();
    if (obstacle) return console.log(`Skipped the runs on the stand-in device: ${obstacle}.`);
    const rows: string[][] = [];
    let worst = 0;
    for (const { effect, speed, gap } of CASES) {
      const { number, env } = new StandInBus(folder, { speed, gap });
      const flags = ['--effect', effect, '--bus', String(number), '--fps', '1000', '--duration', '5s'];
      const { predictedFps, buses } = JSON.parse(
        await runNode([LEDLOOM, 'tune', ...flags, '--json'], env),
      ) as Tuning;
      const found = ['--bus-speed', String(buses[0].speed), '--bus-gap', String(buses[0].gap)];
      const reached = Number(
        /s: (\d+) fps/.exec(await runNode([LEDLOOM, 'play', ...flags, ...found], env))?.[1],
      );
      worst = Math.max(worst, Math.abs(predictedFps / reached - 1));
      rows.push([
        effect,
        `${spellSpeed(speed)}, ${gap} µs`,
        `${spellSpeed(buses[0].speed)}, ${buses[0].gap} µs`,
        `${predictedFps.toFixed(0)} fps`,
        `${reached} fps`,
      ]);
    }
    printTable(['scene', 'the bus', 'tune measured', 'tune predicted', 'play reached'], rows);
    const ceiling = hasFreeCores() ? 0.2 : undefined;
    checkAtMost('the worst error of a prediction', worst, { goal: 0.1, ceiling }, percent);
  });
}
