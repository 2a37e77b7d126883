import type { Effect, PlayOptions } from 'ledloom';
import { VirtualRun } from '../../src/render/virtual-run.js';

/** Plays a scene as `render` does. Gives each frame's time and the duties of its pixels, row by row. */
export async function framesOf(scene: Effect, options: PlayOptions = {}) {
  const run = new VirtualRun(scene, { refresh: 0 }, options, { instant: true });
  const frames: { time: number; duties: number[][] }[] = [];
  run.playback.frames$.subscribe(({ time }) =>
    frames.push({ time, duties: run.wall.snapshot().pixels.map((pixel) => [...pixel!.duty]) }),
  );
  await run.play();
  return frames;
}
