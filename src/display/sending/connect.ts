import { HardwareError } from '../../base/errors.js';
import type { Adapter, Bus } from '../../bus/bus.js';
import { type CostModel, DEFAULT_COST } from '../../bus/cost.js';
import { MCP2221_COST, allowedClock } from '../../bus/mcp2221/timing.js';
import { mirrored } from '../../bus/mirrored.js';
import { type BusPlace, busNameOf, openBus } from '../../bus/transport.js';
import { emulatedBus } from '../../emulator/emulated-bus.js';
import type { EmulatedChip } from '../../emulator/emulated-chip.js';
import { refuseTooFast } from '../conflicts.js';
import type { DisplaySettings, Layout } from '../layout.js';
import { type ChipLayout, isChip } from '../tile-layout.js';

export interface Connection {
  readonly number: number;
  /** What messages call a bridge or a bus object. */
  readonly name?: string;
  /** The physical bus. It differs from `number` for a channel of a multiplexer. */
  readonly wire: number;
  readonly bus: Bus;
  readonly emulated: boolean;
  readonly cost: CostModel;
  /** Whether the clock of a real bus is a guess, because neither the system nor a setting gives it. */
  readonly isClockAssumed?: boolean;
}

const NOWHERE: Bus = { adapter: {}, write: () => undefined, read: () => 0, close: () => undefined };

/** What is set for this bus wins, then what is set for all, then what the adapter says. */
export function costOf(
  { bus: number, transport }: BusPlace,
  settings: DisplaySettings,
  adapter: Adapter = {},
): CostModel {
  const isBridge = transport === 'mcp2221';
  const usual = isBridge ? MCP2221_COST : DEFAULT_COST;
  const speed = knownSpeedOf(number, settings, adapter) ?? usual.speed;
  const own = settings.buses.find(({ bus }) => bus === number);
  return {
    speed: isBridge ? allowedClock(speed) : speed,
    gap: own?.gap ?? settings.busGap ?? adapter.gap ?? usual.gap,
    maxWrite: Math.min(own?.maxWrite ?? settings.maxWrite ?? Infinity, adapter.maxWrite ?? Infinity),
  };
}

function knownSpeedOf(
  number: number,
  { buses, busSpeed }: DisplaySettings,
  adapter: Adapter,
): number | undefined {
  return buses.find(({ bus }) => bus === number)?.speed ?? busSpeed ?? adapter.speed;
}

/** Opens one bus of a layout. Where its tiles are real and have emulators too, those mirror the hardware. */
export async function connect(
  number: number,
  { tiles, settings }: Layout,
  emulators: ReadonlyMap<ChipLayout, EmulatedChip>,
  now: () => number,
): Promise<Connection> {
  const onBus = tiles.filter(isChip).filter(({ bus }) => bus === number);
  const chips = new Map(
    [...emulators].filter(([{ bus }]) => bus === number).map(([tile, chip]) => [tile.address, chip]),
  );
  const stated = settings.buses.find(({ bus }) => bus === number)?.wire;
  const [place] = onBus;
  const cost = costOf(place, settings);
  const emulator = emulatedBus(chips, cost, settings.emulator.wireTime ? now : undefined);
  if (place.emulated)
    return {
      number,
      wire: stated ?? number,
      bus: chips.size > 0 ? emulator : NOWHERE,
      emulated: true,
      cost,
    };

  const real = await openBus(place, onBus, { speed: cost.speed, force: settings.force });
  try {
    for (const tile of onBus) refuseTooFast(tile, real.adapter.speed ?? 0);
  } catch (error) {
    await real.close();
    throw error;
  }
  const bus = chips.size > 0 ? mirrored(real, emulator) : real;
  return {
    number,
    name: place.transport && busNameOf(place),
    wire: stated ?? real.adapter.wire ?? number,
    bus,
    emulated: false,
    cost: costOf(place, settings, real.adapter),
    isClockAssumed:
      place.transport !== 'mcp2221' && knownSpeedOf(number, settings, real.adapter) === undefined,
  };
}

const SMALLER_WRITES = [128, 64, 32, 16, 8, 4, 2];

/**
 * The kernel refuses a write that is too long for an adapter, but does not tell the limit. After a refusal, this
 * returns the connection with a lower limit, if another try is worth it.
 */
export function withShorterWrites(connection: Connection, error: unknown): Connection | undefined {
  const maxWrite = SMALLER_WRITES.find((limit) => limit < connection.cost.maxWrite);
  if (!(error instanceof HardwareError) || error.code !== 'unsupported' || maxWrite === undefined)
    return undefined;
  return { ...connection, cost: { ...connection.cost, maxWrite } };
}
