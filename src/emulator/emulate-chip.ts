import type { ChipName } from '../chips/catalogue.js';
import { choice } from '../options/scalars.js';
import type { EmulatedChip, EmulatorOptions, EmulatorSetup } from './emulated-chip.js';
import { EmulatedHt16k33 } from './ht16k33.js';
import { EmulatedIs31fl3731 } from './is31fl3731.js';
import { EmulatedIs31fl3741 } from './is31fl3741.js';
import { EmulatedPagedChip } from './paged.js';
import { EmulatedTm1931 } from './tm1931.js';
import { EmulatedTm2623 } from './tm2623.js';
import { EmulatedTm2666 } from './tm2666.js';

const EMULATORS: Readonly<Record<ChipName, (setup: EmulatorSetup) => EmulatedChip>> = {
  tm2673: (setup) => new EmulatedPagedChip(setup, 16, false),
  tm2677: (setup) => new EmulatedPagedChip(setup, 12, false),
  tm2666: (setup) => new EmulatedTm2666(setup),
  tm2623: (setup) => new EmulatedTm2623(setup),
  tm1931: (setup) => new EmulatedTm1931(setup),
  is31fl3733: (setup) => new EmulatedPagedChip(setup, 16, true),
  is31fl3737: (setup) => new EmulatedPagedChip(setup, 12, true),
  is31fl3218: (setup) => new EmulatedTm1931(setup),
  sn3218: (setup) => new EmulatedTm1931(setup),
  is31fl3731: (setup) => new EmulatedIs31fl3731(setup),
  is31fl3741: (setup) => new EmulatedIs31fl3741(setup),
  ht16k33: (setup) => new EmulatedHt16k33(setup),
};

/**
 * A chip to send bytes to, such as those of a trace. `now` is its clock in ms, `resistor` the one that
 * sets its current, in kΩ, and `address` its own, for a chip that can tell it.
 */
export function emulateChip(
  chip: ChipName,
  options: EmulatorOptions & {
    readonly now?: () => number;
    readonly resistor?: number;
    readonly address?: number;
  } = {},
): EmulatedChip {
  const name = choice(Object.keys(EMULATORS) as ChipName[]).check(chip, 'chip');
  return EMULATORS[name]({ ...options, name, now: options.now ?? (() => performance.now()) });
}
