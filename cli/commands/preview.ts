import { Feed } from '../../server/feed.js';
import { listen } from '../../server/http.js';
import { Preview } from '../../server/preview.js';
import type { TransferListener } from '../../src/bus/trace.js';
import type { Flags } from '../flags.js';
import { followValues, liveInputsFrom } from '../input/live-inputs.js';
import { Watcher } from '../input/watch.js';
import { interruption, outliveStrayErrors } from '../interrupt.js';
import { treatOutputAsLog } from '../output/standard-output.js';
import { withTrace } from '../output/trace-file.js';
import { addressFrom, showSetupFrom } from '../show-setup.js';
import { log } from '../terminal/log.js';

export function previewCommand(inputs: readonly string[], flags: Flags): Promise<void> {
  return withTrace(flags.trace, (onTransfer) => previewTraced(inputs, flags, onTransfer));
}

async function previewTraced(
  inputs: readonly string[],
  flags: Flags,
  onTransfer?: TransferListener,
): Promise<void> {
  const address = { ...addressFrom(flags), takesAnyPort: true };
  const liveInputs = liveInputsFrom(flags);
  const setup = await showSetupFrom(inputs, flags, liveInputs);

  const interrupted = interruption();
  treatOutputAsLog();
  outliveStrayErrors();
  const watcher = new Watcher(async () => (await opening).reload());
  const opening = Preview.open({ ...setup, onTransfer });
  const preview = await watcher.during(opening).catch((error: unknown) => {
    watcher.close();
    throw error;
  });
  try {
    const server = await listen(preview.routes, new Feed(preview), address);
    console.log(`Preview at ${server.url} (Ctrl-C stops it)`);
    if (flags.host !== undefined)
      console.log('It has no password: whoever can reach that address can control the display.');
    const { error } = preview.pageState;
    if (error) log(error);
    followValues(flags, liveInputs);
    await interrupted.finally(server.close);
  } finally {
    watcher.close();
    await preview.close(flags.keep ?? false);
  }
}
