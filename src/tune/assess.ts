import { round, sum } from '../base/numbers.js';
import { describeSlowClock } from '../bus/slow-clock.js';
import type { Layout } from '../display/layout.js';
import { type BusFigures, missedClockOf } from '../display/measure-bus.js';
import type { WallOptions } from '../display/options.js';
import { isChip } from '../display/tile-layout.js';
import type { BreathStatus } from '../handoff/handoff.js';
import { type PlayOptions, playFields } from '../player/player.js';
import type { Effect } from '../timeline/effect/effect.js';
import { lightErrorsOf } from './light-error.js';
import { rewirings, wiredAs } from './rewirings.js';
import { type Conditions, type Trial, runTrial } from './trial.js';

export interface Prediction {
  /** What `play` reaches with the same flags. */
  readonly predictedFps: number;
  /** The rate at which frames like these could go out back to back. */
  readonly sustainableFps: number;
  /**
   * `mean` is the share of the run for which the busiest bus works. `worst` is the longest bus time of a frame, as a
   * share of the frame period.
   */
  readonly busLoad: { readonly mean: number; readonly worst: number };
}

/** How fast a scene plays on a display, what holds it back, and what would help. */
export interface Tuning extends Prediction {
  readonly fpsLimit: number;
  readonly cpuMsPerFrame: number;
  readonly limitedBy: 'bus' | 'cpu' | 'fps' | 'content';
  readonly busiestBus: number | undefined;
  /** The layer whose removal saves the most bus time or CPU time, whichever is the bottleneck. */
  readonly costliestLayer: { readonly name: string; readonly share: number } | undefined;
  readonly buses: readonly BusFigures[];
  /** A warning for each bus that is far slower than the system says. */
  readonly warnings: readonly string[];
  /** The tiles that are not chips, each with its highest data rate at `predictedFps`. */
  readonly outputs: readonly { readonly name: string; readonly megabitsPerSecond: number }[];
  readonly breaths: readonly BreathStatus[];
  readonly whatIf: readonly (Prediction & { readonly change: string })[];
  /** Where a bus cannot carry every frame: the RMS error of the light in sRGB levels, for each `overload`. */
  readonly overload?: { readonly drop: number; readonly prioritize: number; readonly prioritizedFps: number };
  /** The worst frame's bus time in ms, for equal stretches of the run. */
  readonly chart: readonly number[];
  readonly lengthMs: number;
  /** What to put into the display's options, so that writes are planned for these buses. */
  readonly displayFile: {
    readonly buses: readonly Omit<BusFigures, 'measured' | 'latency' | 'systemSpeed'>[];
  };
}

const CHART_COLUMNS = 60;
const MOST_LAYERS_TRIED = 16;
/** The ms of the scene on which the two `overload` modes are compared. */
const COMPARED_TIME = 3000;

export async function assess(
  scene: Effect,
  display: WallOptions,
  layout: Layout,
  options: PlayOptions,
  buses: readonly BusFigures[],
): Promise<Tuning> {
  const fpsLimit = playFields.fps.check(options.fps, 'fps');
  const latency = Math.max(0, ...buses.map((bus) => bus.latency));
  const wired = wiredAs(display, layout, buses);
  // The first run warms up the JIT compiler, so the CPU time comes from the second.
  await runTrial(scene, { display: wired, options, overhead: latency });
  const { cpuPerFrame } = await runTrial(scene, {
    display: wired,
    options,
    overhead: latency,
  });
  const conditions = {
    display: wired,
    options,
    overhead: latency + cpuPerFrame,
  };
  const predictionFor = async (changes: Partial<Conditions>): Promise<Prediction> =>
    predictionOf(await runTrial(scene, { ...conditions, ...changes }), fpsLimit);

  const trial = await runTrial(scene, conditions);
  const prediction = predictionOf(trial, fpsLimit);
  const isBusBottleneck = busTimeOf(trial) >= cpuPerFrame * trial.frames.length;
  const busiestBus = [...trial.busTimes].sort(([, a], [, b]) => b - a).at(0)?.[0];
  const whatIf: Tuning['whatIf'][number][] = [];
  for (const [change, changed] of rewirings(display, layout, buses, busiestBus)) {
    whatIf.push({ change, ...(await predictionFor({ display: changed })) });
  }
  for (const { layer } of trial.breaths.filter(({ ledsOnChip }) => ledsOnChip === 0)) {
    const without = trial.layers.indexOf(layer);
    if (without >= 0)
      whatIf.push({
        change: `"${layer}" handed to the chip (at best)`,
        ...(await predictionFor({ without })),
      });
  }

  const fallsBehind =
    prediction.predictedFps < 0.97 * fpsLimit && (trial.dropped > 0 || prediction.busLoad.mean > 0.9);
  const isAtLimit = prediction.predictedFps >= 0.97 * fpsLimit;
  return {
    ...prediction,
    fpsLimit,
    cpuMsPerFrame: round(cpuPerFrame, 3),
    limitedBy: fallsBehind ? (isBusBottleneck ? 'bus' : 'cpu') : isAtLimit ? 'fps' : 'content',
    busiestBus,
    costliestLayer: await costliestLayer(scene, conditions, trial, isBusBottleneck),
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
            megabitsPerSecond: round((8 * tile.wiring.length * prediction.predictedFps) / 1e6, 3),
          },
    ),
    breaths: trial.breaths,
    whatIf,
    overload: await overloadOf(conditions, scene, trial, prediction),
    chart: chartOf(trial),
    lengthMs: round(trial.length, 1),
    displayFile: {
      buses: buses.map(({ bus, speed, gap, maxWrite, wire }) => ({ bus, speed, gap, maxWrite, wire })),
    },
  };
}

