import { readFile } from 'node:fs/promises';
import type { I2CFuncs } from 'i2c-bus';
import { HardwareError } from '../../base/errors.js';
import { type Adapter, IF_SURE } from '../bus.js';
import { devicePath } from './diagnose.js';

/** Limits that an adapter reports only through its name. */
const QUIRKS: readonly (readonly [RegExp, Adapter])[] = [
  [/cp2112/i, { maxWrite: 61, timesOutOnNoAnswer: true }],
  // Its kernel driver rests for a millisecond after each write.
  [/mcp2221/i, { maxWrite: 60, gap: 1000 }],
];

/** The names that the kernel gives to buses of monitors and of memory modules, whose EEPROMs are at 0x50. */
const FOREIGN_BUSES = [
  ['a display', /hdmi|ddc|gmbus|(^|[ _-])aux($|[ _-])/i],
  ['a display', /^(DPMST|AMDGPU|Radeon|NVIDIA|nvkm-|gma500|intel drm|(card\d+-)?e?DP-\d)/i],
  // The HDMI ports of a Raspberry Pi up to 3, of a 4, and of a 5.
  ['a display', /i2c@7e805000|^(fef0[49]500|107d5082[08]0)\.i2c|^Broadcom STB/],
  ['memory modules', /^(SMBus2? |SiS96x SMBus|iMC )/],
] as const;

const MULTIPLEXED = /^i2c-(\d+)-mux /;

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

/** The number and the name of the physical bus. For a multiplexer's channel, that is the topmost parent bus. */
async function rootOf(bus: number): Promise<{ wire: number; name: string | undefined }> {
  const name = (await readSysfs(bus, 'name'))?.toString().trim();
  const parent = MULTIPLEXED.exec(name ?? '')?.[1];
  return parent === undefined ? { wire: bus, name } : rootOf(Number(parent));
}

export function refuseForeignBus(bus: number, { name = '' }: Adapter): void {
  const owner = FOREIGN_BUSES.find(([, pattern]) => pattern.test(name))?.[0];
  if (owner === undefined) return;
  throw new HardwareError(
    'wrong-device',
    `${devicePath(bus)} ("${name}") is the bus of ${owner}, which writes could damage. Nothing was sent. ` +
      `Pick the bus of your LEDs from "i2cdetect -l". ${IF_SURE}`,
  );
}

export async function describeAdapter(bus: number, abilities: I2CFuncs): Promise<Adapter> {
  const { wire, name } = await rootOf(bus);
  const clock = await readSysfs(wire, 'of_node/clock-frequency', '../of_node/clock-frequency');
  const speed = clock?.length === 4 ? clock.readUInt32BE() || undefined : undefined;
  const adapter = { name, wire, speed, ...QUIRKS.find(([pattern]) => pattern.test(name ?? ''))?.[1] };
  if (abilities.i2c) return adapter;
  if (abilities.smbusWriteI2cBlock) return { ...adapter, smbusOnly: true, maxWrite: 1 + SMBUS_BLOCK };
  if (abilities.smbusWriteByte) return { ...adapter, smbusOnly: true, maxWrite: 2 };
  throw new HardwareError(
    'unsupported',
    `The adapter of ${devicePath(bus)} can make neither I2C nor SMBus writes. Use another bus.`,
  );
}
