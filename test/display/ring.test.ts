import { type Effect, layer, render, row, stack, tween } from 'ledloom';
import { comet, fire, noise, plasma, rainbow, ripple, solid, sprite } from 'ledloom/effects';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';

const RING = { chip: 'tm1931', ring: true } as const;
const ROW = { chip: 'tm1931' } as const;

const artOf = async (scene: Effect, display: object = RING) =>
  String((await render(scene, display, { duration: 1 })).snapshot);

/** The duties at some times. The curve is one that keeps them as the eye sees them. */
async function dutiesOf(scene: Effect, display: object, times: number[]) {
  const run = await playing(scene, { ...display, gamma: 1 }, { fps: 10 });
  return times.map((time) => {
    run.runTo(time + 5);
    return run.display.snapshot().pixels.map((pixel) => pixel!.duty[0]);
  });
}

describe('the option', () => {
  it('is refused for more than one row, with the cure', async () => {
    await expect(artOf(solid(), { ring: true })).rejects.toThrow(/one row, but this one is 16x12.*"width"/);
  });

  it('reaches the effects that span the whole ring', async () => {
    const seen: unknown[] = [];
    const spy: Effect = { load: (stage) => (seen.push(stage.ring), solid().load(stage)) };
    const narrowed: Effect = { load: (stage) => layer(spy).load({ ...stage, width: 9 }) };
    await artOf(stack(spy, layer(spy, { region: [0, 0, 18, 1] })));
    await artOf(stack(layer(spy, { region: [0, 0, 9, 1] }), narrowed));
    await artOf(spy, ROW);
    expect(seen).toEqual([true, true, false, false, false]);
  });
});

describe('effects on a ring', () => {
  it('comet goes round at an even pace, with its tail across the seam', async () => {
    const [start, ...later] = await dutiesOf(comet(), RING, [0, 500, 1000, 2500, 3000]);
    expect(start[0]).toBe(Math.max(...start));
    expect(start[17]).toBeGreaterThan(start[16]);
    expect(start[16]).toBeGreaterThan(0);
    expect(start.slice(2, 13)).toEqual(Array(11).fill(0));
    [3, 6, 15, 18].forEach((leds, index) =>
      later[index].forEach((duty, led) =>
        expect(Math.abs(duty - start[(led + 18 - leds) % 18])).toBeLessThanOrEqual(1),
      ),
    );
  });

  const GREYS = { colors: ['black', 'white'] };
  it.each(
    Object.entries({
      rainbow: rainbow({ bands: 1.4 }),
      plasma: plasma({ ...GREYS, size: 30 }),
      // A slice of a tall fire, as the tongues of a low one are too narrow to show a seam.
      fire: layer(fire(GREYS), { region: [0, -64, 18, 72] }),
      noise: noise({ ...GREYS, size: 12 }),
    }),
  )('%s steps no more across the seam than between other neighbours', async (_, effect) => {
    const times = Array.from({ length: 300 }, (_, index) => index * 200);
    /** The mean step at the seam, over the largest elsewhere. */
    const seamOf = async (display: object) => {
      const frames = await dutiesOf(effect, display, times);
      const steps = frames[0].map((_, led) =>
        frames.reduce((total, duties) => total + Math.abs(duties[led] - duties[(led + 17) % 18]), 0),
      );
      return steps[0] / Math.max(...steps.slice(1));
    };
    expect(await seamOf(RING)).toBeLessThan(1.15);
    expect(await seamOf(ROW)).toBeGreaterThan(1.15);
  });

  it('ripple spreads to both sides of the seam', async () => {
    const [duties] = await dutiesOf(ripple({ center: [0, 0] }), RING, [300]);
    expect(duties.slice(1)).toEqual(duties.slice(1).reverse());
    expect(Math.max(...duties.slice(15))).toBeGreaterThan(100);
  });

  it('rainbow tells that it rounds its bands', async () => {
    const { warnings } = await render(rainbow({ bands: 2.4 }), RING, { duration: 1 });
    expect(warnings).toEqual([expect.stringContaining('there are 2, not 2.4')]);
  });

  it('a sprite or a moved layer leaves at one end and comes in at the other', async () => {
    const moved = (x: number) => layer(solid(), { region: [0, 0, 4, 1], transform: { position: [x, 0] } });
    expect(await artOf(sprite('##.#', { position: [16, 0] }))).toBe('.#..............##');
    expect(await artOf(sprite('##.#', { position: [-37, 0] }))).toBe('#.#..............#');
    expect(await artOf(moved(15))).toBe('#..............###');
    expect(await artOf(moved(15), ROW)).toBe('...............###');
    expect(await artOf(layer(moved(7), { region: [0, 0, 9, 1] }))).toBe('.......##.........');
    expect(await artOf(row(sprite('##'), sprite('#')))).toBe(
      await artOf(row(sprite('##'), sprite('#')), ROW),
    );
  });

  it('a sprite across the seam is not taken to be cropped', async () => {
    const { player, warnings } = await playing(
      layer(sprite('###', { position: [17, 0] }), { transform: { position: tween([0, 0], [18, 0], 900) } }),
      RING,
    );
    expect(warnings).toEqual([]);
    await player.stop();
  });

  it('a whole layer turns smoothly with no seam', async () => {
    const position = tween([0, 0], [1, 0], 1000);
    const [duties] = await dutiesOf(
      layer(solid(), { transform: { position, sampling: 'smooth' } }),
      RING,
      [500],
    );
    expect(duties).toEqual(Array(18).fill(255));
  });

  it('what is wider than the ring does not cover itself', async () => {
    expect(await artOf(sprite(`#${'.'.repeat(19)}#`))).toBe('#.................');
    expect(await artOf(layer(sprite('#.......#'), { transform: { scale: [2, 1] } }))).toBe(
      '.......##.........',
    );
    expect(await artOf(sprite('#', { scale: 1e9 }))).toBe('#'.repeat(18));
  });
});

describe('pictures of a ring', () => {
  /** Where the bright pixels of a square are, as an hour of the clock. */
  async function hourOf(picture: Uint8Array, inset = 0) {
    const { data, info } = await sharp(picture).removeAlpha().raw().toBuffer({ resolveWithObject: true });
    const side = info.width - 2 * inset;
    let [x, y] = [0, 0];
    for (let pixel = 0; pixel < side * side; pixel++) {
      const [column, line] = [pixel % side, Math.floor(pixel / side)];
      if (data[3 * ((line + inset) * info.width + column + inset)] < 200) continue;
      x += column + 0.5 - side / 2;
      y += line + 0.5 - side / 2;
    }
    return (Math.round((6 * Math.atan2(x, -y)) / Math.PI) + 12) % 12;
  }

  it.each([
    [{ format: 'png' }, 0],
    [{ format: 'gif' }, 0],
    [{ sheet: 1 }, 8],
  ] as const)('%o starts at the top and runs clockwise', async (options, inset) => {
    for (const led of [0, 3, 9, 15]) {
      const { picture } = await render(sprite('#', { position: [led, 0] }), RING, {
        ...options,
        duration: 50,
      });
      expect(await hourOf(picture!, inset)).toBe((led * 12) / 18);
    }
  });
});
