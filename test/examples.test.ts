import { join } from 'node:path';
import { loadDisplayFile, loadSceneFile, render } from 'ledloom';
import { builtInEffects } from 'ledloom/effects';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { ledloom, startLedloom, startNode, until } from './support/command.js';
import { scratch } from './support/scratch.js';

it.each([
  ['ticker.ts', '"breathe" breathes on the chip (16 LEDs)'],
  ['cpu-meter.ts', '................\n++++++++++++++++\n'],
  ['custom-effect.ts', '#####'],
  ['thermometer.yaml', '++++++'],
  ['robot-face.yaml', '..++++....++++..'],
  ['appliance.yaml', '+'],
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
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^6 chips 32x12[^]* in 9.70s/), '']);
});

it.each(['fireworks', 'kaleidoscope', 'logo-reveal', 'odometer', 'side-scroller', 'starfield'])(
  '%s moves on LEDs of one colour and of three, with no warning',
  async (name) => {
    const scene = await loadSceneFile(`examples/${name}.yaml`, builtInEffects);
    for (const display of [{}, await loadDisplayFile('examples/rgb-wall.yaml')]) {
      const { warnings, frames } = await render(scene, display, { duration: 3000, fps: 10 });
      expect([warnings, frames > 4]).toEqual([[], true]);
    }
  },
);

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

it('the weather follows --at, as its contact sheet shows', async () => {
  const file = join(scratch({}), 'sheet.png');
  const flags =
    '--display examples/rgb-wall.yaml --at 1s:sky=rainy --at 3s:sky=sunny --duration 4s --sheet 4';
  const run = await ledloom([
    'render',
    'examples/weather.yaml',
    ...flags.split(' '),
    '--at',
    '1.5s:temp=21',
    '-o',
    file,
  ]);
  expect(run).toMatchObject({ code: 0, stderr: '' });
  const { width, height } = await sharp(file).metadata();
  const [stepX, stepY] = [(width - 8) / 2, (height - 8) / 2];
  const shot = (index: number) =>
    sharp(file)
      .extract({
        left: 8 + (index % 2) * stepX,
        top: 8 + (index >> 1) * stepY,
        width: stepX - 8,
        height: stepY - 26,
      })
      .raw()
      .toBuffer();
  const [sunny, rainy, stillRainy, sunnyAgain] = await Promise.all([0, 1, 2, 3].map(shot));
  expect([sunny.equals(rainy), rainy.equals(stillRainy), sunny.equals(sunnyAgain)]).toEqual([
    false,
    true,
    true,
  ]);
});
