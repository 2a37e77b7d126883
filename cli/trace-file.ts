import { closeSync, openSync, writeFileSync } from 'node:fs';
import { fileError } from '../src/base/files.js';
import { traceLine } from '../src/bus/trace.js';
import type { Wall } from '../src/display/wall.js';

const BATCH_LENGTH = 65_536;

/** Writes a wall's transfers to a file, from the first, whose time is 0. Returns the way to finish it. */
export function traceTo(file: string | undefined, wall: Wall): () => void {
  if (file === undefined) return () => undefined;
  let descriptor: number;
  try {
    descriptor = openSync(file, 'w');
  } catch (error) {
    throw fileError(file, error);
  }
  let start: number | undefined;
  let batch = '';
  let failure: unknown;
  const flush = (): void => {
    try {
      if (batch && !failure) writeFileSync(descriptor, batch);
    } catch (error) {
      // A full disk should not stop the LEDs; it is reported at the end.
      failure = error;
    }
    batch = '';
  };
  const subscription = wall.transfers$.subscribe((transfer) => {
    const now = wall.scheduler.now();
    if (batch === '') queueMicrotask(flush);
    batch += traceLine(now - (start ??= now), transfer);
    if (batch.length > BATCH_LENGTH) flush();
  });
  return () => {
    subscription.unsubscribe();
    flush();
    closeSync(descriptor);
    if (failure) throw fileError(file, failure);
  };
}
