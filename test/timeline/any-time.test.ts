import fc from 'fast-check';
import { type Effect, layer, sequence, stack, tween } from 'ledloom';
import { blink, breathe, fire, life, solid, sprite, text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { staged } from '../support/stage.js';

const leaves = fc.constantFrom(
  solid(90),
  solid(tween(0, 255, 400, { easing: 'steps(3)', repeat: 2 })),
  blink({ on: 130, off: 70 }),
  breathe(),
  fire(),
  life({ generations: 5 }),
  text('Hello world', { speed: 7 }),
  sprite('#.\n.#\n\n.#\n#.', { position: tween([0, 0], [5, 3], 300) }),
);

const layerOptions = fc.record(
  {
    duration: fc.integer({ min: 300, max: 1500 }),
    region: fc.constant([1, 1, 6, 5] as const),
    fadeIn: fc.constant(100),
    fadeOut: fc.constant(150),
    blend: fc.constantFrom('add', 'multiply', 'difference'),
    mask: leaves,
    speed: fc.constantFrom(0.5, 3),
    repeat: fc.constantFrom(2, 3),
  },
  { requiredKeys: ['duration'] },
);

const { scenes } = fc.letrec<{ scenes: Effect; layers: Effect[] }>((tie) => ({
  layers: fc.array(
    fc
      .tuple(tie('scenes'), layerOptions, fc.boolean())
      .map(([effect, options, pingPong]) =>
        layer(effect, { ...options, pingPong: pingPong && 'repeat' in options }),
      ),
    { minLength: 1, maxLength: 3 },
  ),
  scenes: fc.oneof(
    { maxDepth: 2 },
    leaves,
    tie('layers').map((layers) => stack({ stagger: 110 }, ...layers)),
    fc
      .tuple(tie('layers'), fc.constantFrom('cut', 'crossfade', 'push', 'dissolve', 'iris', 'wipe'))
      .map(([layers, type]) => sequence({ transition: { type, duration: 120 } }, ...layers)),
  ),
}));

const times = fc.integer({ min: 0, max: 4000 }).map((time) => time + 0.37);

it('a scene looks the same at a time, however that time was reached', async () => {
  await fc.assert(
    fc.asyncProperty(scenes, fc.array(times), times, async (scene, detours, time) => {
      const [direct, wandering] = [await staged(scene, 8, 7), await staged(scene, 8, 7)];
      detours.forEach(wandering.frame);
      expect(wandering.greys(time)).toEqual(direct.greys(time));
    }),
  );
});

it('a scene does not change before the time that it says it will', async () => {
  await fc.assert(
    fc.asyncProperty(scenes, fc.array(times, { minLength: 8 }), async (scene, times) => {
      const { node, greys } = await staged(scene, 8, 7);
      for (const time of times.filter((time) => time < node.duration)) {
        const wait = Math.min(node.nextChange(time), node.duration, time + 5000) - time;
        for (const share of [0.4, 0.999]) expect(greys(time + share * wait)).toEqual(greys(time));
      }
    }),
    { numRuns: 200 },
  );
});
