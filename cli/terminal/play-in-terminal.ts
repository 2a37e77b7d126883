import type { Wall } from '../../src/display/wall.js';
import type { Effect, PlayOptions } from '../../src/index.js';
import { describeFailure, describeRecovery, describeTotals } from '../../src/player/describe.js';
import { Playback } from '../../src/player/playback.js';
import { interruption } from '../interrupt.js';
import { progressDisplay } from './progress.js';
import type { View } from './view.js';

export interface TerminalOptions {
  readonly view: View;
  readonly keep: boolean;
  readonly onStart?: (playback: Playback) => void;
}

/** Plays a scene in real time until it ends or is interrupted, closes the wall, and sums the run up. */
export async function playInTerminal(
  scene: Effect,
  wall: Wall,
  options: PlayOptions,
  { view, keep, onStart }: TerminalOptions,
): Promise<string> {
  const progress = progressDisplay();
  const playback = new Playback(scene, wall, { ...options, onProgress: progress.update });
  let began: number | undefined;
  playback.frames$.subscribe((frame) => {
    began ??= performance.now() - frame.busTime;
    progress.finish();
    view.frame();
  });
  playback.stats$.subscribe((stats) => view.stats(stats));
  playback.errors$.subscribe((error) => view.log(describeFailure(error)));
  wall.dispatcher.outages$.subscribe((news) => !news.error && view.log(describeRecovery(news)));
  onStart?.(playback);
  try {
    await Promise.race([playback.finished, interruption()]);
    await playback.stop();
    return describeTotals(playback.totals, performance.now() - (began ?? performance.now()));
  } finally {
    progress.finish();
    view.close();
    await wall.close({ keep });
  }
}
