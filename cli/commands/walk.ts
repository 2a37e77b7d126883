import { clamp } from '../../src/base/numbers.js';
import { Subject } from '../../src/base/rxjs.js';
import type { TransferListener } from '../../src/bus/trace.js';
import { LedWalk, type WalkStep } from '../../src/doctor/walk.js';
import type { Flags } from '../flags.js';
import { keysWithTerminal } from '../input/keys.js';
import { displayOptionsFrom } from '../settings.js';

const HELP = 'One LED is lit. Any key goes on, Left goes back, Down and Up skip a scan line, and q ends.';

/** `doctor --walk`. It ends after the last LED, on q, or at the end of standard input. */
export async function walkLeds(
  flags: Flags,
  onTransfer: TransferListener | undefined,
  interrupted: Promise<unknown>,
): Promise<void> {
  const walk = new LedWalk(await displayOptionsFrom(flags));
  const { steps, wall } = walk;
  wall.trace(onTransfer);
  wall.events$.subscribe((event) => event.type === 'fault' && console.error(event.error.message));
  const keys = keyReader(interrupted);
  try {
    await wall.start();
    if (wall.isVisible) console.log('These chips are emulated. To walk real ones, give a bus.');
    console.log(HELP);
    for (let step = 0, chip = ''; step < steps.length;) {
      await walk.light(step);
      if (steps[step].chip !== chip) console.log(`\n${steps[step].chip}`);
      chip = steps[step].chip;
      console.log(describeStep(steps[step]));
      const key = await keys.next();
      if (key === undefined || key === 'q' || key === 'Escape') break;
      step = clamp(step + strideOf(key, steps[step]), 0, steps.length);
    }
  } finally {
    keys.close();
    await wall.close({ keep: flags.keep });
  }
}

function describeStep({ led, pins, use = 'not used' }: WalkStep): string {
  return `LED ${String(led).padEnd(4)} ${pins.padEnd(12)} ${use}`;
}

function strideOf(key: string, { columns }: WalkStep): number {
  const strides: Record<string, number | undefined> = {
    ArrowLeft: -1,
    Backspace: -1,
    ArrowUp: -columns,
    ArrowDown: columns,
  };
  return strides[key] ?? 1;
}

/** `next` gives the keys in their order, and `undefined` once no more can come. */
function keyReader(interrupted: Promise<unknown>): { next(): Promise<string | undefined>; close(): void } {
  const keys: string[] = [];
  let wake = (): void => undefined;
  const ended = Promise.race([interrupted, new Promise((resolve) => process.stdin.once('end', resolve))]);
  const subscription = keysWithTerminal(new Subject()).subscribe((key) => {
    keys.push(key);
    wake();
  });
  return {
    async next() {
      if (keys.length === 0) await Promise.race([ended, new Promise<void>((resolve) => (wake = resolve))]);
      return keys.shift();
    },
    close: () => subscription.unsubscribe(),
  };
}