async function overloadOf(
  conditions: Conditions,
  scene: Effect,
  trial: Trial,
  { busLoad }: Prediction,
): Promise<Tuning['overload']> {
  const { display, options } = conditions;
  const duration = Math.min(trial.length, COMPARED_TIME);
  // `prioritize` trims frames to fit the frame period, so an overload shows as a load just below 1.
  const isOverloaded = busLoad.worst > (display.overload === 'prioritize' ? 0.9 : 1);
  if (!isOverloaded || display.fullFrames || duration < 100) return undefined;
  const { drop, prioritize } = await lightErrorsOf(scene, display, { ...options, duration });
  const { fps } = await runTrial(scene, { ...conditions, display: { ...display, overload: 'prioritize' } });
  return { drop: round(drop, 2), prioritize: round(prioritize, 2), prioritizedFps: round(fps, 1) };
}

function busTimeOf({ frames }: Trial): number {
  return sum(frames.map(({ busTime }) => busTime));
}

function predictionOf(trial: Trial, fpsLimit: number): Prediction {
  const busy = trial.frames.filter(({ busTime }) => busTime > 0);
  const paced = busy.length > 0 ? busy : trial.frames;
  const worst = busy.reduce((longest, { busTime }) => Math.max(longest, busTime), 0);
  return {
    predictedFps: round(trial.fps, 1),
    sustainableFps: round((1000 * paced.length) / sum(paced.map(({ frameTime }) => frameTime)), 1),
    busLoad: {
      mean: round(Math.max(0, ...trial.busTimes.values()) / (trial.length || 1), 4),
      worst: round((worst * fpsLimit) / 1000, 4),
    },
  };
}

async function costliestLayer(
  scene: Effect,
  conditions: Conditions,
  trial: Trial,
  byBus: boolean,
): Promise<Tuning['costliestLayer']> {
  const costOf = (run: Trial): number => (byBus ? busTimeOf(run) : run.cpuPerFrame * run.frames.length);
  if (trial.layers.length === 1) return { name: trial.layers[0], share: 1 };
  const shares = [];
  for (const [without, name] of trial.layers.slice(0, MOST_LAYERS_TRIED).entries()) {
    // Use the same frame rate as the full run, so that the time saved is not spent on more frames.
    const options = {
      ...conditions.options,
      fps: Math.min(trial.dropped > 0 ? trial.fps : Infinity, conditions.options.fps ?? 60),
    };
    const share = 1 - costOf(await runTrial(scene, { ...conditions, options, without })) / costOf(trial);
    shares.push({ name, share: round(share, 2) });
  }
  return shares
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .at(0);
}

function chartOf({ frames, length }: Trial): number[] {
  const chart = new Array<number>(CHART_COLUMNS).fill(0);
  for (const { at, busTime } of frames) {
    const column = Math.min(CHART_COLUMNS - 1, Math.floor((at / (length || 1)) * CHART_COLUMNS));
    chart[column] = Math.max(chart[column], round(busTime, 3));
  }
  return chart;
}
