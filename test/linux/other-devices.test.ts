import { describe, expect, inject, it } from 'vitest';
import { refuseForeignBus } from '../../src/bus/linux/adapter.js';
import { ledloom } from '../support/command.js';
import { CAPE, JETSON } from '../support/memories.js';
import { busWith } from '../support/real-bus.js';

const SOLID = ['--effect', 'solid', '--duration', '0'];
const COMMANDS = [['play', ...SOLID], ['doctor'], ['tune', ...SOLID], ['preview', '--port', '0']];

it.each([
  'i915 gmbus dpb',
  'AUX B/DDI B/PHY B',
  'AMDGPU DM i2c hw bus 0',
  'NVIDIA i2c adapter 1 at 1:00.0',
  'DesignWare HDMI',
  'bcm2835 (i2c@7e805000)',
  'fef04500.i2c',
  '107d508280.i2c',
  'SMBus I801 adapter at efa0',
  'SMBus PIIX4 adapter port 0 at 0b00',
])('the bus "%s" is refused', (name) => {
  expect(() => refuseForeignBus(2, { name })).toThrow('could damage');
});

it.each([
  'bcm2835 (i2c@7e804000)',
  'Synopsys DesignWare I2C adapter',
  'CP2112 SMBus Bridge on hidraw0',
  'i2c-gpio0',
  'rk3x-i2c',
  '7000c400.i2c',
])('the bus "%s" is not', (name) => {
  expect(() => refuseForeignBus(1, { name })).not.toThrow();
});

describe.runIf(inject('hasStandIn'))('nothing is stored', () => {
  const run = (bus, command: string[]) =>
    ledloom([...command, '--bus', String(bus.number)], { env: bus.env });
  const refusal = ({ code, stdout, stderr }) => [code, /--force/.test(stdout + stderr)];

  it.each(COMMANDS)('by %s in a blank EEPROM', async (...command) => {
    const bus = busWith();
    bus.plugRom(0x50, new Uint8Array(256).fill(0xff));
    expect(refusal(await run(bus, command))).toEqual([1, true]);
    expect(bus.written()).toEqual([]);
  });

  it.each(COMMANDS)("by %s in a Jetson's EEPROM, of which 11h is not read", async (...command) => {
    const bus = busWith();
    bus.plugRom(0x50, JETSON);
    expect(refusal(await run(bus, command))).toEqual([1, true]);
    expect(bus.log.filter(({ kind, bytes }) => kind !== 'r' || bytes[0] === 0x11)).toEqual([]);
  });

  it("in a cape's EEPROM at the address of a PiGlow", async () => {
    const bus = busWith({ chips: [] });
    bus.plugRom(0x54, CAPE);
    expect(refusal(await run(bus, ['doctor', '--board', 'piglow']))).toEqual([1, true]);
    expect(bus.written()).toEqual([]);
  });

  it.each(COMMANDS)("by %s on a monitor's bus, which is not even read", async (...command) => {
    const bus = busWith({ name: 'i915 gmbus dpb' });
    expect(refusal(await run(bus, command))).toEqual([1, true]);
    expect(bus.log).toEqual([]);
  });

  it.each([
    ['unused status bits set', { 0xf1: 0x80 }],
    ['an EDID padded with zeros', { ...[0, 255, 255, 255, 255, 255, 255, 0], 0x12: 1, 0x13: 4 }],
  ])('in a device with %s', async (_name, bytes) => {
    const bus = busWith();
    bus.plugRom(0x50, Object.assign(new Uint8Array(256), bytes));
    expect(refusal(await bus.play(...SOLID))).toEqual([1, true]);
    expect(bus.written()).toEqual([]);
  });

  it('unless forced', async () => {
    const bus = busWith({ name: 'DesignWare HDMI' });
    bus.plugRom(0x50, new Uint8Array(256).fill(0xff));
    expect((await bus.play(...SOLID, '--force')).code).toBe(0);
    expect(bus.written().length).toBeGreaterThan(10);
  });
});
