import { tune } from '../../src/index.js';
import type { Flags } from '../flags.js';
import { finalInputsFrom } from '../input/live-inputs.js';
import { sceneFrom } from '../input/scene-from-input.js';
import { withTrace } from '../output/trace-file.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { withProgress } from '../terminal/progress.js';
import { describeTuning } from '../terminal/tune-report.js';

export async function tuneCommand(inputs: readonly string[], flags: Flags): Promise<void> {
  const options = playOptionsFrom(flags);
  const tuning = await withTrace(flags.trace, async (onTransfer) => {
    const display = await displayOptionsFrom(flags);
    const liveInputs = await finalInputsFrom(flags);
    const scene = await sceneFrom(inputs, flags, { live: false, liveInputs });
    return withProgress((onProgress) =>
      tune(scene, display, { ...options, values: liveInputs.values, onProgress, onTransfer }),
    );
  });
  console.log(flags.json ? JSON.stringify(tuning, undefined, 2) : describeTuning(tuning));
}
