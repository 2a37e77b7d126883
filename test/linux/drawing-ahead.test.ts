import { describe, expect, inject, it } from 'vitest';
import { replay, startNode } from '../support/command.js';
import { busWith } from '../support/real-bus.js';

const WALL = Array.from({ length: 16 }, (_, index) => 0x50 + index);

/** Runs a program on a stand-in bus, and gives what it prints as JSON. `writes()` counts those in the bus's log. */
async function run(bus: ReturnType<typeof busWith>, body: string) {
  const program = `
    import { readFileSync } from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { layer, openDisplay, play, tween } from 'ledloom';
    import { plasma, shader, solid } from 'ledloom/effects';
    const bus = ${bus.number};
    const writes = () => readFileSync(process.env.I2C_STAND_IN + '/i2c-' + bus + '/log', 'latin1').split(' w ').length;
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { stdout, stderr } = await startNode(['--input-type=module', '-e', program], { env: bus.env }).ended;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe.runIf(inject('hasStandIn'))('on a real bus', () => {
  it('frames go out while the event loop is blocked', async () => {
    const sent = await run(
      busWith(),
      `let newest = 0;
      const effect = { isPure: true, load: () => ({ draw(frame, time) {
        newest = Math.max(newest, time);
        frame.paint(0, 0, { r: (time % 500) / 500, g: 1, b: 0, a: 1 });
      } }) };
      const display = await openDisplay({ bus });
      const player = play(effect, display);
      while (newest < player.time + 300) await sleep(5);
      const [before, giveUpAt] = [writes(), Date.now() + 10_000];
      while (writes() < before + 5 && Date.now() < giveUpAt);
      const sent = writes() - before;
      await display.close();
      return sent;`,
    );
    expect(sent).toBeGreaterThanOrEqual(5);
  });

  it("a user's code is never run ahead of time, unless lookahead is given", async () => {
    const [unset, given] = await run(
      busWith(),
      `const leads = [];
      for (const lookahead of [undefined, 400]) {
        let lead = 0;
        const display = await openDisplay({ bus });
        const scene = shader((x, y, time) => ((lead = Math.max(lead, time - player.time)), (time % 99) / 99));
        const player = play(scene, display, { lookahead });
        while (player.time < 300 || (lookahead && lead < 100)) await sleep(5);
        await display.close();
        leads.push(lead);
      }
      return leads;`,
    );
    // A timer may fire up to a millisecond early.
    expect(unset).toBeLessThan(2);
    expect(given).toBeGreaterThanOrEqual(100);
  });

  it('cancelled frames and failed writes leave the exact picture', async () => {
    const bus = busWith({ speed: 400_000, noise: 0.01 });
    await run(
      bus,
      `const display = await openDisplay({ bus, gamma: 1 });
      let isFaulty = false;
      display.events$.subscribe(({ type }) => (isFaulty = type === 'fault'));
      const player = play(plasma(), display, { lookahead: 40 });
      player.errors$.subscribe();
      for (let turn = 0; turn < 20; turn++) await sleep(60, player.seek(turn * 777));
      let frames = 0;
      await player.swap(solid(77));
      player.frames$.subscribe(() => frames++);
      do await sleep(50);
      while (frames === 0 || isFaulty);
      await display.close({ keep: true });
      return frames;`,
    );
    expect(bus.log.some(({ kind }) => kind === 'f')).toBe(true);
    expect(new Set(replay('tm2673', bus.written()).duties())).toEqual(new Set([77]));
  });

  it.each([
    [0.005, 'tm2673', [4, 4]],
    [0.03, 'tm2673', [4, 4]],
    [0.03, 'is31fl3731', [1, 1]],
  ])('with %f of writes failing, %s in a grid of %j starts 20 times of 20', async (noise, chip, grid) => {
    const bus = busWith({ noise, chips: [0x74, ...WALL] });
    const starts = await run(
      bus,
      `let starts = 0;
      for (; starts < 20; starts++) await (await openDisplay({ bus, chip: '${chip}', grid: [${grid}] })).close();
      return starts;`,
    );
    expect([starts, bus.log.some(({ kind }) => kind === 'f')]).toEqual([20, true]);
  });

  it('frames$ keeps its order when a listener gives a command', async () => {
    const times = await run(
      busWith(),
      `const display = await openDisplay({ bus });
      const player = play(plasma(), display);
      const times = [];
      let pausesAt = Infinity;
      player.frames$.subscribe(({ time }) => time > pausesAt && player.pause());
      player.frames$.subscribe(({ time }) => times.push(time));
      await sleep(600);
      pausesAt = player.time;
      while (player.time < pausesAt + 150);
      while (!player.paused) await sleep(20);
      await display.close();
      return times;`,
    );
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });

  it('a listener may answer the warning of the supply with a command', async () => {
    const bus = busWith({ chips: [0x74, 0x75, 0x76] });
    const [warnings, last] = await run(
      bus,
      `const display = await openDisplay({ bus, board: 'charlieplex-16x9', resistor: 10, grid: [3, 1] });
      const player = play(layer(solid(tween(0, 255, 700)), { duration: 700 }), display);
      let [warnings, last] = [0, 0];
      player.warnings$.subscribe((warning) => /supply/.test(warning) && (warnings++, display.setBrightness(0.1)));
      player.frames$.subscribe(({ time }) => (last = time));
      await player.finished;
      await display.close();
      return [warnings, last];`,
    );
    expect([warnings, last]).toEqual([1, 700]);
  });

  it('a chip that is absent is given up on after a few tries', async () => {
    const bus = busWith({ chips: [] });
    const code = await run(bus, 'return openDisplay({ bus }).catch((error) => error.code);');
    expect(code).toBe('no-answer');
    expect(bus.log.length).toBeLessThanOrEqual(6);
  });
});
