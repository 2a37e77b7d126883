import { once } from 'node:events';
import { createServer } from 'node:net';
import { HardwareError } from '../../base/errors.js';
import { hex } from '../../base/words.js';
import type { Target } from '../bus.js';
import { devicePath } from './diagnose.js';

/**
 * Keeps other ledloom processes off a chip, and returns the way to let go. The lock is the name of an
 * abstract socket: it is no file, and the kernel frees it however the process ends.
 */
export async function claim(
  bus: number,
  { name, address }: Omit<Target, 'flags'>,
): Promise<() => Promise<void>> {
  const server = createServer((connection) => connection.destroy()).unref();
  try {
    // Node versions differ in whether they pad an abstract name, so fill all 108 bytes.
    await once(server.listen(`\0ledloom/i2c-${bus}/${hex(address)}`.padEnd(108, '.')), 'listening');
  } catch (cause) {
    // A sandbox that forbids sockets costs the lock, not the display.
    if ((cause as NodeJS.ErrnoException).code !== 'EADDRINUSE') return () => Promise.resolve();
    throw new HardwareError(
      'in-use',
      `Another ledloom is already driving ${name} at ${hex(address)} on ${devicePath(bus)}. ` +
        'Stop it first; "ss -xlp | grep ledloom" names the process.',
      { cause },
    );
  }
  return () => new Promise((resolve) => server.close(() => resolve()));
}
