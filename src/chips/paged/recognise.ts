import { UNLOCKED, WRITE_LOCK } from './page-writer.js';
import { INTERRUPT_STATUS } from './registers.js';

const UNUSED_STATUS_BITS = 0xe0;
const EDID_HEADER = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];

export async function recognises(read: (register: number) => Promise<number>): Promise<boolean> {
  if (![0, UNLOCKED].includes(await read(WRITE_LOCK))) return false;
  if ((await read(INTERRUPT_STATUS)) & UNUSED_STATUS_BITS) return false;
  // A monitor's EDID is padded with zeros, which pass both. The chip may refuse these reads, and an EEPROM never does.
  for (const [register, byte] of EDID_HEADER.entries()) {
    if ((await read(register).catch(() => undefined)) !== byte) return true;
  }
  return false;
}
