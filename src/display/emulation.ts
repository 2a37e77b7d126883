import { emulateChip } from '../emulator/emulate-chip.js';
import type { EmulatedChip } from '../emulator/emulated-chip.js';
import type { Layout } from './layout.js';
import type { EmulatedPace } from './sending/dispatcher.js';
import { type ChipLayout, isChip } from './tile-layout.js';

/** How a display stands in for hardware. */
export interface Emulation extends EmulatedPace {
  /**
   * Which chips get an emulator. `unwired`, the default: those that are not real. `all`: real ones are mirrored too.
   * `none`: the bytes are thrown away, so that a benchmark measures only the engine.
   */
  readonly chips?: 'unwired' | 'all' | 'none';
}

export function emulatorsFor(
  { tiles, settings }: Layout,
  { chips = 'unwired' }: Emulation,
  now: () => number,
): Map<ChipLayout, EmulatedChip> {
  const emulated = tiles
    .filter(isChip)
    .filter((chip) => chips === 'all' || (chips === 'unwired' && chip.emulated));
  return new Map(
    emulated.map((chip) => {
      const { name, resistor, address } = chip;
      return [chip, emulateChip(name, { ...settings.emulator, now, resistor, address })];
    }),
  );
}
