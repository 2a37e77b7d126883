import type { Wall } from '../src/display/wall.js';
import { Playback } from '../src/player/playback.js';
import type { PlayOptions } from '../src/player/player.js';
import type { Effect } from '../src/timeline/effect.js';
import { interruption } from './interrupt.js';
import { progressDisplay } from './terminal/progress.js';
import { Totals, describeFailure, describeRecovery } from './terminal/status.js';
import type { View } from './terminal/view.js';

export interface Staging {
  readonly view: View;
  readonly keep: boolean;
  /** Runs once the scene has loaded, before the LEDs are touched. */
  readonly onLoaded?: () => void;
  readonly onStart?: (playback: Playback) => void;
}

/** Plays a scene in real time until it ends or is interrupted, closes the wall, and sums the run up. */
export async function perform(
  scene: Effect,
  wall: Wall,
  options: PlayOptions,
  { view, keep, ...hooks }: Staging,
): Promise<string> {
  const progress = progressDisplay();
  const totals = new Totals();
  const onLoaded = (): void => {
    progress.finish();
    hooks.onLoaded?.();
  };
  const playback = new Playback(scene, wall, { ...options, onProgress: progress.update }, { onLoaded });
  let began: number | undefined;
  playback.frames$.subscribe((frame) => {
    began ??= performance.now() - frame.busTime;
    totals.add(frame);
    view.frame();
  });
  playback.stats$.subscribe((stats) => view.stats(stats));
  playback.errors$.subscribe((error) => view.log(describeFailure(error)));
  wall.events$.subscribe((event) => event.type === 'recovery' && view.log(describeRecovery(event)));
  hooks.onStart?.(playback);
  try {
    await Promise.race([playback.finished, interruption()]);
    await playback.stop();
    return totals.describe(performance.now() - (began ?? performance.now()));
  } finally {
    progress.finish();
    view.close();
    await wall.close({ keep });
  }
}
