import { basename, extname } from 'node:path';
import { count } from '../../src/base/words.js';
import { type Firmware, InputError, exportFirmware } from '../../src/index.js';
import { describeDisplay, seconds } from '../../src/player/describe.js';
import type { Flags } from '../flags.js';
import { finalInputsFrom } from '../input/live-inputs.js';
import { sceneFrom } from '../input/scene-from-input.js';
import { guardOutputs } from '../output/guard-outputs.js';
import { saveFile } from '../output/staged-file.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { log } from '../terminal/log.js';
import { withProgress } from '../terminal/progress.js';

export async function exportCommand(inputs: readonly string[], flags: Flags): Promise<void> {
  const { output } = flags;
  if (output === undefined || !/\.h(pp)?$/i.test(output))
    throw new InputError('ledloom export writes a C header. Name it, as in -o cat.h.');
  const live = flags.values ?? flags.value;
  if (live || flags.trace)
    throw new InputError(
      `An export has no ${live ? 'live values' : 'trace'}. Leave ${live ? '--value and --values' : '--trace'} out.`,
    );
  const refuseInputs = guardOutputs(output);
  const options = { ...playOptionsFrom(flags), name: basename(output, extname(output)) };
  const display = await displayOptionsFrom(flags);
  const scene = await sceneFrom(inputs, flags, { live: false, liveInputs: await finalInputsFrom(flags) });
  const firmware = await withProgress((onProgress) =>
    exportFirmware(scene, display, { ...options, onProgress }),
  );
  refuseInputs();
  saveFile(output, firmware.header);
  for (const warning of firmware.warnings) log(warning);
  console.log(describe(firmware));
}

function describe({
  name,
  display,
  flashBytes,
  frames,
  duration,
  passes,
  longestFrame,
  atLowerFps,
}: Firmware): string {
  const plays = passes === Infinity ? 'for ever' : passes === 1 ? 'once' : count(passes, 'time');
  const savings = atLowerFps.map(
    (lower) =>
      `--fps ${lower.fps} would save ${count(flashBytes - lower.flashBytes, 'byte')} (${Math.round(100 * (1 - lower.flashBytes / flashBytes))}%)`,
  );
  return [
    `Animation     &${name}, for ${describeDisplay(display).replace('emulated at', 'planned for')}`,
    `Plays         ${duration === 0 ? 'one frame, which the chip keeps up' : `${count(frames, 'frame')} in ${seconds(duration)}, ${plays}`}`,
    `Flash         ${count(flashBytes, 'byte')}, and the player's code`,
    `Longest frame ${longestFrame.toFixed(2)} ms on the bus`,
    `Fewer frames  ${savings.join('; ') || 'a lower --fps would save nothing'}`,
  ].join('\n');
}
