import { sum } from '../base/numbers.js';
import type { WallOptions } from '../display/options.js';
import type { BreathStatus } from '../handoff/handoff.js';
import type { PlayOptions } from '../player/player.js';
import { VirtualRun } from '../render/virtual-run.js';
import type { Effect } from '../timeline/effect/effect.js';
import { LayerNode } from '../timeline/layer/layer-node.js';
import { outlineOf } from '../timeline/nodes/outline.js';

/** A scene played in virtual time against the cost model, dropping frames as `play` would. Times are in ms. */
export interface Trial {
  readonly length: number;
  readonly fps: number;
  /** Each frame's time in the run, its time on the busiest bus, and how long it holds up the next. */
  readonly frames: readonly { readonly at: number; readonly busTime: number; readonly frameTime: number }[];
  /** The whole time on each bus. */
  readonly busTimes: ReadonlyMap<number, number>;
  readonly cpuPerFrame: number;
  readonly dropped: number;
  /** The layers that draw something themselves. */
  readonly layers: readonly string[];
  /** The status of each breath. If a breath ran on the chip at any time, this is the status from that time. */
  readonly breaths: readonly BreathStatus[];
}

export interface Conditions {
  readonly display: WallOptions;
  readonly options: PlayOptions;
  /** What a frame takes besides its bus time. */
  readonly overhead: number;
  /** The index of a layer to leave out. */
  readonly without?: number;
}

export async function runTrial(
  scene: Effect,
  { display, options, overhead, without }: Conditions,
): Promise<Trial> {
  const run = new VirtualRun(scene, { ...display, refresh: 0 }, options, { chips: 'none', overhead });
  const { playback, wall } = run;
  const frames: Trial['frames'][number][] = [];
  const busTimes = new Map<number, number>();
  const breaths = new Map<string, BreathStatus>();
  let dropped = 0;
  playback.errors$.subscribe();
  playback.deliveries$.subscribe((delivery) => {
    frames.push({ at: wall.scheduler.now(), busTime: delivery.busTime, frameTime: delivery.frameTime });
    for (const [bus, time] of delivery.busTimes) busTimes.set(bus, (busTimes.get(bus) ?? 0) + time);
  });
  playback.stats$.subscribe((stats) => {
    dropped = stats.droppedFrames;
    for (const breath of stats.breaths)
      if (!breaths.get(breath.layer)?.ledsOnChip) breaths.set(breath.layer, breath);
  });

  await playback.ready;
  const outline = playback.screen.scene ? outlineOf(playback.screen.scene.content) : [];
  const leaves = outline.filter((entry) => !outline.some(({ parent }) => parent === entry));
  if (without !== undefined) leaves[without].node.muted = true;
  const began = performance.now();
  const length = Math.max(await run.play(), sum(frames.map(({ busTime }) => busTime)));
  return {
    length,
    fps: (frames.length * 1000) / (length || 1),
    frames,
    busTimes,
    cpuPerFrame: (performance.now() - began) / frames.length,
    dropped,
    layers: leaves.map(
      ({ node, parent }) =>
        node.options.name ?? (parent?.node.content instanceof LayerNode ? parent.node : node).name,
    ),
    breaths: [...breaths.values()],
  };
}
