import { ANY_MEMORY, type Probe } from '../chip.js';
import { findMemory, findSignedMemory } from '../memories/find-memory.js';
import { UNLOCKED, WRITE_LOCK } from './page-writer.js';
import { INTERRUPT_STATUS } from './registers.js';

const UNUSED_STATUS_BITS = 0xe0;
const LOCK_REREADS = 32;

async function hasLock({ read }: Probe): Promise<boolean> {
  return [0, UNLOCKED].includes(await read(WRITE_LOCK));
}

export async function findStranger(probe: Probe): Promise<string | undefined> {
  if (!(await hasLock(probe)) || (await probe.read(INTERRUPT_STATUS)) & UNUSED_STATUS_BITS) return ANY_MEMORY;
  const memory = await findMemory(probe);
  if (memory) return memory;
  // An EEPROM with two address bytes, as on a HAT, may give its next byte whichever register is asked for.
  for (let count = 0; count < LOCK_REREADS; count++) if (!(await hasLock(probe))) return ANY_MEMORY;
  return undefined;
}

/** Leaves F1h alone, since reading it clears the interrupt status. */
export async function spotCheck(probe: Probe): Promise<string | undefined> {
  return (await hasLock(probe)) ? findSignedMemory(probe) : ANY_MEMORY;
}
