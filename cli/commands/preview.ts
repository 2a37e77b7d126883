import { basename } from 'node:path';
import { InputError } from '../../src/base/errors.js';
import { number } from '../../src/options/numbers.js';
import { type Flags, readFlag } from '../flags.js';
import { sceneFrom } from '../input/scene-from-input.js';
import { watchReadFiles } from '../input/watch.js';
import { interruption } from '../interrupt.js';
import { guardOutputs } from '../output-file.js';
import { serve } from '../preview/server.js';
import { Studio } from '../preview/studio.js';
import { tryLoading } from '../rehearsal.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { traceTo } from '../trace-file.js';

export async function preview(inputs: readonly string[], flags: Flags): Promise<void> {
  const port = readFlag(flags, 'port', number({ whole: true, min: 0, max: 65_535 }));
  const host = flags.host ?? '127.0.0.1';
  // Node would take an empty address to mean every interface.
  if (host.trim() === '') throw new InputError('--host has no value. Give an address, or leave it out.');
  const options = playOptionsFrom(flags);
  const refuseOverwriting = guardOutputs(flags.trace);
  const display = await displayOptionsFrom(flags);
  const loadInput = (): ReturnType<typeof sceneFrom> => sceneFrom(inputs, flags, { live: true });
  if (flags.trace !== undefined) await tryLoading(await loadInput(), display);
  refuseOverwriting();

  const interrupted = interruption();
  const stopWatching = watchReadFiles(() => void opening.then((studio) => studio.reload()));
  let finishTrace: (() => void) | undefined;
  const opening = Studio.open({
    title:
      inputs.map((input) => basename(input)).join(', ') ||
      (flags.effect ?? (flags.text === undefined ? 'demo' : 'text')),
    display,
    options,
    loadInput,
    // A trace is of one display, so it ends where the page switches to another.
    onWall: (wall) => (finishTrace ??= traceTo(flags.trace, wall)),
  });
  const studio = await opening.catch((error: unknown) => {
    stopWatching();
    throw error;
  });
  try {
    const server = await serve(studio, host, port);
    console.log(`Preview at ${server.url} (Ctrl-C stops it)`);
    if (flags.host !== undefined)
      console.log('It has no password: whoever can reach that address can control the display.');
    if (studio.state.error) console.error(`ledloom: ${studio.state.error}`);
    await interrupted.finally(server.close);
  } finally {
    stopWatching();
    await studio.close(flags.keep ?? false);
    finishTrace?.();
  }
}
