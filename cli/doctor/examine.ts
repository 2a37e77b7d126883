import { HardwareError, InputError } from '../../src/base/errors.js';
import { count, hex } from '../../src/base/words.js';
import type { Adapter } from '../../src/bus/bus.js';
import { spellSpeed } from '../../src/bus/cost.js';
import { devicePath } from '../../src/bus/linux/diagnose.js';
import { inspectLinuxBus, openLinuxBus } from '../../src/bus/linux/linux-bus.js';
import { modelOf } from '../../src/chips/catalogue.js';
import type { BadLed } from '../../src/display/display-chip.js';
import { type Layout, type TileLayout, refuseTooFast } from '../../src/display/layout.js';
import type { Wall } from '../../src/display/wall.js';

export interface Check {
  readonly subject: string;
  readonly status: 'ok' | 'note' | 'fault';
  readonly message: string;
  readonly code?: string;
}

function subjectOf({ name, address, bus }: Pick<TileLayout, 'name' | 'address' | 'bus'>): string {
  return `${name} at ${hex(address)} on bus ${bus}`;
}

/** Runs a step, and turns a fault into a check instead of ending the examination. */
export async function orFault<T>(
  checks: Check[],
  subject: string,
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof HardwareError || error instanceof InputError)) throw error;
    checks.push({
      subject,
      status: 'fault',
      message: error.message,
      code: error instanceof HardwareError ? error.code : 'too-fast',
    });
    return undefined;
  }
}

/** Checks each bus and greets each configured chip, and no other address. Returns the tiles that answered. */
export async function examineWiring({ tiles }: Layout, checks: Check[]): Promise<TileLayout[]> {
  const answering = tiles.filter(({ emulated }) => emulated);
  if (answering.length > 0) {
    checks.push({
      subject: 'emulator',
      status: 'note',
      message: `${count(answering.length, 'chip')} emulated. To check hardware, give a bus and leave out --emulate.`,
    });
  }
  for (const bus of new Set(tiles.filter(({ emulated }) => !emulated).map((tile) => tile.bus))) {
    const adapter = await orFault(checks, devicePath(bus), () => inspectLinuxBus(bus));
    if (!adapter) continue;
    const onBus = tiles.filter((tile) => tile.bus === bus);
    checks.push(
      ...describeAdapter(bus, adapter, Math.min(...onBus.map(({ name }) => modelOf(name).fastestClock))),
    );
    for (const tile of onBus) {
      await orFault(checks, subjectOf(tile), async () => {
        refuseTooFast(tile, adapter.speed ?? 0);
        await greet(tile);
        checks.push({ subject: subjectOf(tile), status: 'ok', message: 'It answers.' });
        answering.push(tile);
      });
    }
  }
  return tiles.filter((tile) => answering.includes(tile));
}

async function greet(tile: TileLayout): Promise<void> {
  const bus = await openLinuxBus(tile.bus, [tile]);
  try {
    await bus.write(tile, [Uint8Array.from(modelOf(tile.name).greeting)]);
  } finally {
    await bus.close();
  }
}

function describeAdapter(
  bus: number,
  { name, speed, smbusOnly, maxWrite }: Adapter,
  fastest: number,
): Check[] {
  const subject = devicePath(bus);
  const abilities = `${smbusOnly ? 'SMBus writes only' : 'plain I2C'}${maxWrite ? `, ${maxWrite} bytes at most` : ''}`;
  let clock: Omit<Check, 'subject'> = {
    status: 'note',
    message: 'The system does not tell its clock. "ledloom tune" measures it.',
  };
  if (speed !== undefined && speed < Math.min(fastest, 400_000)) {
    const fix = 'On a Raspberry Pi, add "dtparam=i2c_arm_baudrate=400000" to /boot/firmware/config.txt.';
    clock = {
      status: 'note',
      message: `The clock is ${spellSpeed(speed)}, and its chips take ${spellSpeed(fastest)}. ${fix}`,
    };
  } else if (speed !== undefined) clock = { status: 'ok', message: `The clock is ${spellSpeed(speed)}.` };
  return [
    { subject, status: 'ok', message: 'It exists, and you may use it.' },
    { subject, status: 'ok', message: `Adapter: ${name ?? 'unnamed'}; ${abilities}.` },
    { subject, ...clock },
  ];
}

export async function examineLeds(wall: Wall, checks: Check[]): Promise<BadLed[]> {
  const bad: BadLed[] = [];
  for (const [index, chip] of wall.chips.entries()) {
    const subject = subjectOf(chip);
    if (wall.layout.tiles[index].chip.breathStep === undefined) {
      checks.push({ subject, status: 'note', message: 'It has no open/short test. Use --pattern and look.' });
      continue;
    }
    const found = await orFault(checks, subject, () => chip.testLeds());
    if (!found) continue;
    bad.push(...found);
    const open = found.filter(({ fault }) => fault === 'open').length;
    const message = `${count(open, 'LED')} open, ${found.length - open} shorted.`;
    checks.push(
      found.length === 0
        ? { subject, status: 'ok', message }
        : { subject, status: 'fault', message, code: 'bad-leds' },
    );
  }
  return bad;
}
