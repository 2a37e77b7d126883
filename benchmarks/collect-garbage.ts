import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Runs a full collection, so that the heap's size shows only what is still in use. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  // With the flag set while running, only a new context has `gc`.
  (runInNewContext('gc') as () => void)();
}
