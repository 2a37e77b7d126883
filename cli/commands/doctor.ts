import { Wall } from '../../src/display/wall.js';
import { type Diagnosis, type Display, doctor } from '../../src/index.js';
import { Playback } from '../../src/player/playback.js';
import type { Flags } from '../flags.js';
import { interruption } from '../interrupt.js';
import { withTrace } from '../output/trace-file.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { describeDiagnosis } from '../terminal/doctor-report.js';
import { logProblems, showInTerminal } from '../terminal/follow-playback.js';
import { describePattern, testPattern } from '../test-pattern.js';
import { walkLeds } from './walk.js';

export async function doctorCommand(flags: Flags): Promise<void> {
  const options = playOptionsFrom(flags);
  // The LED test is short, and is let finish so that it never leaves the LEDs lit.
  const interrupted = interruption().then(() => true);

  if (flags.walk) return withTrace(flags.trace, (onTransfer) => walkLeds(flags, onTransfer, interrupted));

  const afterwards = async (diagnosis: Diagnosis, display: Display | undefined): Promise<void> => {
    const { ok, checks, badLeds, regions } = diagnosis;
    console.log(
      flags.json ? JSON.stringify({ ok, checks, badLeds }, undefined, 2) : describeDiagnosis(diagnosis),
    );
    if (!ok) process.exitCode = 1;
    if (
      !flags.pattern ||
      !(display instanceof Wall) ||
      (await Promise.race([interrupted, Promise.resolve(false)]))
    )
      return;
    if (!flags.json) console.log(`\n${describePattern(display.color)}\n`);
    const playback = new Playback(display, options).start(testPattern(regions, display.color));
    logProblems(playback);
    if (!flags.json) showInTerminal(playback);
    await Promise.race([playback.finished, interrupted]).finally(() => display.close({ keep: flags.keep }));
  };
  await withTrace(flags.trace, async (onTransfer) =>
    doctor(await displayOptionsFrom(flags), { onTransfer, afterwards }),
  );
}
