import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../src/base/errors.js';
import { fileError } from '../../src/base/files.js';
import { TRACE_START, type TransferListener, traceLine } from '../../src/bus/trace.js';
import { log } from '../terminal/log.js';
import { guardOutputs, identityOf } from './guard-outputs.js';
import { stageFile } from './staged-file.js';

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
  const staged = stageFile(file, { inPlace: true });
  let start: number | undefined;
  let batch = '';
  let failure: Error | undefined;
  const flush = (): void => {
    try {
      if (batch && !failure) staged.write(batch);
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
    if (start !== undefined) staged.commit();
    return result;
  } finally {
    flush();
    staged.discard();
  }
}

function refuseOtherFile(file: string): void {
  if (identityOf(file) === undefined || identityOf(file) === identityOf(1)) return;
  const head = Buffer.alloc(64);
  try {
    const descriptor = openSync(file, 'r');
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    if (length === 0 || TRACE_START.test(head.toString('latin1'))) return;
  } catch (error) {
    throw fileError(file, error);
  }
  throw new InputError(
    `${file} is not a trace, and would be overwritten. Give --trace a name of its own, such as trace.jsonl.`,
  );
}
