import { writeFile } from 'node:fs/promises';
import { breathe } from 'ledloom/effects';
import { spellSpeed } from '../src/base/words.js';
import { modelOf } from '../src/chips/catalogue.js';
import { BENCH_CHIPS, type BusTimes, DURATION, busTimesOf } from './bus-times.js';
import { barChart } from './chart.js';
import { checkAtLeast, checkAtMost, percent, printTable, times } from './report.js';
import { SCENES } from './scenes.js';

const WAYS = {
  fullFrame: 'full frame (Zephyr model)',
  chunks: 'all chunks (QMK model)',
  changedRows: 'changed rows (model)',
  eachRun: 'each run (model)',
  bestPwm: 'best PWM diff (model)',
};

export async function bus(): Promise<void> {
  const results: (BusTimes & { chip: string; speed: number; scene: string; hasSwitches: boolean })[] = [];
  for (const chip of BENCH_CHIPS) {
    for (const speed of [100_000, 400_000, 1_000_000].filter((each) => each <= modelOf(chip).fastestClock)) {
      for (const [scene, effect] of Object.entries(SCENES)) {
        const inSoftware = scene === 'breath' ? breathe({ handoff: 'never' }) : effect;
        const hasSwitches = chip === 'tm2673' || chip === 'tm2677';
        results.push({
          chip,
          speed,
          scene,
          hasSwitches,
          ...(await busTimesOf(effect, inSoftware, chip, speed)),
        });
      }
    }
  }

  const ways = Object.keys(WAYS) as (keyof typeof WAYS)[];
  console.log("The bus load of ledloom, and each other way's bus time as a multiple of it.\n");
  printTable(
    ['chip', 'clock', 'scene', 'ledloom', ...Object.values(WAYS)],
    results.map((result) => [
      result.chip,
      spellSpeed(result.speed),
      result.scene,
      percent(result.ledloom / DURATION),
      ...ways.map((way) =>
        way === 'bestPwm' && !result.hasSwitches ? '' : times(result[way] / result.ledloom),
      ),
    ]),
  );

  const gain = ({ bestPwm, ledloom }: BusTimes): number => bestPwm / ledloom;
  const text = Math.min(
    ...results.filter(({ chip, scene }) => chip === 'tm2673' && scene === 'text').map(gain),
  );
  const loss = 1 / Math.min(...results.filter(({ hasSwitches }) => hasSwitches).map(gain)) - 1;
  checkAtLeast('text on a TM2673 against the best PWM diff, at its worst clock', text, {
    goal: 4,
    floor: 4.4,
  });
  checkAtMost(
    'the most that a scene loses to the best PWM diff',
    loss,
    { goal: 0.02, ceiling: 0.02 },
    percent,
  );

  const charted = results.filter(({ chip, speed }) => chip === 'tm2673' && speed === 400_000);
  const chart = barChart(
    'Bus load of a TM2673 at 400 kHz (lower is better)',
    ['ledloom', ...Object.values(WAYS)],
    charted.map((result) => ({
      label: result.scene,
      shares: [result.ledloom, ...ways.map((way) => result[way])].map((time) => time / DURATION),
    })),
  );
  await writeFile(new URL('../docs/pictures/bus-load.svg', import.meta.url), chart);
}
