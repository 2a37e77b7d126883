import { firstLineOf } from '../../src/base/errors.js';
import type { TransferListener } from '../../src/bus/trace.js';
import { wallOf } from '../../src/display/wall.js';
import type { Playback } from '../../src/player/playback.js';
import type { Flags } from '../flags.js';
import { isDemo, sceneFrom } from '../input/scene-from-input.js';
import { watchReadFiles } from '../input/watch.js';
import { withTrace } from '../output/trace-file.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { playInTerminal } from '../terminal/play-in-terminal.js';
import { viewFor } from '../terminal/view.js';

export function playCommand(inputs: readonly string[], flags: Flags): Promise<void> {
  return withTrace(flags.trace, (onTransfer) => playTraced(inputs, flags, onTransfer));
}

async function playTraced(
  inputs: readonly string[],
  flags: Flags,
  onTransfer?: TransferListener,
): Promise<void> {
  const options = playOptionsFrom(flags);
  const wall = wallOf(await displayOptionsFrom(flags));
  wall.trace(onTransfer);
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
  try {
    const summary = await playInTerminal(
      await sceneFrom(inputs, flags, { live: true }),
      wall,
      { ...options, loop: options.loop ?? (goesOn ? Infinity : undefined), stayOpen: watch },
      {
        view,
        keep: flags.keep ?? false,
        onStart: (playback) => (playing = playback),
      },
    );
    console.log(summary);
  } finally {
    stopWatching?.();
  }
}
