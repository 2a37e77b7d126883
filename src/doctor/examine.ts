import { HardwareError, InputError } from '../base/errors.js';
import { type Pending, settlesWithin } from '../base/pending.js';
import { count, spellSpeed } from '../base/words.js';
import type { Adapter } from '../bus/bus.js';
import { devicePath } from '../bus/linux/diagnose.js';
import { inspectLinuxBus } from '../bus/linux/linux-bus.js';
import { describeSlowClock } from '../bus/slow-clock.js';
import { busNameOf, openBus } from '../bus/transport.js';
import { fastestClockOf, modelOf } from '../chips/catalogue.js';
import { refuseTooFast } from '../display/conflicts.js';
import type { BadLed } from '../display/display-chip.js';
import type { DisplaySettings, Layout } from '../display/layout.js';
import { measureBus, missedClockOf } from '../display/measure-bus.js';
import { ChipTile } from '../display/sending/chip-tile.js';
import { costOf } from '../display/sending/connect.js';
import { DeviceGuard } from '../display/sending/device-guard.js';
import { type ChipLayout, type OutputLayout, describeChip, isChip } from '../display/tile-layout.js';
import type { Wall } from '../display/wall.js';

/** One finding of `doctor`. */
export interface Check {
  readonly subject: string;
  readonly status: 'ok' | 'note' | 'fault';
  readonly message: string;
  /** For a fault: a `HardwareError`'s code, `too-fast` or `bad-leds`. */
  readonly code?: string;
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

/**
 * Checks each bus, and sends a harmless write to each configured chip and to no other address. Returns the chips that
 * answered.
 */
export async function examineWiring(
  tiles: readonly ChipLayout[],
  settings: DisplaySettings,
  checks: Check[],
): Promise<ChipLayout[]> {
  const answering = tiles.filter(({ emulated }) => emulated);
  if (answering.length > 0) {
    checks.push({
      subject: 'emulator',
      status: 'note',
      message: `${count(answering.length, 'chip')} emulated. To check hardware, give a bus and leave out --emulate.`,
    });
  }
  for (const bus of new Set(tiles.filter(({ emulated }) => !emulated).map((tile) => tile.bus))) {
    const onBus = tiles.filter((tile) => tile.bus === bus);
    const adapter = await orFault(checks, busNameOf(onBus[0]), () => examineBus(onBus, settings, checks));
    if (!adapter) continue;
    for (const tile of onBus) {
      await orFault(checks, describeChip(tile), async () => {
        refuseTooFast(tile, adapter.speed ?? 0);
        await probeChip(tile, settings);
        checks.push({ subject: describeChip(tile), status: 'ok', message: 'It answers.' });
        answering.push(tile);
      });
    }
  }
  return tiles.filter((tile) => answering.includes(tile));
}

async function examineBus(
  chips: readonly ChipLayout[],
  settings: DisplaySettings,
  checks: Check[],
): Promise<Adapter> {
  const [place] = chips;
  const subject = busNameOf(place);
  if (place.transport === undefined) {
    const adapter = await inspectLinuxBus(place.bus);
    checks.push(...describeAdapter(place.bus, adapter, chips));
    return adapter;
  }
  if (place.transport === 'mcp2221') {
    const { speed } = costOf(place, settings);
    const bridge = await openBus(place, chips, { speed, force: settings.force });
    await bridge.close();
    checks.push({
      subject,
      status: 'ok',
      message: `It responds, and its clock is set to ${spellSpeed(speed)}.`,
    });
  } else checks.push({ subject, status: 'note', message: 'It does not tell its clock. tune() measures it.' });
  return {};
}

/** In ms. A bus of the user's own may have no timeout. */
const LONGEST_TRANSFER = 5000;

async function probeChip(tile: ChipLayout, settings: DisplaySettings): Promise<void> {
  const { force } = settings;
  const bus = await openBus(tile, [tile], { speed: costOf(tile, settings).speed, force });
  const inTime = async <T>(transfer: Pending<T>): Promise<T> => {
    if (await settlesWithin(Promise.resolve(transfer), LONGEST_TRANSFER)) return transfer;
    throw new HardwareError(
      'stuck',
      'A transfer has not returned. Check whether a device holds SCL or SDA low.',
    );
  };
  try {
    const write = (bytes: Uint8Array): Promise<void> => inTime(bus.write(tile, [bytes]));
    const read = (register: number): Promise<number> => inTime(bus.read(tile, register));
    if (!force) await new DeviceGuard(tile, () => 0).check({ read, write });
    await write(Uint8Array.from(modelOf(tile.name).greeting));
  } finally {
    await bus.close();
  }
}

function describeAdapter(
  bus: number,
  { name, speed, smbusOnly, maxWrite }: Adapter,
  chips: readonly ChipLayout[],
): Check[] {
  const fastest = fastestClockOf(chips);
  const subject = devicePath(bus);
  const abilities = `${smbusOnly ? 'SMBus writes only' : 'plain I2C'}${maxWrite ? `, ${maxWrite} bytes at most` : ''}`;
  let clock: Omit<Check, 'subject'> = {
    status: 'note',
    message: `The system does not tell its clock. "ledloom tune ${chips[0].flags}" measures it.`,
  };
  if (speed !== undefined && speed < Math.min(fastest, 400_000)) {
    const fix = 'On a Raspberry Pi, add "dtparam=i2c_arm_baudrate=400000" to /boot/firmware/config.txt.';
    clock = {
      status: 'note',
      message: `The clock is set to ${spellSpeed(speed)}, and its chips take ${spellSpeed(fastest)}. ${fix}`,
    };
  } else if (speed !== undefined)
    clock = { status: 'ok', message: `The clock is set to ${spellSpeed(speed)}.` };
  return [
    { subject, status: 'ok', message: 'It exists, and you may use it.' },
    { subject, status: 'ok', message: `Adapter: ${name ?? 'unnamed'}; ${abilities}.` },
    { subject, ...clock },
  ];
}

/** Measures each bus whose clock the system states, with writes that light nothing. */
export async function examineClocks(wall: Wall, checks: Check[]): Promise<void> {
  for (const bus of wall.buses.filter((each) => wall.systemSpeedOf(each.bus) !== undefined)) {
    const subject = devicePath(bus.bus);
    const figures = await orFault(checks, subject, () => measureBus(wall, bus));
    if (!figures) continue;
    const missed = missedClockOf(figures);
    checks.push(
      missed === undefined
        ? { subject, status: 'ok', message: 'The wire keeps up with the clock that is set.' }
        : { subject, status: 'note', message: `It ${describeSlowClock(figures.speed, missed)}` },
    );
  }
}

export async function examineLeds(wall: Wall, checks: Check[]): Promise<BadLed[]> {
  const bad: BadLed[] = [];
  const tiles = wall.tiles.filter((tile) => tile instanceof ChipTile);
  for (const [index, chip] of wall.chips.entries()) {
    const subject = describeChip(tiles[index].layout);
    if (!tiles[index].driver.testLeds) {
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

export function examineOutputs({ tiles }: Layout): Promise<Check[]> {
  const checkOf = async ({ name: subject, output, emulated, board }: OutputLayout): Promise<Check> => {
    if (emulated) return { subject, status: 'note', message: 'It is emulated, and is sent nothing.' };
    if (board !== undefined)
      return {
        subject,
        status: 'ok',
        message: 'Its framebuffer is there, and you may use it. To check its LEDs, use --pattern.',
      };
    const trouble = await output.examine?.();
    return trouble === undefined
      ? {
          subject,
          status: 'ok',
          message: 'Its address is known, and it refuses nothing. To see that pixels arrive, use --pattern.',
        }
      : {
          subject,
          status: 'fault',
          message: trouble[0].toUpperCase() + trouble.slice(1),
          code: 'output-failed',
        };
  };
  return Promise.all(
    tiles.flatMap((tile) =>
      !isChip(tile) && (tile.board !== undefined || 'examine' in tile.output) ? checkOf(tile) : [],
    ),
  );
}
