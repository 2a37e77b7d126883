import type { TransferListener } from '../src/bus/trace.js';
import type { Flags } from './flags.js';
import { Watcher } from './input/watch.js';
import { interruption, outliveStrayErrors } from './interrupt.js';
import { withTrace } from './output/trace-file.js';

/** What `play`, `serve` and `preview` share. */
export interface LiveRun {
  /** Writes to the file of `--trace`, if there is one. */
  readonly onTransfer: TransferListener | undefined;
  /** Settles when the command should stop, as on Ctrl-C. */
  readonly interrupted: Promise<void>;
  /** Runs the first load. If `reload` is given, it is called whenever a file changes that a load has read. */
  readonly load: <T>(first: () => Promise<T>, reload?: () => Promise<unknown>) => Promise<T>;
  /** Registers clean-up that runs when the command ends or fails. The last one registered runs first. */
  readonly onExit: (cleanUp: () => unknown) => void;
}

/** Runs a command that plays in real time until it ends or is interrupted. */
export function runLive<T>(flags: Flags, command: (run: LiveRun) => Promise<T>): Promise<T> {
  return withTrace(flags.trace, async (onTransfer) => {
    const cleanUps: (() => unknown)[] = [];
    let watcher: Watcher | undefined;
    outliveStrayErrors();
    try {
      return await command({
        onTransfer,
        interrupted: interruption(),
        load(first, reload) {
          watcher = reload && new Watcher(reload);
          return watcher ? watcher.during(first()) : first();
        },
        onExit: (cleanUp) => void cleanUps.unshift(cleanUp),
      });
    } finally {
      // First, so that no reload starts on a player that is closing.
      watcher?.close();
      for (const cleanUp of cleanUps) await cleanUp();
    }
  });
}
