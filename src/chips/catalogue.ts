import { InputError } from '../base/errors.js';
import { hex, listOf } from '../base/words.js';
import type { Inputs } from '../options/fields.js';
import type { ChipModel } from './chip.js';
import { ht16k33 } from './ht16k33.js';
import { is31fl3731 } from './paged/is31fl3731.js';
import { is31fl3741 } from './paged/is31fl3741.js';
import { is31fl3733, is31fl3737, tm2673, tm2677 } from './paged/models.js';
import { tm1931 } from './tm1931.js';
import { tm2623 } from './tm2623.js';
import { tm2666 } from './tm2666.js';

export const CHIPS = {
  tm2673,
  tm2677,
  tm2666,
  tm2623,
  tm1931,
  is31fl3733,
  is31fl3737,
  is31fl3218: tm1931,
  sn3218: tm1931,
  is31fl3731,
  is31fl3741,
  ht16k33,
};

/** The chips that ledloom drives. */
export type ChipName = keyof typeof CHIPS;

/** A chip's name with the settings that this chip has. */
export type ChipOptions = {
  [Name in ChipName]: { chip: Name } & Inputs<(typeof CHIPS)[Name]['options']>;
}[ChipName];

export const CHIP_NAMES = Object.keys(CHIPS) as ChipName[];

export function modelOf(name: ChipName): ChipModel {
  return CHIPS[name];
}

/** The fastest clock that all of some chips take and that their buses can make, in Hz. */
export function fastestClockOf(
  chips: readonly { readonly name: ChipName; readonly clockLimit?: number | undefined }[],
): number {
  return Math.min(
    ...chips.map(({ name, clockLimit = Infinity }) => Math.min(modelOf(name).fastestClock, clockLimit)),
  );
}

export function checkAddress(name: ChipName, address: number): number {
  const { addresses } = CHIPS[name];
  if (addresses.includes(address)) return address;
  const allowed =
    addresses.length > 4
      ? `${hex(addresses[0])} to ${hex(Math.max(...addresses))}`
      : listOf(addresses.map(hex));
  const asHex = parseInt(String(address), 16);
  let hint = '';
  if (addresses.includes(address >> 1))
    hint = ` That looks like an 8-bit address: write ${hex(address >> 1)}.`;
  else if (addresses.includes(asHex)) hint = ` For hexadecimal, write ${hex(asHex)}.`;
  throw new InputError(`${name} cannot have the address ${hex(address)}; it takes ${allowed}.${hint}`);
}
