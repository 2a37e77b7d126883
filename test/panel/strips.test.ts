import { type Effect, layer, stack } from 'ledloom';
import { comet, meter, particles, solid, sprite } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { example, onPanel, range } from '../support/panel.js';

const RING = { chip: 'tm1931', lights: [{ leds: '0..17', arc: { center: [0, 0], radius: 10 } }] };

/** What the effect of a region sees. */
async function seenIn(region: string | undefined, display: object) {
  let seen;
  const spy: Effect = {
    load: (stage) => (
      (seen = `${stage.width}x${stage.height}${stage.ring ? ' ring' : ''}`),
      solid().load(stage)
    ),
  };
  await onPanel(layer(stack(spy), { region }), display);
  return seen;
}

it('a meter fills along an arc', async () => {
  const scene = layer(meter(7, { max: 20 }), { region: 'progress' });
  expect((await onPanel(scene, await example('fryer'))).litAt()).toEqual(range(96, 102));
});

it('a strip is a row, and a ring if its ends meet, across chips too', async () => {
  const rings = await example('rings');
  expect([
    await seenIn('inner', rings),
    await seenIn('outer', rings),
    await seenIn('progress', await example('fryer')),
  ]).toEqual(['16x1 ring', '24x1 ring', '20x1']);
});

it('a display of one strip is that row', async () => {
  const frame = {
    lights: [
      {
        leds: '0..11',
        line: [
          [0, 0],
          [4, 0],
          [4, 2],
          [0, 2],
          [0, 0],
        ],
      },
    ],
  };
  const line = {
    lights: [
      {
        leds: '9..0',
        line: [
          [0, 0],
          [0, 90],
        ],
      },
    ],
  };
  expect([
    await seenIn(undefined, RING),
    await seenIn(undefined, frame),
    await seenIn(undefined, line),
  ]).toEqual(['18x1 ring', '12x1 ring', '10x1']);
  expect((await onPanel(sprite('##', { position: [0, 0] }), line)).litAt()).toEqual([8, 9]);
});

it('ring: true is the same as an arc', async () => {
  const [short, long] = [
    await onPanel(comet(), { chip: 'tm1931', ring: true }),
    await onPanel(comet(), RING),
  ];
  for (const time of [1, 700, 2900]) expect(short.dutiesAt(time)).toEqual(long.dutiesAt(time));
});

it('two rings lie beside a matrix', async () => {
  const ring = (name: string, leds: string, x: number) => ({
    name,
    leds,
    arc: { center: [x, 35], radius: 15 },
  });
  const display = {
    pitch: 10,
    tiles: [
      { chip: 'tm2623' },
      { chip: 'tm1931', lights: [ring('left', '0..8', 100), ring('right', '9..17', 150)] },
    ],
  };
  const scene = stack(
    layer(solid(), { region: [0, 0, 8, 8] }),
    layer(sprite('##', { position: [8, 0] }), { region: 'right' }),
  );
  const { litAt } = await onPanel(scene, display);
  expect([litAt(1, 0), litAt(1, 1)]).toEqual([range(0, 63), [9, 17]]);
});

describe('across the seam of a ring', () => {
  const ROW = { chip: 'tm1931' };
  const firstLit = layer(sprite('#', { position: [0, 0] }), { filters: [{ glow: 2 }] });

  it('glow spreads evenly', async () => {
    const duties = (await onPanel(firstLit, RING)).dutiesAt(1);
    expect([duties.slice(1), duties[17] > 0]).toEqual([duties.slice(1).reverse(), true]);
    expect((await onPanel(firstLit, ROW)).litAt()).toEqual([0, 1, 2]);
  });

  it.each([1, 3])('particles of size %i fly on', async (size) => {
    const spray = particles('confetti', { origin: [17, 0], wind: 0.3, size, lifetime: 1000 });
    const lightOnFirst = async (display: object) => {
      const { dutiesAt } = await onPanel(spray, display, { fps: 20 });
      return range(1, 60).reduce((total, step) => total + dutiesAt(step * 50)[1], 0);
    };
    expect(await lightOnFirst(RING)).toBeGreaterThan(3 * (await lightOnFirst(ROW)) + 500);
  });
});
