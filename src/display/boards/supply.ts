import { sum } from '../../base/numbers.js';
import { listOf } from '../../base/words.js';
import type { Layout } from '../layout.js';
import { type TileLayout, isChip, sharesOf } from '../tile-layout.js';
import { BOARDS } from './catalogue.js';

/** The mA that a Raspberry Pi's pins have to spare, as a rule of thumb: 5 V is with the official power supply. */
const SPARE_MILLIAMPS = { '3.3 V': 500, '5 V': 1500 };

/** The pin of a Raspberry Pi that a real board usually draws from. */
export function usualSupplyOf(
  tile: TileLayout,
): { board: string; pin: string; milliamps: number } | undefined {
  const board = isChip(tile) && !tile.emulated && BOARDS.find(({ name }) => name === tile.board);
  return board
    ? { board: board.name, pin: board.supply, milliamps: SPARE_MILLIAMPS[board.supply] }
    : undefined;
}

/** The mean current of each LED at full duty and full brightness. */
export function milliampsOfLeds(tile: TileLayout): number[] {
  const { currents, currentStep, scanDuty, balancesWhite } = tile.grid;
  const full = (currents[currentStep] * scanDuty * 255) / 256;
  // A driver that balances white itself does so through each LED's current.
  return sharesOf(tile).map((share) => (share === undefined ? 0 : balancesWhite ? full * share : full));
}

/** For a display whose real boards can draw more than their usual supply gives, and so get a power limit. */
export function describeUsualLimit({ tiles }: Layout): string {
  const boards = tiles.filter((tile) => usualSupplyOf(tile));
  const supplies = boards.flatMap((tile) => usualSupplyOf(tile) ?? []);
  const named = (names: readonly string[]): string => listOf([...new Set(names)], 'and');
  const drawn = Math.round(sum(boards.flatMap(milliampsOfLeds)));
  return (
    `Bright pictures are dimmed to suit the usual supply of ${named(supplies.map(({ board }) => board))}: ` +
    `${named(supplies.map(({ pin, milliamps }) => `${milliamps} mA from a Raspberry Pi's ${pin} pin`))}. ` +
    `All LEDs together would draw about ${drawn} mA. With a supply of your own, set powerLimit to what it gives.`
  );
}
