import { devicePath } from '../../bus/linux/diagnose.js';
import { describeSlowClock, describeWrongGuess, isFarSlower } from '../../bus/slow-clock.js';
import type { ChipLayout } from '../tile-layout.js';
import type { Connection } from './connect.js';

/** Tells once if a real bus turns out far slower than the system says, or than was assumed. */
export function watchClock(
  { number, bus, cost, isClockAssumed }: Connection,
  chips: readonly ChipLayout[],
  warn: (message: string) => void,
): void {
  const expected = isClockAssumed ? cost.speed : bus.adapter.speed;
  const chip = chips.find((each) => each.bus === number);
  if (expected === undefined || !chip) return;
  const subscription = bus.gauge?.clock$.subscribe(({ speed, atMost }) => {
    if (!isFarSlower(atMost, expected)) return;
    subscription?.unsubscribe();
    warn(
      isClockAssumed
        ? describeWrongGuess(number, speed, expected, chip.flags)
        : `${devicePath(number)} ${describeSlowClock(speed, expected)}`,
    );
  });
}
