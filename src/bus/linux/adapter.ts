import { readFile } from 'node:fs/promises';
import type { I2CFuncs } from 'i2c-bus';
import { HardwareError } from '../../base/errors.js';
import type { Adapter } from '../bus.js';
import { devicePath } from './diagnose.js';

/** Limits that an adapter reports only through its name. */
const QUIRKS: readonly (readonly [RegExp, Adapter])[] = [
  [/cp2112/i, { maxWrite: 61 }],
  [/mcp2221/i, { gap: 1000 }],
];

const SMBUS_BLOCK = 32;

async function readSysfs(bus: number, ...files: string[]): Promise<Buffer | undefined> {
  for (const file of files) {
    for (const folder of [`/sys/bus/i2c/devices/i2c-${bus}`, `/sys/class/i2c-dev/i2c-${bus}/device`]) {
      const content = await readFile(`${folder}/${file}`).catch(() => undefined);
      if (content) return content;
    }
  }
  return undefined;
}

export async function describeAdapter(bus: number, abilities: I2CFuncs): Promise<Adapter> {
  const name = (await readSysfs(bus, 'name'))?.toString().trim();
  // A multiplexer's channel has no clock of its own: it runs on its parent's.
  const clock = await readSysfs(bus, 'of_node/clock-frequency', '../of_node/clock-frequency');
  const speed = clock?.length === 4 ? clock.readUInt32BE() || undefined : undefined;
  const adapter = { name, speed, ...QUIRKS.find(([pattern]) => pattern.test(name ?? ''))?.[1] };
  if (abilities.i2c) return adapter;
  if (abilities.smbusWriteI2cBlock) return { ...adapter, smbusOnly: true, maxWrite: 1 + SMBUS_BLOCK };
  if (abilities.smbusWriteByte) return { ...adapter, smbusOnly: true, maxWrite: 2 };
  throw new HardwareError(
    'unsupported',
    `The adapter of ${devicePath(bus)} can make neither I2C nor SMBus writes. Use another bus.`,
  );
}
