import { constants } from 'node:os';
import { join } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { ledloom, replay, startLedloom, until } from '../support/command.js';
import { busWith } from '../support/real-bus.js';
import { scratch } from '../support/scratch.js';

const { EBUSY, ETIMEDOUT } = constants.errno;

describe.runIf(inject('hasStandIn'))('through i2c-bus', () => {
  it.each([
    ['a busy bus', 'stand-in', EBUSY, 'too busy'],
    ['a time-out on a CP2112', 'CP2112 SMBus Bridge on hidraw0', ETIMEDOUT, 'No answer from tm2673'],
  ])('%s is named for what it is', async (_fault, name, errno, message) => {
    const bus = busWith({ name });
    bus.fail(errno);
    expect((await bus.play('--effect', 'solid')).stderr).toContain(message);
  });

  it('an adapter so slow that the device check takes seconds is not taken for a stuck one', async () => {
    const bus = busWith();
    bus.fail(0, 60);
    const { code, stderr } = await bus.play('--effect', 'solid', '--duration', '1ms');
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('stuck')]);
  });

  it('an adapter that is unplugged has gone, which is no reason to enable I2C', async () => {
    const bus = busWith();
    const player = bus.start('--effect', 'plasma');
    await player.says('/dev/i2c-');
    bus.removeAdapter();
    await player.says(`The adapter of /dev/i2c-${bus.number} has gone`);
    expect((await player.stop()).stderr).not.toContain('Enable I2C');
  });

  it.each([
    ['tm2673', 0x50],
    ['is31fl3741', 0x30],
  ])(
    'a %s that refuses all reads gets nothing, until the --force that its error names',
    async (chip, address) => {
      const bus = busWith({ chips: [address] });
      const args = ['--chip', chip, '--effect', 'solid', '--duration', '20ms'];
      bus.refuseReads(address);
      expect(await bus.play(...args)).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/refuses reads.*--force/),
      });
      expect(bus.written().filter(({ length }) => length > 1)).toEqual([]);
      expect(await bus.play(...args, '--force')).toMatchObject({ code: 0, stderr: '' });
      bus.unplug(address);
      expect((await bus.play(...args)).stderr).toMatch(/^ledloom: No answer(?!.*--force)/);
    },
  );

  it("a multiplexer's channels are one wire to tune", async () => {
    const folder = scratch();
    const root = busWith({ statedClock: 100_000 }, folder);
    const channels = [0, 1].map((id) =>
      busWith({ name: `i2c-${root.number}-mux (chan_id ${id})`, speed: 100_000 }, folder),
    );
    const tiles = channels.map(({ number }, index) => ({ chip: 'tm2673', bus: number, x: 16 * index }));
    const cwd = scratch({ 'wall.json': JSON.stringify({ tiles }) });
    const args = [
      'tune',
      '--effect',
      'plasma',
      '--display',
      'wall.json',
      '--full-frames',
      '--duration',
      '1s',
      '--json',
    ];
    const { buses, busiestBus, whatIf } = JSON.parse((await ledloom(args, { cwd, env: root.env })).stdout);
    expect([busiestBus, ...buses.map(({ wire }) => wire)]).toEqual([root.number, root.number, root.number]);
    expect(whatIf.map(({ change }) => change)).toContainEqual(expect.stringContaining('a second bus'));
  });

  it('a chip whose lock does not read back is never said to have reset, and goes on breathing', async () => {
    const bus = busWith();
    bus.plugRom(0x50, new Uint8Array(256));
    const { stderr, stdout } = await bus.play(
      '--effect',
      'breathe',
      '--refresh',
      '50ms',
      '--duration',
      '600ms',
      '--keep',
    );
    expect([stderr, stdout]).toEqual(['', expect.stringContaining('breathes on the chip')]);
    expect(replay('tm2673', bus.written()).breathingLeds()).toHaveLength(192);
  });

  it('a write that never returns is logged, the other bus plays on, and SIGTERM darkens it and ends all', async () => {
    const folder = scratch();
    const [stuck, healthy] = [busWith({}, folder), busWith({}, folder)];
    const tiles = [stuck, healthy].map(({ number }, index) => ({
      chip: 'tm2673',
      bus: number,
      x: 16 * index,
    }));
    const display = join(scratch({ 'wall.json': JSON.stringify({ tiles }) }), 'wall.json');
    const player = startLedloom(['play', '--effect', 'plasma', '--display', display], { env: stuck.env });
    await player.says('/dev/i2c-');
    stuck.fail(ETIMEDOUT, 1e8);
    await player.says(`on bus ${stuck.number} has not returned`);
    const before = healthy.log.length;
    await until(() => expect(healthy.log.length).toBeGreaterThan(before + 100));
    await player.stop('SIGTERM');
    expect(Math.max(...replay('tm2673', healthy.written()).duties())).toBe(0);
  });
});
