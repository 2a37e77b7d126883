import { choose, layer, sequence, stack, tween } from 'ledloom';
import { blink, breathe, comet, icon, plasma, rainbow, ripple, solid } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';

const swing = (length: number) => layer(solid(), { opacity: tween(0, 1, length, { pingPong: true }) });

it.each([
  ['a still', icon('bell'), { from: 0, period: 0 }],
  ['a blink', blink({ on: 300, off: 100 }), { from: 0, period: 400 }],
  ['a rainbow at twice the speed', layer(rainbow(), { speed: 2 }), { from: 0, period: 1500 }],
  ['keyframes that go there and back', swing(350), { from: 0, period: 700 }],
  ['keyframes that end', layer(solid(), { opacity: tween(0, 1, 350) }), { from: 350, period: 0 }],
  ['a stack', stack(comet({ period: 600 }), layer(blink(), { start: 50 })), { from: 50, period: 3000 }],
  ['periods that are not whole', stack(swing(500 / 3), swing(250)), { from: 0, period: 1000 }],
  ['a mask', layer(breathe(), { mask: blink({ on: 420, off: 420 }) }), { from: 0, period: 2520 }],
  ['a fade before a loop', layer(blink(), { fadeIn: 120 }), { from: 120, period: 1000 }],
  ['a sequence', sequence(layer(plasma(), { duration: 200 }), blink()), { from: 200, period: 1000 }],
  [
    'the chosen case',
    layer(choose('a', { x: plasma(), y: blink() }), { values: { a: 'y' } }),
    { from: 0, period: 1000 },
  ],
  ['drops in one place', ripple({ center: [1, 1] }), { from: 0, period: 800 }],
  ['a scroll', layer(icon('bell'), { filters: [{ scroll: [-8, 4] }] }), { from: 0, period: 6000 }],
  ['drops anywhere', ripple(), undefined],
  ['a part that never repeats', stack(blink(), plasma()), undefined],
  ['parts that take minutes to meet', stack(swing(499), swing(503)), undefined],
])('a scene says how it repeats: %s', async (_name, scene, repetition) => {
  const { player } = await playing(scene);
  expect(player.screen.scene.content.repetition).toEqual(repetition);
});

it('a period gives a layer no turn in a sequence', async () => {
  await expect(playing(sequence(blink(), solid()))).rejects.toThrow('never ends');
});
