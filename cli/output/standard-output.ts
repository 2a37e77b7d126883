import { fileError } from '../../src/base/files.js';

let failure: unknown;
let isLog = false;

process.stderr.on('error', () => undefined);
process.stdout.on('error', (error: unknown) => (failure ??= error));

/** For a command whose result is elsewhere, such as on real LEDs: losing its output is no failure. */
export function treatOutputAsLog(): void {
  isLog = true;
}

/** Settles when nobody reads a result any more, as after `| head`. A full disk may pass, and does not count. */
export function readerGone(): Promise<void> {
  return new Promise((resolve) => {
    process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => code === 'EPIPE' && !isLog && resolve());
  });
}

/** Waits until all output is out, and fails if a result could not be written. */
export async function finishOutput(): Promise<void> {
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
  );
  // A stream tells of an error only after it has called back.
  await new Promise(setImmediate);
  if (failure && !isLog) throw fileError('standard output', failure);
}
