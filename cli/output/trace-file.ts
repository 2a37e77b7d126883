import { InputError } from '../../src/base/errors.js';
import { identityOfFile } from '../../src/base/file-identity.js';
import { readHead } from '../../src/base/files.js';
import { stageFile } from '../../src/base/staged-file.js';
import { TRACE_START, type TransferListener, traceLine } from '../../src/bus/trace.js';
import { log } from '../terminal/log.js';
import { guardOutputs } from './guard-outputs.js';

const BATCH_LENGTH = 65_536;

/**
 * Runs a command with a listener that writes transfers to `file`, from the first, whose time is 0. An older
 * trace is replaced only if the command succeeds, and any other file never.
 */
export async function withTrace<T>(
  file: string | undefined,
  command: (onTransfer: TransferListener | undefined) => Promise<T>,
): Promise<T> {
  if (file === undefined) return command(undefined);
  const refuseInputs = guardOutputs(file);
  refuseOtherFile(file);
  const staged = await stageFile(file, { inPlace: true });
  let start: number | undefined;
  let batch = '';
  let failure: Error | undefined;
  const flush = (): void => {
    try {
      if (batch && !failure) staged.writeSync(batch);
    } catch (error) {
      // A full disk should not stop the LEDs, so it ends the command only later.
      failure = error as Error;
      log(`${failure.message} The trace stops here.`);
    }
    batch = '';
  };
  try {
    const result = await command((transfer, time) => {
      if (batch === '') queueMicrotask(flush);
      batch += traceLine(time - (start ??= time), transfer);
      if (batch.length > BATCH_LENGTH) flush();
    });
    flush();
    if (failure) throw failure;
    refuseInputs();
    if (start !== undefined) await staged.commit();
    return result;
  } finally {
    flush();
    await staged.close();
  }
}

function refuseOtherFile(file: string): void {
  const identity = identityOfFile(file);
  if (identity === undefined || identity === identityOfFile(process.stdout.fd)) return;
  const head = readHead(file, 64);
  if (head.length === 0 || TRACE_START.test(head.toString('latin1'))) return;
  throw new InputError(
    `${file} is not a trace, and would be overwritten. Give --trace a name of its own, such as trace.jsonl.`,
  );
}
