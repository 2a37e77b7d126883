import { TIME_EPSILON } from '../base/time.js';
import { ChipTile } from '../display/sending/chip-tile.js';
import type { Sampler } from '../display/shading/sampler.js';
import type { Wall } from '../display/wall.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import type { Breath } from '../timeline/breath/breath.js';
import type { Node } from '../timeline/nodes/node.js';
import { type Experiment, Probe } from '../timeline/nodes/probe.js';

/** LEDs by tile, each list ascending. */
export type Leds = ReadonlyMap<ChipTile, readonly number[]>;

export function countOf(leds: Leds): number {
  return [...leds.values()].reduce((total, { length }) => total + length, 0);
}

export function only(leds: Leds, keep: (tile: ChipTile, led: number) => boolean): Leds {
  const kept = [...leds].map(([tile, list]) => [tile, list.filter((led) => keep(tile, led))] as const);
  return new Map(kept.filter(([, list]) => list.length > 0));
}

export function without(leds: Leds, ...others: Leds[]): Leds {
  const removed = new Map(
    [...leds.keys()].map((tile) => [tile, new Set(others.flatMap((other) => other.get(tile) ?? []))]),
  );
  return only(leds, (tile, led) => !removed.get(tile)?.has(led));
}

export function isSubset(leds: Leds, ...others: Leds[]): boolean {
  return without(leds, ...others).size === 0;
}

/** Half a duty step. */
const SAME = 0.5 / 255;

/** Stand-in lights for content that is unknown. They differ from each other, so that no two cancel out under a blend. */
function assorted(direction: 1 | -1): () => number {
  let turn = 0;
  return () => 0.5 + direction * (((++turn * 0.618) % 1) * 0.6 - 0.3);
}

interface Trial {
  /** The light of the breaths in question. */
  readonly light: number;
  readonly standIn: Experiment['standIn'];
  /** The light of all other breaths; the stand-in's unless given. */
  readonly others?: number;
}

/** Finds out which LEDs depend on which breaths, by drawing the scene with probes. */
export class Survey {
  private readonly frames: Framebuffer[] = [];
  readonly tiles: readonly ChipTile[];

  constructor(
    private readonly wall: Wall,
    private readonly scene: Node,
  ) {
    this.tiles = wall.tiles.filter((tile) => tile instanceof ChipTile);
  }

  /** Whether neither white balance nor the brightness holds an LED back. */
  reachesFullDuty(tile: ChipTile, led: number): boolean {
    return this.samplerOf(tile).ceilings[led] > 254.5;
  }

  /** The LEDs that show these breaths and nothing else, from dark to full, for `horizon` ms. */
  following(breaths: readonly Breath[], time: number, horizon: number): Leds {
    const trials = [
      { light: 0, standIn: () => 1 },
      { light: 1, standIn: () => 0 },
      { light: 0.5, standIn: assorted(1) },
      { light: 0.25, standIn: assorted(-1) },
    ];
    return this.find(breaths, time, horizon, trials, (lights) =>
      lights.every((light, index) => Math.abs(light - trials[index].light) < SAME),
    );
  }

  /** The LEDs that these breaths have any part in within `horizon` ms, for which their own layers are settled. */
  reachedBy(breaths: readonly Breath[], time: number, horizon: number): Leds {
    const pair = (standIn: number | undefined): Trial[] =>
      [0, 1].map((light) => ({ light, standIn: () => standIn, others: 0.5 }));
    // A layer that changes may cover the breath now and uncover it later, or may be a mask that opens.
    const later = this.find(breaths, time, horizon, [...pair(undefined), ...pair(1)], differsInPairs);
    const now = this.find(breaths, time, 0, pair(undefined), differsInPairs);
    const merged = (tile: ChipTile): number[] => [
      ...new Set([...(now.get(tile) ?? []), ...(later.get(tile) ?? [])]),
    ];
    return new Map(
      [...now.keys(), ...later.keys()].map((tile) => [tile, merged(tile).sort((a, b) => a - b)]),
    );
  }

  /** The LEDs that software would send in every frame: these breaths, and whatever else is in motion. */
  restless(breaths: readonly Breath[], time: number): Leds {
    const trials = [0, 1].map((light) => ({ light, standIn: () => light, others: 0.5 }));
    return this.find(breaths, time, TIME_EPSILON, trials, differsInPairs);
  }

  /** The LEDs that stay at one light for `horizon` ms. */
  staying(light: number, time: number, horizon: number): Leds {
    const trials = [0, 1].map((standIn) => ({ light: 0, standIn: () => standIn }));
    return this.find([], time, horizon, trials, (lights) =>
      lights.every((each) => Math.abs(each - light) < SAME),
    );
  }

  /** Whether the scene foresees any change but breathing. */
  foreseesChange(time: number): boolean {
    let foreseen = false;
    this.draw(0, [], time, Infinity, { light: 0, others: 0, standIn: () => void (foreseen = true) });
    return foreseen;
  }

  private find(
    breaths: readonly Breath[],
    time: number,
    horizon: number,
    trials: readonly Trial[],
    matches: (lights: readonly number[]) => boolean,
  ): Leds {
    const frames = trials.map((trial, index) => this.draw(index, breaths, time, horizon, trial));
    const wired = this.tiles.map(
      (tile) => [tile, tile.layout.wiring.flatMap((led, index) => (led ? index : []))] as const,
    );
    return only(new Map(wired), (tile, led) => {
      const sampler = this.samplerOf(tile);
      return matches(frames.map((frame) => sampler.lightAt(frame, led)));
    });
  }

  private samplerOf(tile: ChipTile): Sampler {
    return this.wall.sender.shading.samplers[this.wall.tiles.indexOf(tile)];
  }

  private draw(
    index: number,
    breaths: readonly Breath[],
    time: number,
    horizon: number,
    trial: Trial,
  ): Framebuffer {
    const frame = (this.frames[index] ??= new Framebuffer(this.wall.width, this.wall.height));
    const { light, standIn, others } = trial;
    const lightOf = (breath: Breath): number | undefined =>
      breaths.includes(breath) ? light : (others ?? standIn());
    frame.clear();
    this.scene.paint(frame, time, new Probe({ horizon, standIn, lightOf }));
    return frame;
  }
}

function differsInPairs(lights: readonly number[]): boolean {
  return lights.some((light, index) => index % 2 === 1 && Math.abs(light - lights[index - 1]) >= SAME);
}
