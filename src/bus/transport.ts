import type { BusObject } from './bus-object.js';
import type { Bus, Target } from './bus.js';
import { devicePath } from './linux/diagnose.js';
import { openLinuxBus } from './linux/linux-bus.js';
import { Mcp2221 } from './mcp2221/mcp2221.js';
import { wrapBus } from './wrap-bus.js';

/** How a bus is reached, if it is not a /dev/i2c-N. */
export type Transport = 'mcp2221' | BusObject;

/** Every bus has a number. For a bus with a transport, the number is only a label within its display. */
export interface BusPlace {
  readonly bus: number;
  readonly transport?: Transport;
}

/** What messages call a bus. */
export function busNameOf({ bus, transport }: BusPlace): string {
  if (transport === undefined) return devicePath(bus);
  return transport === 'mcp2221' ? 'the MCP2221' : `your bus ${bus}`;
}

/** Opens a real bus for some chips. `speed` is the clock that writes are planned for, which only a bridge can set. */
export async function openBus(
  place: BusPlace,
  targets: readonly Target[],
  { speed, force }: { readonly speed: number; readonly force: boolean },
): Promise<Bus> {
  const { bus, transport } = place;
  if (transport === undefined) return openLinuxBus(bus, targets, force);
  const name = busNameOf(place);
  if (transport !== 'mcp2221') return wrapBus(transport, { name, speed });
  const bridge = await Mcp2221.open(speed);
  return wrapBus(bridge, { name, speed, close: () => bridge.close() });
}
