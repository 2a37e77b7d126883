import { spellSpeed } from '../base/words.js';
import { type BusPlace, busNameOf } from './transport.js';

/**
 * I2C runs 1.6 times slower than set on an idle Raspberry Pi 3, and 2.5 times on a Pi 4. Timing noise is well below
 * this factor.
 */
const FAR_SLOWER = 1.3;

export function isFarSlower(measured: number, stated: number): boolean {
  return measured * FAR_SLOWER < stated;
}

/** The warning for a bus that is far slower than the system says. */
export function describeSlowClock(measured: number, stated: number): string {
  return (
    `runs at about ${spellSpeed(measured)}, though the system says ${spellSpeed(stated)}. ` +
    'A Raspberry Pi Zero, 3 or 4 slows I2C with its core clock when idle. In /boot/firmware/config.txt, set ' +
    'core_freq and core_freq_min both to 500 on a Pi 4, or to 400 on a Zero or a 3, and reboot.'
  );
}

/** The warning for a bus that is far slower than was assumed, where the system states no clock. */
export function describeWrongGuess(
  chip: BusPlace & { readonly flags: string },
  measured: number,
  assumed: number,
): string {
  // The command cannot reach a bus object.
  const setting = chip.transport ? 'busSpeed what tune()' : `--bus-speed what "ledloom tune ${chip.flags}"`;
  return (
    `${busNameOf(chip)} runs at about ${spellSpeed(measured)}, not the ${spellSpeed(assumed)} that writes are ` +
    `planned for. Raise its clock, or give ${setting} measures.`
  );
}
