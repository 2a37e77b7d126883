import { sum } from '../base/numbers.js';
import { transferTime } from '../bus/cost.js';
import type { DisplayBus } from '../display/display.js';
import type { DisplayOptions } from '../display/options.js';
import { levelOf } from '../graphics/srgb.js';
import type { PlayOptions } from '../player/player.js';
import { VirtualRun } from '../render/virtual-run.js';
import type { Effect } from '../timeline/effect/effect.js';
import { type State, enterState } from './states.js';

/** The ms between two samples of the light. */
const STEP = 4;
/** The ms at the start that are ignored, because the first picture is sent whole and is not typical. */
const WARM_UP_TIME = 500;
const LONGEST_DELAY = 400;

/** The sRGB level of every LED, at each step. */
type LightOverTime = readonly Uint8Array[];

/**
 * The RMS difference between the LEDs and the ideal scene, in sRGB levels, for each `overload` mode. A write takes
 * effect when its transfer ends. Each mode is compared at the constant delay that gives it the least error.
 */
export async function lightErrorsOf(
  scene: Effect,
  display: DisplayOptions,
  options: PlayOptions & { duration: number },
  state: State = {},
): Promise<{ drop: number; prioritize: number }> {
  const ideal = await lightOf(
    scene,
    { ...display, overload: 'drop' },
    { ...options, fps: 1000 / STEP },
    state,
    true,
  );
  const errorOf = async (overload: 'drop' | 'prioritize'): Promise<number> =>
    leastError(await lightOf(scene, { ...display, overload }, options, state, false), ideal);
  return { drop: await errorOf('drop'), prioritize: await errorOf('prioritize') };
}

async function lightOf(
  scene: Effect,
  display: DisplayOptions,
  options: PlayOptions & { duration: number },
  state: State,
  instant: boolean,
): Promise<LightOverTime> {
  const run = new VirtualRun(scene, { ...display, refresh: 0 }, options, { instant });
  const { wall, playback } = run;
  const freeAt = new Map<number, number>();
  playback.errors$.subscribe();
  await playback.ready;
  enterState(playback, state);
  const leds = sum([...wall.emulators.values()].map(({ columns, rows }) => columns * rows));
  const light = Array.from({ length: Math.floor(options.duration / STEP) }, () => new Uint8Array(leds));
  let offset = 0;
  const recorders = [...wall.emulators].map(([chip, emulator]) => {
    const bus = wall.buses.find((each) => each.bus === chip.bus) as DisplayBus;
    const recorder = new ChipRecorder(light, offset, emulator.columns * emulator.rows);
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
      recorder.show(step, emulator.duties(), emulator.current / usualCurrent);
    });
    return recorder;
  });
  await run.play();
  for (const recorder of recorders) recorder.holdUntil(light.length);
  return light;
}

/**
 * Records one chip's LED levels at each step. It is filled in write by write, because a wall makes too many writes to
 * keep.
 */
class ChipRecorder {
  private readonly levels: Uint8Array;
  private filled = 0;

  constructor(
    private readonly light: LightOverTime,
    private readonly offset: number,
    leds: number,
  ) {
    this.levels = new Uint8Array(leds);
  }

  /** Records that the chip shows these duties from `step` on. `current` is relative to the chip's usual current. */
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

function leastError(shown: LightOverTime, ideal: LightOverTime): number {
  const first = Math.floor(Math.min(WARM_UP_TIME / STEP, shown.length / 2));
  let least = Infinity;
  for (let delay = 0; delay <= Math.min(first, LONGEST_DELAY / STEP); delay++) {
    let squares = 0;
    for (let step = first; step < shown.length; step++)
      squares += squaredDistance(shown[step], ideal[step - delay]);
    // The error has a single minimum over the delay, so a clear rise ends the search.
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
