import { fastestClockOf } from '../chips/catalogue.js';
import type { Layout } from '../display/layout.js';
import type { BusFigures } from '../display/measure-bus.js';
import type { TileOptions, WallOptions } from '../display/options.js';
import { type ChipLayout, isChip } from '../display/tile-layout.js';

/** A display with its buses, as they are or as they could be. The layout says which bus each chip is on. */
export interface Hardware {
  readonly display: WallOptions;
  readonly layout: Layout;
  readonly buses: readonly BusFigures[];
}

/** The options that emulate the hardware. */
export function optionsOf(hardware: Hardware): WallOptions {
  const { display, layout, buses } = hardware;
  return {
    ...display,
    tiles: display.tiles.map((options, index) => {
      const tile = layout.tiles[index];
      return isChip(tile) ? ({ ...options, bus: tile.bus, address: tile.address } as TileOptions) : options;
    }),
    buses: buses.map(({ bus, speed, gap, maxWrite, wire }) => ({
      bus,
      wire,
      // A measured clock may come out a little above what a chip is rated for.
      speed: Math.min(speed, fastestClockOf(layout.tiles.filter(isChip).filter((chip) => chip.bus === bus))),
      gap,
      maxWrite,
    })),
  };
}

/** Sets every bus to a clock, or to the fastest that the chips on its wire allow. */
export function withClock(hardware: Hardware, speed: number): Hardware {
  const buses = hardware.buses.map((figures) => ({
    ...figures,
    speed: Math.min(speed, fastestClockOf(chipsOn(hardware, wireOf(figures)))),
  }));
  return { ...hardware, buses };
}

/** Moves every other chip of a wire to a new one. `undefined` if the wire has only one chip, or is the one USB bridge. */
export function withSecondBus(hardware: Hardware, wire: number): Hardware | undefined {
  const { layout, buses } = hardware;
  const moved = chipsOn(hardware, wire).filter((_, index) => index % 2 === 1);
  if (moved.length === 0 || moved[0].transport === 'mcp2221') return undefined;
  const second = Math.max(...buses.flatMap((figures) => [figures.bus, wireOf(figures)])) + 1;
  // The chips that move keep their channels, since their addresses may be the same.
  const tiles = layout.tiles.map((tile) =>
    isChip(tile) && moved.includes(tile) ? { ...tile, bus: second + tile.bus } : tile,
  );
  const used = new Set(tiles.filter(isChip).map(({ bus }) => bus));
  const added = buses.map((figures) => ({ ...figures, bus: second + figures.bus, wire: second }));
  return {
    ...hardware,
    layout: { ...layout, tiles },
    buses: [...buses, ...added].filter(({ bus }) => used.has(bus)),
  };
}

function wireOf({ bus, wire = bus }: BusFigures): number {
  return wire;
}

function chipsOn({ layout, buses }: Hardware, wire: number): ChipLayout[] {
  const channels = buses.filter((figures) => wireOf(figures) === wire).map(({ bus }) => bus);
  return layout.tiles.filter(isChip).filter(({ bus }) => channels.includes(bus));
}
