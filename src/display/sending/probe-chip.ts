import { HardwareError } from '../../base/errors.js';
import { hex } from '../../base/words.js';
import { IF_SURE } from '../../bus/bus.js';
import { devicePath } from '../../bus/linux/diagnose.js';
import { modelOf } from '../../chips/catalogue.js';
import type { ChipLayout } from '../tile-layout.js';
import { type ChipAccess, readRegister } from './chip-tile.js';

/** Refuses a device that does not answer as the chip would, before anything is stored in it. */
export async function refuseStranger(
  chip: ChipLayout,
  read: (register: number) => Promise<number>,
): Promise<void> {
  if ((await modelOf(chip.name).recognises?.(read, chip.address)) ?? true) return;
  throw new HardwareError(
    'wrong-device',
    `The device at ${hex(chip.address)} on ${devicePath(chip.bus)} does not answer as a ${chip.name} would, so nothing ` +
      `was stored in it. It may be an EEPROM. Check the bus and the address. ${IF_SURE}`,
  );
}

/** Whether a chip's tell-tale fails to read back, in which case it would cry reset at every look. */
export async function lacksTellTale(access: ChipAccess): Promise<boolean> {
  const { tile, exchange } = access;
  const { tellTale } = modelOf(tile.layout.name);
  if (!tellTale) return false;
  await exchange(tile.jobFor({ writes: [Uint8Array.of(tellTale.register, tellTale.expected)] }));
  return (await readRegister(access, tellTale.register).catch(() => undefined)) !== tellTale.expected;
}
