import type { ChipName } from '../chips/catalogue.js';
import { FUNCTION_PAGE, GLOBAL_CURRENT } from '../chips/paged/registers.js';

/** The write that sets a chip's current, for `ledloom_brightness` to scale. The current is in its last byte. */
export interface CurrentRegister {
  /** The write with a current of 0. */
  readonly write: readonly number[];
  /** The bits of its last byte that hold the current. */
  readonly mask: number;
  /** The page that it is on, for a chip that has pages. */
  readonly page?: number;
  /** A bit of the same byte that is set for low currents. */
  readonly lowBit?: number;
  /** Whether the picture sets it, so that it differs from frame to frame. */
  readonly followsPicture?: boolean;
}

const PAGED: CurrentRegister = { write: [GLOBAL_CURRENT, 0], mask: 0xff, page: FUNCTION_PAGE };

/** `undefined` where a resistor alone sets the current. */
export const CURRENT_REGISTERS: Readonly<Record<ChipName, CurrentRegister | undefined>> = {
  tm2673: PAGED,
  tm2677: PAGED,
  is31fl3733: PAGED,
  is31fl3737: PAGED,
  is31fl3741: { ...PAGED, page: 4 },
  tm2666: { write: [0x00], mask: 0x3f },
  tm2623: { write: [0xf0, 0], mask: 0x1f, lowBit: 0x20 },
  ht16k33: { write: [0xe0], mask: 0x0f, followsPicture: true },
  tm1931: undefined,
  is31fl3218: undefined,
  sn3218: undefined,
  is31fl3731: undefined,
};

/** The current that a write sets, if it sets one. `page` is the one that the chip has selected. */
export function currentIn(
  bytes: Uint8Array,
  page: number | undefined,
  { write, mask, lowBit = 0, page: ownPage }: CurrentRegister,
): number | undefined {
  if (bytes.length !== write.length || page !== ownPage) return undefined;
  const last = write.length - 1;
  const isIt = write.every(
    (byte, index) => byte === (bytes[index] & (index < last ? 0xff : ~(mask | lowBit))),
  );
  return isIt ? bytes[last] & mask : undefined;
}
