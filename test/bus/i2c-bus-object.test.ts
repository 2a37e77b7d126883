import { expect, inject, it } from 'vitest';
import { replay, startNode } from '../support/command.js';
import { busWith } from '../support/real-bus.js';

it.skipIf(!inject('hasStandIn'))(
  "the real i2c-bus's objects are taken or refused, and stay usable",
  async () => {
    const standIn = busWith();
    const program = `
    import i2c from 'i2c-bus';
    import { openDisplay, play } from './dist/index.js';
    import { solid } from './dist/effects.js';
    await openDisplay({ bus: i2c.openSync(${standIn.number}) }).catch(({ name }) => console.log(name));
    const bus = await i2c.openPromisified(${standIn.number});
    const display = await openDisplay({ chip: 'tm2673', bus });
    await play(solid(), display, { duration: 50 }).finished;
    await display.close({ keep: true });
    console.log(await bus.readByte(0x50, 0xf1));`;
    expect(await startNode(['--input-type=module', '-e', program], { env: standIn.env }).ended).toEqual({
      code: 0,
      stdout: 'InputError\n0\n',
      stderr: '',
    });
    expect(new Set(replay('tm2673', standIn.written()).duties())).toEqual(new Set([255]));
  },
);
