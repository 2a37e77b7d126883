import { HardwareError } from '../../base/errors.js';
import { type Unlock, lock } from '../../base/lock.js';
import { hex } from '../../base/words.js';
import type { Target } from '../bus.js';
import { devicePath } from './diagnose.js';

/** Locks a chip against other ledloom processes, and returns a function that unlocks it. */
export async function claim(bus: number, { name, address }: Omit<Target, 'flags'>): Promise<Unlock> {
  const unlock = await lock(`i2c-${bus}/${hex(address)}`);
  if (unlock) return unlock;
  throw new HardwareError(
    'in-use',
    `Another ledloom is already driving ${name} at ${hex(address)} on ${devicePath(bus)}. ` +
      'Stop it first; "ss -xlp | grep ledloom" names the process.',
  );
}
