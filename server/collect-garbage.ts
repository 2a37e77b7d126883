import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { lazily } from '../src/base/lazily.js';

/** With the flag set while running, only a new context has `gc`. */
const collector = lazily(() => {
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc') as () => void;
});

/** Frees now what V8 would leave for later. It holds the process up for some tens of ms. */
export function collectGarbage(): void {
  collector()();
}
