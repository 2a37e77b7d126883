import { expect, it } from 'vitest';
import { ledloom, startLedloom, startNode, until } from './support/command.js';

it.each([
  ['ticker.ts', '"breathe" breathes on the chip (16 LEDs)'],
  ['cpu-meter.ts', '................\n++++++++++++++++\n'],
  ['custom-effect.ts', '#####'],
  ['thermometer.yaml', '++++++'],
  ['snake.ts', '++#'],
])('%s plays', async (name, sign) => {
  const player = startLedloom(['play', `examples/${name}`]);
  await player.says(sign);
  expect(await player.stop()).toMatchObject({ code: 0, stderr: '' });
});

it('the showreel plays on the RGB wall, to its end', async () => {
  const { stdout, stderr } = await ledloom([
    'render',
    'examples/showreel.yaml',
    '--display',
    'examples/rgb-wall.yaml',
    '--fps',
    '10',
  ]);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^6 chips 32x12[^]* in 7.60s/), '']);
});

it('the clock shows a notification, and ends with its input', async () => {
  const { child, output, ended, says } = startNode([
    '--import',
    'tsx',
    'examples/clock-with-notifications.ts',
  ]);
  await says('#');
  child.stdin.write('__\n');
  await until(() => expect(output.stdout).toMatch(/(\.{16}\n){7}\.+[#+]{4,}/));
  child.stdin.end();
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});
