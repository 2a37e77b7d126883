import { basename } from 'node:path';
import { Preview } from '../../server/preview.js';
import { serve } from '../../server/server.js';
import { InputError } from '../../src/base/errors.js';
import type { TransferListener } from '../../src/bus/trace.js';
import { number } from '../../src/options/numbers.js';
import { type Flags, readFlag } from '../flags.js';
import { inputLoader } from '../input/input-loader.js';
import { Watcher } from '../input/watch.js';
import { interruption, outliveStrayErrors } from '../interrupt.js';
import { treatOutputAsLog } from '../output/standard-output.js';
import { withTrace } from '../output/trace-file.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { log } from '../terminal/log.js';

export function previewCommand(inputs: readonly string[], flags: Flags): Promise<void> {
  return withTrace(flags.trace, (onTransfer) => previewTraced(inputs, flags, onTransfer));
}

async function previewTraced(
  inputs: readonly string[],
  flags: Flags,
  onTransfer?: TransferListener,
): Promise<void> {
  const port = readFlag(flags, 'port', number({ whole: true, min: 0, max: 65_535 }));
  const host = flags.host ?? '127.0.0.1';
  // Node would take an empty address to mean every interface.
  if (host.trim() === '') throw new InputError('--host has no value. Give an address, or leave it out.');
  const options = playOptionsFrom(flags);
  const display = await displayOptionsFrom(flags);

  const interrupted = interruption();
  treatOutputAsLog();
  outliveStrayErrors();
  const watcher = new Watcher(async () => (await opening).reload());
  const opening = Preview.open({
    title:
      inputs.map((input) => basename(input)).join(', ') ||
      (flags.effect ?? (flags.text === undefined ? 'demo' : 'text')),
    display,
    options,
    loadInput: inputLoader(inputs, flags),
    onTransfer,
  });
  const preview = await watcher.during(opening).catch((error: unknown) => {
    watcher.close();
    throw error;
  });
  try {
    const server = await serve(preview, host, port);
    console.log(`Preview at ${server.url} (Ctrl-C stops it)`);
    if (flags.host !== undefined)
      console.log('It has no password: whoever can reach that address can control the display.');
    if (preview.state.error) log(preview.state.error);
    await interrupted.finally(server.close);
  } finally {
    watcher.close();
    await preview.close(flags.keep ?? false);
  }
}
