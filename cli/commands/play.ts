import type { TransferListener } from '../../src/bus/trace.js';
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
  const player = new ReloadablePlayer({
    ...options,
    loop: options.loop ?? (goesOn ? Infinity : undefined),
    values: liveInputs.values,
    stayOpen: watch,
    onProgress: progress.update,
  });
  let began: number | undefined;
  player.playbacks$.subscribe((playback) => {
    if (playback.wall.layout.tiles.some(({ emulated }) => !emulated)) treatOutputAsLog();
    began = undefined;
    playback.wall.trace(onTransfer);
    playback.frames$.subscribe(({ busTime }) => (began ??= performance.now() - busTime));
    logTroubles(playback);
    showInTerminal(playback);
  });

  outliveStrayErrors();
  const loadInputs = inputLoader(inputs, flags, liveInputs);
  const load = (): Promise<void> => loadInputs((scene, display) => player.show(scene, display));
  const watcher = watch ? new Watcher(() => logReload(load())) : undefined;
  let ended: number;
  try {
    const started = (watcher?.during(load()) ?? load()).finally(progress.finish);
    const finished = started.then(() => {
      followValues(flags, liveInputs);
      return player.finished;
    });
    await Promise.race([finished, interruption()]);
    ended = performance.now();
  } finally {
    progress.finish();
    watcher?.close();
    await player.close(flags.keep);
  }
  if (began !== undefined) console.log(describeTotals(player.playback.totals, ended - began));
}
