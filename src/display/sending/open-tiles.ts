import { monotonicScheduler } from '../../base/monotonic-scheduler.js';
import { all, settlesWithin } from '../../base/pending.js';
import { stuckBuses } from '../../base/stuck-buses.js';
import type { EmulatedChip } from '../../emulator/emulated-chip.js';
import { withTimedWrites } from '../../emulator/timed-writes.js';
import type { Layout } from '../layout.js';
import type { Shading } from '../shading/levels.js';
import { type ChipLayout, type TileLayout, isChip, sharesOf } from '../tile-layout.js';
import { type ChipAccess, ChipTile } from './chip-tile.js';
import { type Connection, connect, withShorterWrites } from './connect.js';
import { DeviceGuard } from './device-guard.js';
import type { Dispatcher } from './dispatcher.js';
import { OutputTile } from './output-tile.js';
import { retryStart } from './retry-start.js';
import { lacksTellTale } from './tell-tale.js';
import type { Tile } from './tile.js';

/** A display's tiles, dark and running. */
export interface OpenTiles {
  /** In the order of the layout. */
  readonly tiles: readonly Tile[];
  readonly connections: ReadonlyMap<number, Connection>;
}

/** Opens the buses and starts every chip. One that does not answer is an error, and leaves nothing open. */
export async function openTiles(
  layout: Layout,
  emulators: ReadonlyMap<ChipLayout, EmulatedChip>,
  { samplers }: Shading,
  dispatcher: Dispatcher,
): Promise<OpenTiles> {
  const { fullFrames, refresh, force, scheduler = monotonicScheduler } = layout.settings;
  const chips = layout.tiles.filter(isChip);
  const connections = new Map<number, Connection>();
  const started = new Map<TileLayout, Tile>();
  const guarded = chips.filter(({ emulated }) => !emulated && !force);
  const guards = new Map(guarded.map((chip) => [chip, new DeviceGuard(chip, dispatcher.now)]));

  const accessTo = (chip: ChipLayout, connection: Connection, lacksTellTale?: boolean): ChipAccess => {
    const link = {
      cost: connection.cost,
      shares: sharesOf(chip),
      fullFrames,
      refreshes: refresh > 0,
      lacksTellTale,
    };
    return {
      tile: new ChipTile(chip, connection, link, refresh, guards.get(chip)),
      exchange: (job) => dispatcher.exchange(job),
    };
  };
  const start = async (chip: ChipLayout, connection: Connection): Promise<ChipTile> => {
    const isBlind = !chip.emulated && refresh > 0 && (await lacksTellTale(accessTo(chip, connection)));
    const { tile } = accessTo(chip, connection, isBlind);
    const currentStep = samplers[layout.tiles.indexOf(chip)].dimming.step;
    connections.set(chip.bus, connection);
    try {
      await dispatcher.exchange(tile.planStart(currentStep, dispatcher.now(), started.size / chips.length));
      return tile;
    } catch (error) {
      const shorter = withShorterWrites(connection, error);
      if (shorter) return start(chip, shorter);
      throw error;
    }
  };

  try {
    for (const bus of new Set(chips.map((chip) => chip.bus)))
      connections.set(bus, await connect(bus, layout, emulators, dispatcher.now));
    for (const [bus, connection] of connections)
      if (connection.emulated)
        connections.set(bus, { ...connection, bus: withTimedWrites(connection.bus, scheduler) });
    // Every device is checked before any is written to.
    for (const chip of guarded) {
      const { tile, exchange } = accessTo(chip, connections.get(chip.bus) as Connection);
      if (guards.get(chip)?.isDue) await retryStart(() => exchange(tile.planDeviceCheck()), false);
    }
    // Followers must be listening before the SYNC master starts its clock.
    const isMaster = ({ grid }: ChipLayout): number => Number(grid.sync === 'master');
    for (const chip of chips.toSorted((a, b) => isMaster(a) - isMaster(b))) {
      const startChip = (): Promise<ChipTile> => start(chip, connections.get(chip.bus) as Connection);
      started.set(chip, await retryStart(startChip, chip.emulated));
    }
    for (const tile of layout.tiles) {
      if (isChip(tile)) continue;
      if (!tile.emulated) await tile.output.open?.();
      started.set(tile, new OutputTile(tile));
    }
  } catch (error) {
    await closeTiles({ tiles: [...started.values()], connections });
    throw error;
  }
  const tiles = layout.tiles.map((tile) => started.get(tile) as Tile);
  for (const tile of tiles) dispatcher.add(tile);
  // A user's scheduler may be virtual, and measured bus times would then mean nothing.
  for (const { wire, bus } of layout.settings.scheduler ? [] : connections.values())
    if (bus.gauge) dispatcher.addGauge(wire, bus.gauge);
  return { tiles, connections };
}

/** A bus that is stuck in a write cannot be closed; this many ms are enough for any other. */
const CLOSING_TIME = 500;

export async function closeTiles({ tiles, connections }: OpenTiles): Promise<void> {
  const buses = all([...connections.values()].map(({ bus }) => bus.close()));
  if (buses instanceof Promise && !(await settlesWithin(buses, CLOSING_TIME))) stuckBuses.publish(undefined);
  await Promise.all(
    tiles.map(({ layout }) => (isChip(layout) || layout.emulated ? undefined : layout.output.close?.())),
  );
}
