import { setTimeout as sleep } from 'node:timers/promises';
import { HardwareError, type HardwareErrorCode } from '../../base/errors.js';
import { TransferError } from '../../bus/bus.js';

/** What noise on a bus looks like. Other errors, such as a missing permission, would only come again. */
const NOISE: readonly HardwareErrorCode[] = ['no-answer', 'transfer-failed'];

/** The ms to wait after each try in a row that the chip did not answer at all. After the last, it counts as absent. */
const PAUSES = [0, 20, 40, 80, 160];
/** Some adapters take a second to report a missing answer, so the silence is limited in ms too. */
const LONGEST_SILENCE = 500;
/** For a chip that answers but never gets through a start. With 3% of writes failing, about half the tries do. */
const MOST_TRIES = 60;

/** Repeats a step of a chip's start until noise lets it through. An emulated chip is tried again without pauses. */
export async function retryStart<T>(step: () => Promise<T>, isEmulated: boolean): Promise<T> {
  let silence = { tries: 0, since: performance.now() };
  for (let tries = 1; ; tries++) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof HardwareError && NOISE.includes(error.code))) throw error;
      if (error instanceof TransferError && error.sent > 0) silence = { tries: 0, since: performance.now() };
      const pause = PAUSES.at(silence.tries++);
      const isAbsent = pause === undefined || performance.now() - silence.since > LONGEST_SILENCE;
      if (isAbsent || tries === MOST_TRIES) throw error;
      if (pause > 0 && !isEmulated) await sleep(pause);
    }
  }
}
