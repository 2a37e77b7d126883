import { modelOf } from '../../chips/catalogue.js';
import { type ChipAccess, readRegister } from './chip-tile.js';

const TRIES = 3;

/** Whether a chip's tell-tale register fails to read back, in which case every check would report a reset. */
export async function lacksTellTale(access: ChipAccess): Promise<boolean> {
  const { tile, exchange } = access;
  const { tellTale } = modelOf(tile.layout.name);
  if (!tellTale) return false;
  // A read that fails may be noise, so only a wrong value settles it at once.
  for (let tries = 0; tries < TRIES; tries++) {
    await exchange(tile.jobFor({ writes: [Uint8Array.of(tellTale.register, tellTale.expected)] }));
    const value = await readRegister(access, tellTale.register).catch(() => undefined);
    if (value !== undefined) return value !== tellTale.expected;
  }
  return true;
}
