import { describe, expect, inject, it } from 'vitest';
import { ledloom, startNode } from '../support/command.js';
import { busWith } from '../support/real-bus.js';
import { scratch } from '../support/scratch.js';

const adviceIn = ({ stdout, stderr }, command: string) =>
  new RegExp(`"ledloom ${command} ?([^"]*)"`).exec(stdout + stderr)?.[1];

describe.runIf(inject('hasStandIn'))('advice repeats the display', () => {
  it.each([
    ['', '--chip tm2673'],
    ['--chip tm2666@0x3d', '--chip tm2666@0x3d'],
    ['--board scroll-phat-hd', '--board pimoroni-scroll-phat-hd'],
    ['--board 11x7@0x77', '--board pimoroni-11x7@0x77'],
  ])('of "%s"', async (given, repeated) => {
    const bus = busWith({ chips: [] });
    const flags = [...given.split(' ').filter(Boolean), '--bus', String(bus.number)];
    const report = await ledloom(['doctor', ...flags], { env: bus.env });
    expect([adviceIn(report, 'doctor'), adviceIn(report, 'tune')]).toEqual(
      new Array(2).fill(`${repeated} --bus ${bus.number}`),
    );
  });

  it('of a file, with --bus only if that was given, which would make emulated tiles real', async () => {
    const bus = busWith({ chips: [] });
    const cwd = scratch({
      'my wall.yaml': 'tiles: [{ chip: tm2666, grid: [2, 1] }]',
      'half.yaml': `tiles: [{ chip: tm2666, bus: ${bus.number} }, { chip: tm2673, x: 16 }]`,
    });
    const advice = async (...flags: string[]) =>
      adviceIn(await ledloom(['play', '--effect', 'solid', ...flags], { cwd, env: bus.env }), 'doctor');
    expect(await advice('--display', 'my wall.yaml', '--bus', String(bus.number))).toBe(
      `--display 'my wall.yaml' --bus ${bus.number}`,
    );
    expect(await advice('--display', 'half.yaml')).toBe('--display half.yaml');
  });

  it('of a program, and names the one chip of a wall that has no file', async () => {
    const bus = busWith({ chips: [0x3c] });
    const program = `
      import { openDisplay } from './dist/index.js';
      await openDisplay({ chip: 'tm2666', bus: ${bus.number}, grid: [2, 1] }).catch(({ message }) => console.log(message));`;
    const report = await startNode(['--input-type=module', '-e', program], { env: bus.env }).ended;
    expect(adviceIn(report, 'doctor')).toBe(`--chip tm2666@0x3d --bus ${bus.number}`);
  });
});
