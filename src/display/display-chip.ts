import type { SchedulerLike } from 'rxjs';
import { InputError } from '../base/errors.js';
import type { ChipName } from '../chips/catalogue.js';
import type { ChipPort, LedFault } from '../chips/chip.js';
import type { InterruptMask, InterruptStatus } from '../chips/paged/interrupts.js';
import type { EmulatedChip } from '../emulator/emulated-chip.js';
import { type ChipAccess, readRegister } from './sending/chip-tile.js';
import type { ChipLayout } from './tile-layout.js';
import { CHANNEL_NAMES } from './channels.js';

/** An LED that the open/short test found bad. */
export interface BadLed extends LedFault {
  /** Its pixel on the display. */
  readonly x: number;
  readonly y: number;
  /** Which LED of an RGB pixel it is. */
  readonly color?: 'red' | 'green' | 'blue';
}

/** One chip of a display. The three methods are for TM2673, TM2677 and their twins; an IS31FL3741 has the first. */
export interface DisplayChip {
  readonly name: ChipName;
  /** The board that it was named by, if any. */
  readonly board?: string;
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

export function displayChip(
  layout: ChipLayout,
  emulator: EmulatedChip | undefined,
  betweenFrames: BetweenFrames,
  scheduler: SchedulerLike,
): DisplayChip {
  const { name, board, bus, address, wiring } = layout;
  const portOf = (access: ChipAccess): ChipPort => ({
    send: (plan) => access.exchange(access.tile.jobFor(plan)),
    read: (register) => readRegister(access, register),
    wait: (milliseconds) => new Promise((resolve) => scheduler.schedule(() => resolve(), milliseconds)),
  });
  const lack = (feature: string): never => {
    throw new InputError(`${name} has no ${feature}. TM2673 and TM2677 do.`);
  };
  const placed = ({ fault, led }: LedFault): BadLed[] => {
    const place = wiring[led];
    return place ? [{ fault, led, x: place.x, y: place.y, color: CHANNEL_NAMES[place.channel] }] : [];
  };
  return {
    name,
    board,
    bus,
    address,
    emulator,
    testLeds: () =>
      betweenFrames(async (access) => {
        const { tile } = access;
        if (!tile.driver.testLeds) return lack('open/short test');
        tile.loseState();
        return (await tile.driver.testLeds(portOf(access))).flatMap(placed);
      }),
    setInterruptMask: (mask) =>
      betweenFrames(async ({ tile: { driver } }) =>
        Promise.resolve(driver.setInterruptMask ? driver.setInterruptMask(mask) : lack('interrupts')),
      ),
    readInterruptStatus: () =>
      betweenFrames(
        async (access) => access.tile.driver.readInterruptStatus?.(portOf(access)) ?? lack('interrupts'),
      ),
  };
}
