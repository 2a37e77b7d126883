import { modelOf } from '../../chips/catalogue.js';
import { type ChipAccess, readRegister } from './chip-tile.js';

/** Whether a chip's tell-tale register fails to read back, in which case every check would report a reset. */
export async function lacksTellTale(access: ChipAccess): Promise<boolean> {
  const { tile, exchange } = access;
  const { tellTale } = modelOf(tile.layout.name);
  if (!tellTale) return false;
  await exchange(tile.jobFor({ writes: [Uint8Array.of(tellTale.register, tellTale.expected)] }));
  return (await readRegister(access, tellTale.register).catch(() => undefined)) !== tellTale.expected;
}
