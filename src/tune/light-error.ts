import { sum } from '../base/numbers.js';
import { transferTime } from '../bus/cost.js';
import type { DisplayBus } from '../display/display.js';
import type { DisplayOptions } from '../display/options.js';
import { levelOf } from '../graphics/srgb.js';
import type { PlayOptions } from '../player/player.js';
import { VirtualRun } from '../render/virtual-run.js';
import type { Effect } from '../timeline/effect/effect.js';

/** The light is looked at this often, in ms. */
const STEP = 4;
/** The first picture has to be sent whole, which says nothing about the rest. */
const RUN_IN = 500;
const LONGEST_DELAY = 400;

/** The sRGB level of every LED, at each step. */
type LightOverTime = readonly Uint8Array[];

/**
 * How far the light is from the scene over time, as RMS in sRGB levels, for each way of meeting an overload. A
 * write lands when it has crossed the wire, and each way is allowed the constant delay that suits it best.
 */
export async function lightErrorsOf(
  scene: Effect,
  display: DisplayOptions,
  options: PlayOptions & { duration: number },
): Promise<{ drop: number; prioritize: number }> {
  const meant = await lightOf(
    scene,
    { ...display, overload: 'drop' },
    { ...options, fps: 1000 / STEP },
    true,
  );
  const errorOf = async (overload: 'drop' | 'prioritize'): Promise<number> =>
    leastError(await lightOf(scene, { ...display, overload }, options, false), meant);
  return { drop: await errorOf('drop'), prioritize: await errorOf('prioritize') };
}

async function lightOf(
  scene: Effect,
  display: DisplayOptions,
  options: PlayOptions & { duration: number },
  instant: boolean,
): Promise<LightOverTime> {
  const run = new VirtualRun(scene, { ...display, refresh: 0 }, options, { instant });
  const { wall, playback } = run;
  const freeAt = new Map<number, number>();
  playback.errors$.subscribe();
  await playback.ready;
  const leds = sum([...wall.emulators.values()].map(({ columns, rows }) => columns * rows));
  const light = Array.from({ length: Math.floor(options.duration / STEP) }, () => new Uint8Array(leds));
  let offset = 0;
  const tracks = [...wall.emulators].map(([chip, emulator]) => {
    const bus = wall.buses.find((each) => each.bus === chip.bus) as DisplayBus;
    const track = new Track(light, offset, emulator.columns * emulator.rows);
    offset += emulator.columns * emulator.rows;
    const { dimming } = wall.sender.shading.samplers[wall.layout.tiles.indexOf(chip)];
    const usualCurrent = chip.grid.currents[dimming.step];
    emulator.writes$.subscribe(({ length }) => {
      const now = wall.scheduler.now();
      const time = instant
        ? now
        : Math.max(now, freeAt.get(bus.wire) ?? 0) + transferTime(length, bus) / 1000;
      freeAt.set(bus.wire, time);
      const step = Math.max(0, Math.ceil((time - 1e-3) / STEP));
      track.show(step, emulator.duties(), emulator.current / usualCurrent);
    });
    return track;
  });
  await run.play();
  for (const track of tracks) track.holdUntil(light.length);
  return light;
}

/** One chip's part of the light. It is filled in as the writes land, since a wall makes too many to keep. */
class Track {
  private readonly levels: Uint8Array;
  private filled = 0;

  constructor(
    private readonly light: LightOverTime,
    private readonly offset: number,
    leds: number,
  ) {
    this.levels = new Uint8Array(leds);
  }

  /** The chip shows these duties from a step on, at a share of its usual current. */
  show(step: number, duties: Uint8Array, current: number): void {
    this.holdUntil(step);
    for (let led = 0; led < duties.length; led++)
      this.levels[led] = 255 * levelOf((duties[led] * current) / 255) + 0.5;
  }

  holdUntil(step: number): void {
    for (; this.filled < Math.min(step, this.light.length); this.filled++)
      this.light[this.filled].set(this.levels, this.offset);
  }
}

function leastError(shown: LightOverTime, meant: LightOverTime): number {
  const first = Math.floor(Math.min(RUN_IN / STEP, shown.length / 2));
  let least = Infinity;
  for (let delay = 0; delay <= Math.min(first, LONGEST_DELAY / STEP); delay++) {
    let squares = 0;
    for (let step = first; step < shown.length; step++)
      squares += squaredDistance(shown[step], meant[step - delay]);
    // It falls to one lowest point, so a clear rise ends the search.
    if (squares > 1.2 * least) break;
    least = Math.min(least, squares);
  }
  return Math.sqrt(least / ((shown.length - first) * shown[0].length));
}

function squaredDistance(a: Uint8Array, b: Uint8Array): number {
  let total = 0;
  for (let led = 0; led < a.length; led++) total += (a[led] - b[led]) * (a[led] - b[led]);
  return total;
}
