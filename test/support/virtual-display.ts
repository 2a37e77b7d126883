import {
  type DisplayOptions,
  type Effect,
  type EmulatedChip,
  openDisplay,
  play,
  type PlayOptions,
} from 'ledloom';
import { type Observable, VirtualTimeScheduler } from 'rxjs';

export const FIVE_CHIPS = ['tm2673', 'tm2677', 'tm2666', 'tm2623', 'tm1931'] as const;
/** One for each driver and layout; the other names are twins. */
export const DISTINCT_CHIPS = [...FIVE_CHIPS, 'is31fl3731', 'is31fl3741', 'ht16k33'] as const;

export function collect<T>(source: Observable<T>) {
  const values: T[] = [];
  source.subscribe((value) => values.push(value));
  return values;
}

/** An emulated display in virtual time. It does not refresh unless told to. */
export async function virtualDisplay(options: DisplayOptions = {}, scheduler = new VirtualTimeScheduler()) {
  const display = await openDisplay({ refresh: 0, ...options, scheduler });
  const runTo = (time: number) => {
    scheduler.maxFrames = time;
    scheduler.flush();
    scheduler.frame = time;
  };
  return {
    display,
    scheduler,
    runTo,
    chip: display.chips[0]?.emulator as EmulatedChip,
    transfers: collect(display.transfers$),
    events: collect(display.events$),
    /** The red duty of a pixel, which on one-colour LEDs is its only one. */
    duty: (x = 0, y = 0) => display.snapshot().pixels[y * display.width + x]!.duty[0],
    /** The same at the chip's full current: its light, from 0 to 255. */
    light: (x = 0, y = 0) => 255 * display.snapshot().pixels[y * display.width + x]!.light[0],
    /** Runs the clock while a promise needs it to. */
    async settle<T>(promise: Promise<T>) {
      let settled = false;
      const result = promise.finally(() => (settled = true));
      result.catch(() => undefined);
      while ((await new Promise(setImmediate), !settled)) runTo(scheduler.now() + 5);
      return result;
    },
  };
}

/** A scene, loaded and about to show its first frame. */
export async function playing(
  scene: Effect,
  options: DisplayOptions = {},
  playOptions: PlayOptions = {},
  scheduler?: VirtualTimeScheduler,
) {
  const run = await virtualDisplay(options, scheduler);
  const player = play(scene, run.display, playOptions);
  const heard = {
    frames: collect(player.frames$),
    stats: collect(player.stats$),
    errors: collect(player.errors$),
    warnings: collect(player.warnings$),
  };
  await player.ready;
  return { ...run, ...heard, player };
}
