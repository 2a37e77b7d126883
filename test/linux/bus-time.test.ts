import { describe, expect, inject, it } from 'vitest';
import { BusGauge, type ClockEstimate } from '../../src/bus/gauge.js';
import { ledloom, startNode } from '../support/command.js';
import { busWith } from '../support/real-bus.js';
import { collect } from '../support/virtual-display.js';

describe('the gauge', () => {
  /** The estimates from a start-up's short writes and then 48 long ones, of which `delayOf` holds some up. */
  function estimates(
    speed: number,
    gap: number,
    delayOf: (write: number) => number = () => 0,
  ): ClockEstimate[] {
    const gauge = new BusGauge(400_000);
    const heard = collect(gauge.clock$);
    const timeOf = (bytes: number) => ((9 * bytes + 11) * 1000) / speed + gap;
    for (let write = 0; write < 5; write++) gauge.noteWrite(2, timeOf(2));
    for (let write = 0; write < 48; write++) gauge.noteWrite(20, timeOf(20) + delayOf(write));
    return heard;
  }

  it.each([0.05, 2])('tells the clock, whatever a gap of %f ms adds to each transfer', (gap) => {
    expect(estimates(250_000, gap).map(({ speed }) => Math.round(speed))).toEqual([250_000, 250_000]);
  });

  it('does not take a CPU that delays two writes in three for a slow wire', () => {
    const heard = estimates(400_000, 0.05, (write) => write % 3);
    expect(heard.map(({ atMost }) => Math.round(atMost))).toEqual([400_000, 400_000]);
  });
});

describe.runIf(inject('hasStandIn'))('on a real bus', () => {
  const PLASMA = ['--effect', 'plasma', '--duration', '1s'];
  const run = (command: string, bus: ReturnType<typeof busWith>, ...args: string[]) =>
    ledloom([command, '--bus', String(bus.number), ...args], { env: bus.env });

  it('the load is measured, and a clock that nothing tells is marked as assumed', async () => {
    const { stdout, stderr } = await busWith({ speed: 100_000 }).play(...PLASMA);
    expect(stdout).toContain('at 400 kHz (assumed)');
    // The model makes it 20%.
    expect(Number(/bus load ([\d.]+)%/.exec(stdout)?.[1])).toBeGreaterThan(45);
    expect(stderr).toMatch(/runs at about \d+ kHz, not the 400 kHz/);
  });

  it('a clock that is set, or that the system tells and the wire keeps, gets no remark', async () => {
    const runs = [
      await busWith({ speed: 100_000 }).play(...PLASMA, '--bus-speed', '100000'),
      await busWith({ speed: 100_000, statedClock: 100_000 }).play(...PLASMA),
    ];
    for (const { stdout, stderr } of runs) expect([/at 100 kHz$/m.test(stdout), stderr]).toEqual([true, '']);
  });

  it("on a program's own clock, the times stay the model's", async () => {
    const bus = busWith({ speed: 100_000 });
    const program = `
      import { openDisplay, play } from 'ledloom';
      import { solid } from 'ledloom/effects';
      import { asyncScheduler } from 'rxjs';
      for (const bus of [${bus.number}, undefined]) {
        const display = await openDisplay({ bus, scheduler: asyncScheduler });
        const player = play(solid(), display);
        console.log(await new Promise((resolve) => player.frames$.subscribe(({ busTime }) => resolve(busTime))));
        await display.close();
      }`;
    const { stdout } = await startNode(['--input-type=module', '-e', program], { env: bus.env }).ended;
    const [real, emulated] = stdout.split('\n').map(Number);
    expect([real, real > 0]).toEqual([emulated, true]);
  });

  describe("that is far slower than the system says, as an idle Pi 4's is,", () => {
    const idlePi = () => busWith({ speed: 160_000, statedClock: 400_000 });

    it.each([
      ['writes of all lengths', PLASMA],
      ['one write a frame', ['--text', 'Scrolling along and along', '--set', 'speed=60', '--duration', '2s']],
    ])('play names core_freq_min once, from %s', async (_writes, scene) => {
      expect((await idlePi().play(...scene)).stderr.match(/says 400 kHz.*core_freq_min/g)).toHaveLength(1);
    });

    it('doctor names it, and finds no fault', async () => {
      const { code, stdout } = await run('doctor', idlePi());
      expect([code, /^note .*says 400 kHz.*core_freq_min/m.test(stdout)]).toEqual([0, true]);
    });

    it('tune names it, and does not advise the clock that is set', async () => {
      const { stdout } = await run('tune', idlePi(), ...PLASMA, '--full-frames', '--fps', '120');
      expect(stdout).toMatch(/says 400 kHz[^]*What would help\n {2}core_freq_min/);
      expect(stdout).not.toContain('a clock of 400 kHz');
      expect(stdout).toMatch(/For the display file\n {2}buses:\n {4}- \{ bus: \d+, speed: \d+, gap: \d+/);
    });
  });
});
