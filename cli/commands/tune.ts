import { round } from '../../src/base/numbers.js';
import { modelOf } from '../../src/chips/catalogue.js';
import { type Layout, layOut } from '../../src/display/layout.js';
import { Wall } from '../../src/display/wall.js';
import type { Flags } from '../flags.js';
import { sceneFrom } from '../input/scene-from-input.js';
import { guardOutputs } from '../output-file.js';
import { tryLoading } from '../rehearsal.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { traceTo } from '../trace-file.js';
import { type BusFigures, assess } from '../tune/assess.js';
import { measureBus } from '../tune/measure-bus.js';
import { describeAssessment, displayFileValues } from '../tune/report.js';

export async function tune(inputs: readonly string[], flags: Flags): Promise<void> {
  const options = playOptionsFrom(flags);
  const refuseOverwriting = guardOutputs(flags.trace);
  const display = await displayOptionsFrom(flags);
  const layout = layOut(display);
  const scene = await sceneFrom(inputs, flags, { live: false });
  await tryLoading(scene, display);
  refuseOverwriting();

  const buses = await figuresOf(layout, flags.trace);
  const assessment = await assess(scene, display, layout, options, buses);
  const data = { ...assessment, displayFile: displayFileValues(buses) };
  console.log(flags.json ? JSON.stringify(data, undefined, 2) : describeAssessment(assessment));
}

async function figuresOf(layout: Layout, trace: string | undefined): Promise<BusFigures[]> {
  const wall = new Wall(layout);
  const finishTrace = traceTo(trace, wall);
  try {
    await wall.start();
    const figures: BusFigures[] = [];
    for (const connection of wall.connections.values()) {
      const { number: bus, emulated, cost } = connection;
      const tiles = wall.tiles.filter((tile) => tile.layout.bus === bus);
      const { speed, gap, maxWrite, latency } = emulated
        ? { ...cost, latency: 0 }
        : await measureBus(connection, tiles[0]);
      // Timing noise must not put a clock above a chip's rating, or the display file would be refused.
      const rated = Math.min(...tiles.map((tile) => modelOf(tile.layout.name).fastestClock));
      figures.push({
        bus,
        measured: !emulated,
        speed: speed < 1.05 * rated ? Math.min(speed, rated) : speed,
        gap,
        maxWrite: maxWrite === Infinity ? undefined : maxWrite,
        latency: round(latency, 3),
      });
    }
    return figures;
  } finally {
    await wall.close();
    finishTrace();
  }
}
