import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, inject, it } from 'vitest';
import { until } from '../support/command.js';
import { CAPE, JETSON } from '../support/memories.js';
import { busWith } from '../support/real-bus.js';

const { ENODEV } = constants.errno;
const LONGER_THAN_A_RETRY = 700;
const BLANK = new Uint8Array(256).fill(0xff);

type Bus = ReturnType<typeof busWith>;

/** A write of one byte only sets a memory's pointer. */
const storedIn = (bus: Bus, from: number) =>
  bus.log.slice(from).filter(({ kind, bytes }) => kind === 'w' && bytes.length > 1);

/** Plays until the adapter is unplugged. */
async function inOutage(bus: Bus, ...args: string[]) {
  const player = bus.start('--effect', 'plasma', ...args);
  await player.says('/dev/i2c-');
  bus.fail(ENODEV);
  await player.says('has gone');
  return { player, from: bus.log.length };
}

describe.runIf(inject('hasStandIn'))('after an outage', () => {
  it.each([
    ['tm2673', 0x50, 'a blank EEPROM', BLANK],
    ['tm2673', 0x50, "a Jetson's EEPROM", JETSON],
    ['tm1931', 0x54, "a cape's EEPROM", CAPE],
  ])('in place of a %s at %i, %s gets nothing, even on exit', async (chip, address, _name, bytes) => {
    const bus = busWith({ chips: [address] });
    const { player, from } = await inOutage(bus, '--chip', chip);
    bus.plugRom(address, bytes);
    bus.mend();
    await until(() => expect(player.output.stderr).toMatch(/nothing was stored|is back/));
    expect((await player.stop()).stderr).not.toContain('is back');
    expect(storedIn(bus, from)).toEqual([]);
  });

  it("a monitor's bus that took the number is not even read, and the chip plays again on its own", async () => {
    const bus = busWith({ chips: [0x3c] });
    const { player, from } = await inOutage(bus, '--chip', 'tm2666');
    bus.rename('i915 gmbus dpb');
    // The stand-in changes its name in an instant, so a retry that has checked the old name has to fail first.
    await player.says('could damage');
    bus.mend();
    await setTimeout(LONGER_THAN_A_RETRY);
    expect(bus.log.slice(from)).toEqual([]);
    bus.rename('stand-in');
    await player.says('is back');
    expect((await player.stop()).stderr.trim().split('\n')).toHaveLength(3);
  });

  it('a device that is swapped on an adapter that stays gets nothing, until the chip is back', async () => {
    const bus = busWith();
    const player = bus.start('--effect', 'plasma');
    await player.says('/dev/i2c-');
    bus.unplug(0x50);
    await player.says('No answer');
    const from = bus.log.length;
    bus.plugRom(0x50, JETSON);
    await until(() => expect(player.output.stderr).toMatch(/Jetson|is back/));
    expect(storedIn(bus, from)).toEqual([]);
    bus.plug(0x50);
    await player.says('is back');
  });

  it('a device that is swapped under a still, with no transfer failing, gets no refresh', async () => {
    const bus = busWith();
    const player = bus.start('--effect', 'solid', '--refresh', '2s');
    await player.says('/dev/i2c-');
    const from = bus.log.length;
    bus.plugRom(0x50, JETSON);
    await until(() => expect(bus.log.length).toBeGreaterThan(from));
    await player.stop();
    expect(storedIn(bus, from)).toEqual([]);
  });

  it('a device that is swapped while a write hangs is found, though the write succeeds in the end', async () => {
    const bus = busWith();
    const player = bus.start('--effect', 'plasma');
    await player.says('/dev/i2c-');
    bus.fail(0, 2600);
    await player.says('has not returned');
    bus.plugRom(0x50, JETSON);
    bus.mend();
    await player.says('Jetson');
    const from = bus.log.length;
    await player.stop();
    expect(storedIn(bus, from)).toEqual([]);
  });

  it('--force still skips both checks', async () => {
    const bus = busWith();
    const { player } = await inOutage(bus, '--force');
    bus.rename('i915 gmbus dpb');
    bus.plugRom(0x50, BLANK);
    bus.mend();
    await player.says('is back');
  });
});
