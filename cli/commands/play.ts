import type { TransferListener } from '../../src/bus/trace.js';
import type { WallOptions } from '../../src/display/options.js';
import { describeTotals } from '../../src/player/describe.js';
import { ReloadablePlayer } from '../../src/player/reloadable-player.js';
import type { Flags } from '../flags.js';
import { inputLoader } from '../input/input-loader.js';
import { followValues, liveInputsFrom } from '../input/live-inputs.js';
import { isDemo } from '../input/scene-from-input.js';
import { Watcher, logReload } from '../input/watch.js';
import { interruption, outliveStrayErrors } from '../interrupt.js';
import { treatOutputAsLog } from '../output/standard-output.js';
import { withTrace } from '../output/trace-file.js';
import { playOptionsFrom } from '../settings.js';
import { logTroubles, showInTerminal } from '../terminal/follow-playback.js';
import { progressDisplay } from '../terminal/progress.js';

export function playCommand(inputs: readonly string[], flags: Flags): Promise<void> {
  return withTrace(flags.trace, (onTransfer) => playTraced(inputs, flags, onTransfer));
}

async function playTraced(
  inputs: readonly string[],
  flags: Flags,
  onTransfer?: TransferListener,
): Promise<void> {
  const options = playOptionsFrom(flags);
  const { watch = false } = flags;
  const goesOn = watch || (isDemo(inputs, flags) && process.stdout.isTTY);
  const liveInputs = liveInputsFrom(flags);
  const progress = progressDisplay();
  let player: ReloadablePlayer | undefined;
  let began: number | undefined;
  const open = (display: WallOptions): ReloadablePlayer => {
    const opened = new ReloadablePlayer(display, {
      ...options,
      loop: options.loop ?? (goesOn ? Infinity : undefined),
      values: liveInputs.values,
      stayOpen: watch,
      onProgress: progress.update,
    });
    opened.wall$.subscribe((wall) => {
      if (wall.layout.tiles.some(({ emulated }) => !emulated)) treatOutputAsLog();
      wall.trace(onTransfer);
    });
    opened.frames$.subscribe(({ busTime }) => (began ??= performance.now() - busTime));
    logTroubles(opened);
    showInTerminal(opened);
    return opened;
  };

  outliveStrayErrors();
  const loadInputs = inputLoader(inputs, flags, liveInputs);
  const load = (): Promise<void> =>
    loadInputs((scene, display) => {
      player ??= open(display);
      return player.show(scene, display);
    });
  const watcher = watch ? new Watcher(() => logReload(load())) : undefined;
  let ended: number;
  try {
    const started = (watcher?.during(load()) ?? load()).finally(progress.finish);
    const finished = started.then(() => {
      followValues(flags, liveInputs);
      return player?.finished;
    });
    await Promise.race([finished, interruption()]);
    ended = performance.now();
  } finally {
    progress.finish();
    watcher?.close();
    await player?.close(flags.keep);
  }
  if (player && began !== undefined) console.log(describeTotals(player.totals, ended - began));
}
