import { fire, gradient, particles, twinkle } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { PALETTE_NAMES } from '../../src/graphics/palettes.js';
import { rgbOf, staged } from '../support/stage.js';

const rampOf = async (colors) => rgbOf((await staged(gradient({ colors }), 32, 1, true)).frame());

/** Each particle's or star's own colour, however faint it is, as its strongest channel in linear light. */
async function strengthsOf(effect, color: boolean) {
  const { data } = (await staged(effect, 32, 24, color)).frame(2600);
  const pixels = Array.from({ length: data.length / 4 }, (_, at) => data.subarray(4 * at, 4 * at + 4));
  return pixels.filter(([, , , alpha]) => alpha > 0.01).map(([r, g, b, alpha]) => Math.max(r, g, b) / alpha);
}

describe.each(PALETTE_NAMES)('%s', (colors) => {
  it('is a steady ramp from dark to bright on one colour', async () => {
    const greys = (await staged(gradient({ colors }), 32)).greys();
    const steps = greys.slice(1).map((grey, index) => grey - greys[index]);
    expect(Math.min(...steps)).toBeGreaterThanOrEqual(3);
    expect(Math.max(...steps)).toBeLessThanOrEqual(16);
    expect(greys[0]).toBeLessThanOrEqual(30);
    expect(greys[31]).toBeGreaterThanOrEqual(230);
  });

  it('is unlike every other on RGB', async () => {
    const own = (await rampOf(colors)).flat();
    for (const name of PALETTE_NAMES.filter((name) => name !== colors)) {
      const other = (await rampOf(name)).flat();
      const apart = own.reduce((sum, level, index) => sum + Math.abs(level - other[index]), 0) / own.length;
      expect(apart, name).toBeGreaterThan(25);
    }
  });

  it.each([false, true])('gives no dark star or particle (RGB: %s)', async (color) => {
    for (const effect of [twinkle({ colors }), particles('confetti', { colors })]) {
      const strengths = await strengthsOf(effect, color);
      expect(strengths.length).toBeGreaterThan(20);
      expect(Math.min(...strengths)).toBeGreaterThan(0.19);
    }
  });
});

it.each(PALETTE_NAMES.filter((name) => name !== 'rainbow'))(
  'the sky over a fire of %s is off',
  async (colors) => {
    for (const color of [false, true])
      expect((await staged(fire({ colors, height: 0.3 }), 16, 12, color)).rgb(900)).toEqual([0, 0, 0]);
  },
);

it('a list of colours keeps its dark ones', async () => {
  const colors = ['black', 'white'];
  for (const effect of [twinkle({ colors }), particles('confetti', { colors })])
    expect(await strengthsOf(effect, true)).toContain(0);
});
