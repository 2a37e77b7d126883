import { InputError } from '../base/errors.js';
import { hex } from '../base/words.js';
import { FASTEST_CLOCK } from '../bus/mcp2221/timing.js';
import { flagsFor } from './command-flags.js';
import { pointAt } from './conflicts.js';
import type { ChipLayout, UnplacedChip } from './tile-layout.js';

/**
 * Tiles without a bus share an emulated one that no other tile names. Those that give no address either take
 * any free place, so that a wall can be tried before it is wired. A bridge or a bus object gets the lowest
 * number that no tile names.
 */
export function placeChips(unplaced: readonly UnplacedChip[]): ChipLayout[] {
  const named = new Set(unplaced.map(({ bus }) => bus));
  const unnamed = Array.from({ length: 2 * unplaced.length }, (_, index) => index + 1).filter(
    (bus) => !named.has(bus),
  );
  const transports = [...named].filter((bus) => bus !== undefined && typeof bus !== 'number');
  const spare = unnamed.slice(transports.length);
  const numberOf = ({ bus = spare[0] }: UnplacedChip): number =>
    typeof bus === 'number' ? bus : unnamed[transports.indexOf(bus)];
  const taken = new Map<string, ChipLayout>();
  const floats = ({ bus, address }: UnplacedChip): boolean => bus === undefined && address === undefined;
  const placed = new Map<UnplacedChip, ChipLayout>();

  for (const tile of unplaced.toSorted((a, b) => Number(floats(a)) - Number(floats(b)))) {
    const { addresses } = tile;
    const places = floats(tile)
      ? spare.flatMap((bus) => addresses.map((address) => ({ bus, address })))
      : [{ bus: numberOf(tile), address: tile.address ?? addresses[0] }];
    const { bus, address } = places.find((each) => !taken.has(`${each.bus}/${each.address}`)) ?? places[0];
    const holder = taken.get(`${bus}/${address}`);
    if (holder) {
      throw new InputError(
        `${tile.name} has the address ${hex(address)}, which ${pointAt(holder)} already has on the same bus. ` +
          'Give one of them another address or another bus.',
        { where: tile.where },
      );
    }
    const transport = typeof tile.bus === 'number' ? undefined : tile.bus;
    const clockLimit = transport === 'mcp2221' ? FASTEST_CLOCK : undefined;
    const layout = { ...tile, bus, transport, clockLimit, address, flags: flagsFor(tile, unplaced) };
    taken.set(`${bus}/${address}`, layout);
    placed.set(tile, layout);
  }
  return unplaced.flatMap((tile) => placed.get(tile) ?? []);
}
