import { Subscription } from '../../src/base/rxjs.js';
import type { WallOptions } from '../../src/display/options.js';
import type { Effect } from '../../src/index.js';
import type { Flags } from '../flags.js';
import { displayOptionsFrom } from '../settings.js';
import type { LiveInputs } from './live-inputs.js';
import { sceneFrom } from './scene-from-input.js';

/** Puts a scene on a display, or fails and leaves what was there. */
type Show = (scene: Effect, display: WallOptions) => Promise<void>;

/** Gives a function that reads the command line's inputs and display afresh, and shows them. */
export function inputLoader(
  inputs: readonly string[],
  flags: Flags,
  liveInputs: LiveInputs,
): (show: Show) => Promise<void> {
  let showing = new Subscription();
  return async (show) => {
    let unused = new Subscription();
    try {
      const display = await displayOptionsFrom(flags);
      await show(await sceneFrom(inputs, flags, { live: true, owner: unused, liveInputs }), display);
      [showing, unused] = [unused, showing];
    } finally {
      unused.unsubscribe();
    }
  };
}
