import { devicePath } from '../../bus/linux/diagnose.js';
import { describeSlowClock, describeWrongGuess, isFarSlower } from '../../bus/slow-clock.js';
import type { HardwareWarnings } from '../hardware-warnings.js';
import type { Layout } from '../layout.js';
import { isChip } from '../tile-layout.js';
import type { Connection } from './connect.js';

/** Tells once if a real bus turns out far slower than the system says, or than was assumed. */
export function watchClock(
  { number, bus, cost, isClockAssumed }: Connection,
  { tiles }: Layout,
  warnings: HardwareWarnings,
): void {
  const expected = isClockAssumed ? cost.speed : bus.adapter.speed;
  const chip = tiles.filter(isChip).find((each) => each.bus === number);
  if (expected === undefined || !chip) return;
  const subscription = bus.gauge?.clock$.subscribe(({ speed, atMost }) => {
    if (!isFarSlower(atMost, expected)) return;
    subscription?.unsubscribe();
    warnings.add(
      devicePath(number),
      isClockAssumed
        ? describeWrongGuess(chip, speed, expected)
        : `${devicePath(number)} ${describeSlowClock(speed, expected)}`,
    );
  });
}
