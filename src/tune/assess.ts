import { round } from '../base/numbers.js';
import { describeSlowClock } from '../bus/slow-clock.js';
import { missedClockOf } from '../display/measure-bus.js';
import { isChip } from '../display/tile-layout.js';
import type { Effect } from '../timeline/effect/effect.js';
import { tryChanges } from './changes.js';
import { type ClockTable, tryClocks } from './clocks.js';
import { costliestLayer } from './costliest-layer.js';
import { type Hardware, optionsOf } from './hardware.js';
import { compareOverloads } from './overload.js';
import { countStates, hardestOf, tryStates } from './search-states.js';
import { type Conditions, type Trial, runTrial } from './trial.js';
import type { Tuning } from './tuning.js';

const CHART_COLUMNS = 60;

export async function assess(
  scene: Effect,
  given: Hardware,
  options: Conditions['options'],
): Promise<Tuning> {
  const { layout, buses } = given;
  // The buses are judged by whole frames, since `prioritize` trims any frame to fit. CPU time is left out, so that
  // the verdict does not depend on how busy the machine is.
  const hardware = { ...given, display: { ...given.display, overload: 'drop' as const } };
  const latency = Math.max(0, ...buses.map((bus) => bus.latency));
  const first = await runTrial({
    scene,
    display: optionsOf(hardware),
    options,
    state: {},
    overhead: latency,
  });
  const tried = await tryStates(first);
  const { worst, table } = await worstOf(hardware, tried);
  const { isEnough } = worst.prediction;

  // The runs so far have warmed up the JIT compiler.
  const asGiven = { ...worst.conditions, display: optionsOf(given) };
  const { cpuPerFrame } = await runTrial(asGiven);
  const played = await runTrial({ ...asGiven, overhead: latency + cpuPerFrame });
  const isBusBottleneck = played.busTime >= played.cpuTime;
  return {
    ...played.prediction,
    isEnough,
    ...table,
    states: {
      worst: worst.conditions.state,
      tried: tried.length,
      total: countStates(first.choices),
      notVaried: [...first.choices].flatMap(([name, { length }]) => (length === 1 ? name : [])),
    },
    fpsLimit: options.fps,
    cpuMsPerFrame: round(cpuPerFrame, 3),
    limitedBy: limitOf(played, isBusBottleneck && !isEnough),
    busiestBus: played.busiestBus,
    costliestLayer: await costliestLayer(played, isBusBottleneck ? 'busTime' : 'cpuTime'),
    buses,
    warnings: buses.flatMap((figures) => {
      const missed = missedClockOf(figures);
      return missed === undefined ? [] : `Bus ${figures.bus} ${describeSlowClock(figures.speed, missed)}`;
    }),
    outputs: layout.tiles.flatMap((tile) =>
      isChip(tile)
        ? []
        : {
            name: tile.name,
            megabitsPerSecond: round((8 * tile.wiring.length * played.prediction.predictedFps) / 1e6, 3),
          },
    ),
    breaths: played.breaths,
    whatIf: await tryChanges(hardware, worst, table),
    overload: await compareOverloads(worst, layout.settings.overload),
    chart: chartOf(worst),
    lengthMs: round(played.length, 1),
    displayFile: {
      buses: buses.map(({ bus, speed, gap, maxWrite, wire }) => ({ bus, speed, gap, maxWrite, wire })),
    },
  };
}

/** The worst state is the one that the fewest clocks are enough for, and then the one with the most traffic. */
async function worstOf(
  hardware: Hardware,
  trials: readonly Trial[],
): Promise<{ worst: Trial; table: ClockTable }> {
  const candidates = [];
  for (const worst of hardestOf(trials)) candidates.push({ worst, table: await tryClocks(hardware, worst) });
  const passes = ({ clocks }: ClockTable): number => clocks.filter(({ isEnough }) => isEnough).length;
  return candidates.sort((a, b) => passes(a.table) - passes(b.table))[0];
}

function limitOf({ prediction, conditions }: Trial, isBusShort: boolean): Tuning['limitedBy'] {
  if (prediction.predictedFps >= 0.97 * conditions.options.fps) return 'fps';
  if (prediction.droppedFrames > 0) return isBusShort ? 'bus' : 'cpu';
  return isBusShort && prediction.busLoad.mean > 0.9 ? 'bus' : 'content';
}

function chartOf({ frames, length }: Trial): number[] {
  const chart = new Array<number>(CHART_COLUMNS).fill(0);
  for (const { at, busTime } of frames) {
    const column = Math.min(CHART_COLUMNS - 1, Math.floor((at / length) * CHART_COLUMNS));
    chart[column] = Math.max(chart[column], round(busTime, 3));
  }
  return chart;
}
