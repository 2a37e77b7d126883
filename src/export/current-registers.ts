import type { ChipName } from '../chips/catalogue.js';
import { FUNCTION_PAGE, GLOBAL_CURRENT, PWM_PAGE } from '../chips/paged/registers.js';

/** The write that sets a chip's current, for `ledloom_brightness` to scale. The current is in its last byte. */
export interface CurrentRegister {
  /** The write with a current of 0. */
  readonly write: readonly number[];
  /** The bits of its last byte that hold the current. */
  readonly mask: number;
  /** The page that it is on, for a chip that has pages. */
  readonly page?: number;
  /** The pages that hold its duties. */
  readonly dutyPages?: readonly number[];
  /** A bit of the same byte that is set for low currents. */
  readonly lowBit?: number;
  /** The same where that bit is in another command, whose low nibble holds settings. */
  readonly lowCommand?: { readonly command: number; readonly bit: number };
  /** Whether it is all that dims the picture, as on LEDs that are only on or off. */
  readonly followsPicture?: boolean;
}

const PAGED: CurrentRegister = {
  write: [GLOBAL_CURRENT, 0],
  mask: 0xff,
  page: FUNCTION_PAGE,
  dutyPages: [PWM_PAGE],
};
/** On every chip, the duties lie below this address, and its other registers from here on or on other pages. */
const FIRST_CONTROL = 0xf0;

/** `undefined` where a resistor alone sets the current. */
export const CURRENT_REGISTERS: Readonly<Record<ChipName, CurrentRegister | undefined>> = {
  tm2673: PAGED,
  tm2677: PAGED,
  is31fl3733: PAGED,
  is31fl3737: PAGED,
  is31fl3741: { ...PAGED, page: 4, dutyPages: [0, 1] },
  tm2666: { write: [0x00], mask: 0x3f, lowCommand: { command: 0x60, bit: 0x08 } },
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

export function holdsDuties(
  bytes: Uint8Array,
  page: number | undefined,
  { dutyPages }: CurrentRegister,
): boolean {
  return bytes.length > 1 && bytes[0] < FIRST_CONTROL && (!dutyPages || dutyPages.includes(page ?? -1));
}

/** The player cannot change a low-current bit that is in another command, so that stays as the usual current has it. */
export function withLowBit(bytes: Uint8Array, { lowCommand }: CurrentRegister, isLow: boolean): Uint8Array {
  if (!lowCommand || (bytes[0] & 0xf0) !== lowCommand.command) return bytes;
  return Uint8Array.of(isLow ? bytes[0] | lowCommand.bit : bytes[0] & ~lowCommand.bit, ...bytes.subarray(1));
}
