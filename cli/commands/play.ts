import { firstLineOf } from '../../src/base/errors.js';
import { layOut } from '../../src/display/layout.js';
import { Wall } from '../../src/display/wall.js';
import type { Playback } from '../../src/player/playback.js';
import type { Flags } from '../flags.js';
import { isDemo, sceneFrom } from '../input/scene-from-input.js';
import { watchReadFiles } from '../input/watch.js';
import { guardOutputs } from '../output-file.js';
import { perform } from '../perform.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { viewFor } from '../terminal/view.js';
import { traceTo } from '../trace-file.js';

export async function play(inputs: readonly string[], flags: Flags): Promise<void> {
  const options = playOptionsFrom(flags);
  const refuseOverwriting = guardOutputs(flags.trace);
  const wall = new Wall(layOut(await displayOptionsFrom(flags)));
  const view = viewFor(wall);
  const watch = flags.watch ?? false;
  const goesOn = watch || (isDemo(inputs, flags) && process.stdout.isTTY);

  let playing: Playback | undefined;
  const reload = async (): Promise<void> => {
    try {
      await playing?.swap(await sceneFrom(inputs, flags, { live: true }));
      view.log('Reloaded.');
    } catch (error) {
      view.log(`${firstLineOf(error)} The last good scene plays on.`);
    }
  };
  const stopWatching = watch ? watchReadFiles(() => void reload()) : undefined;
  let finishTrace: (() => void) | undefined;
  try {
    const summary = await perform(
      await sceneFrom(inputs, flags, { live: true }),
      wall,
      { ...options, loop: options.loop ?? (goesOn ? Infinity : undefined), stayOpen: watch },
      {
        view,
        keep: flags.keep ?? false,
        onStart: (playback) => (playing = playback),
        onLoaded() {
          refuseOverwriting();
          finishTrace = traceTo(flags.trace, wall);
        },
      },
    );
    console.log(summary);
  } finally {
    stopWatching?.();
    finishTrace?.();
  }
}
