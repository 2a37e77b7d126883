import type { SchedulerLike } from 'rxjs';
import { InputError } from '../base/errors.js';
import type { ChipName } from '../chips/catalogue.js';
import { PagedDriver } from '../chips/paged/driver.js';
import {
  type InterruptMask,
  type InterruptStatus,
  decodeInterruptStatus,
  encodeInterruptMask,
  interruptFields,
} from '../chips/paged/interrupts.js';
import { INTERRUPT_STATUS, OPEN_FLAGS, SHORT_FLAGS, SWITCH_BYTES } from '../chips/paged/registers.js';
import type { EmulatedChip } from '../emulator/emulated-chip.js';
import { checkFields } from '../options/fields.js';
import { type ChipAccess, readRegister } from './sending/chip-tile.js';
import type { ChipLayout } from './tile-layout.js';

/** An LED that the open/short test found bad. */
export interface BadLed {
  readonly fault: 'open' | 'short';
  /** Its index on the chip: row times columns plus column. */
  readonly led: number;
  /** Its pixel on the display. */
  readonly x: number;
  readonly y: number;
  /** Which LED of an RGB pixel it is. */
  readonly color?: 'red' | 'green' | 'blue';
}

/** One chip of a display. The three methods are for TM2673, TM2677 and their twins. */
export interface DisplayChip {
  readonly name: ChipName;
  readonly bus: number;
  readonly address: number;
  /** The chip's emulator, to look at or to give faults to; `undefined` for a real chip. */
  readonly emulator: EmulatedChip | undefined;
  /** Runs the open/short test, which lights the LEDs dimly for a moment, and restores the picture. */
  testLeds(): Promise<BadLed[]>;
  setInterruptMask(mask: InterruptMask): Promise<void>;
  /** Reads the status, which clears it. */
  readInterruptStatus(): Promise<InterruptStatus>;
}

/** Runs an action on the chip while no frame is on its way, and then brings the chip up to date. */
export type BetweenFrames = <T>(action: (access: ChipAccess) => Promise<T>) => Promise<T>;

/** Three scans take 10 ms; the rest allows for a slow chip and an early timer. */
const DETECTION_TIME = 13;
const COLORS = ['red', 'green', 'blue'] as const;

export function displayChip(
  layout: ChipLayout,
  emulator: EmulatedChip | undefined,
  betweenFrames: BetweenFrames,
  scheduler: SchedulerLike,
): DisplayChip {
  const { name, bus, address } = layout;
  const withDriver = <T>(action: (access: ChipAccess, driver: PagedDriver) => Promise<T>): Promise<T> =>
    betweenFrames(async (access) => {
      const { driver } = access.tile;
      if (driver instanceof PagedDriver) return action(access, driver);
      throw new InputError(`${name} has no open/short test and no interrupts. TM2673 and TM2677 have them.`);
    });
  return {
    name,
    bus,
    address,
    emulator,
    testLeds: () => withDriver((access, driver) => testLeds(access, driver, scheduler)),
    setInterruptMask: (mask) =>
      withDriver((_access, driver) => {
        driver.interruptMask = encodeInterruptMask(checkFields(interruptFields, mask, 'the interrupt mask'));
        return Promise.resolve();
      }),
    readInterruptStatus: () =>
      withDriver(async (access) => decodeInterruptStatus(await readRegister(access, INTERRUPT_STATUS))),
  };
}

async function testLeds(
  access: ChipAccess,
  driver: PagedDriver,
  scheduler: SchedulerLike,
): Promise<BadLed[]> {
  const { tile, exchange } = access;
  tile.loseState();
  await exchange(tile.jobFor(driver.startLedTest((led) => tile.layout.wiring[led] !== undefined)));
  await new Promise<void>((resolve) => scheduler.schedule(() => resolve(), DETECTION_TIME));
  const bad: BadLed[] = [];
  for (const [fault, first] of [
    ['open', OPEN_FLAGS],
    ['short', SHORT_FLAGS],
  ] as const) {
    const flags: number[] = [];
    while (flags.length < SWITCH_BYTES) flags.push(await readRegister(access, first + flags.length));
    tile.layout.wiring.forEach((place, led) => {
      const address = driver.setup.addresses[led];
      if (place && flags[address >> 3] & (1 << (address & 7))) {
        bad.push({ fault, led, x: place.x, y: place.y, color: COLORS[place.channel] });
      }
    });
  }
  return bad;
}
