import { spellSpeed } from '../base/words.js';
import { fastestClockOf } from '../chips/catalogue.js';
import type { Layout } from '../display/layout.js';
import { type BusFigures, missedClockOf } from '../display/measure-bus.js';
import type { TileOptions, WallOptions } from '../display/options.js';
import { type ChipLayout, isChip } from '../display/tile-layout.js';

const CLOCKS = [400_000, 1_000_000];

/** The display's options with the given bus timings, and with each chip on the bus that `busOf` returns. */
export function wiredAs(
  display: WallOptions,
  { tiles }: Layout,
  buses: readonly BusFigures[],
  busOf = ({ bus }: ChipLayout): number => bus,
): WallOptions {
  return {
    ...display,
    tiles: display.tiles.map((options, index) => {
      const tile = tiles[index];
      return isChip(tile)
        ? ({ ...options, bus: busOf(tile), address: tile.address } as TileOptions)
        : options;
    }),
    buses: buses.map(({ bus, speed, gap, maxWrite, wire }) => ({
      bus,
      wire,
      // A measured clock may come out a little above what a chip is rated for.
      speed: Math.min(speed, fastestClockOf(tiles.filter(isChip).filter((chip) => busOf(chip) === bus))),
      gap,
      maxWrite,
    })),
  };
}

/** Changes to the hardware that would relieve the busiest bus, each with its description. */
export function* rewirings(
  display: WallOptions,
  layout: Layout,
  buses: readonly BusFigures[],
  busiest: number | undefined,
): Iterable<[string, WallOptions]> {
  const sharing = buses.filter(({ bus, wire = bus }) => wire === busiest);
  const figures = sharing.at(0);
  if (!figures) return;
  const onBusiest = layout.tiles.filter(isChip).filter((chip) => sharing.some(({ bus }) => bus === chip.bus));
  const fastest = fastestClockOf(onBusiest);
  const missed = missedClockOf(figures);
  if (missed !== undefined) {
    const steady = buses.map((bus) => ({ ...bus, speed: missedClockOf(bus) ?? bus.speed }));
    yield [`core_freq_min, for the ${spellSpeed(missed)} that is set`, wiredAs(display, layout, steady)];
  }
  const present = Math.max(figures.speed, figures.systemSpeed ?? 0);
  for (const speed of CLOCKS.filter((clock) => clock > 1.1 * present && clock <= fastest)) {
    const faster = buses.map((bus) => ({ ...bus, speed: Math.max(speed, bus.speed) }));
    const change = `${missed === undefined ? '' : 'that, and '}a clock of ${spellSpeed(speed)}`;
    yield [change, wiredAs(display, layout, faster)];
  }
  if (onBusiest.length < 2) return;
  const second = Math.max(...buses.flatMap(({ bus, wire = bus }) => [bus, wire])) + 1;
  const moved = onBusiest.filter((_, index) => index % 2 === 1);
  // The chips that move keep their channels, since their addresses may be the same.
  const split = (chip: ChipLayout): number => (moved.includes(chip) ? second + chip.bus : chip.bus);
  const used = new Set(layout.tiles.filter(isChip).map(split));
  const added = sharing.map((each) => ({ ...each, bus: second + each.bus, wire: second }));
  yield [
    `a second bus for half of bus ${busiest}'s chips`,
    wiredAs(
      display,
      layout,
      [...buses, ...added].filter(({ bus }) => used.has(bus)),
      split,
    ),
  ];
}
