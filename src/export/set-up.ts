import type { ChipTile } from '../display/sending/chip-tile.js';
import { GLOBAL_CURRENT } from '../chips/paged/registers.js';
import type { Wall } from '../display/wall.js';
import type { Write } from './step-writer.js';

/**
 * The writes that shut the chips down from any state. That is all the set-up that a clip needs, as its first frame
 * writes every register before it lights anything.
 */
export function setUpWrites(wall: Wall): Write[] {
  // Followers must be listening before the SYNC master starts its clock.
  const isMaster = ({ layout }: ChipTile): number => Number(layout.grid.sync === 'master');
  return (wall.tiles as readonly ChipTile[])
    .toSorted((a, b) => isMaster(a) - isMaster(b))
    .flatMap(({ layout: { address, grid }, link }) => {
      const { writes } = grid.createDriver(link).shutDown();
      // A breath starts before its current is written, and must not have one that another program has left.
      const lowestCurrent = grid.breathStep ? [Uint8Array.of(GLOBAL_CURRENT, 0)] : [];
      return [...writes, ...lowestCurrent].map((bytes) => ({ address, bytes }));
    });
}
