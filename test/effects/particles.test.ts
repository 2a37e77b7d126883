import { layer, loadSceneFile, sequence, stack, tween } from 'ledloom';
import { builtInEffects, icon, particles, plasma, solid, sprite, text } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { layerFields } from '../../src/timeline/layer/layer-options.js';
import { scratchFile } from '../support/scratch.js';
import { picture, rgbOf, staged } from '../support/stage.js';

const PRESETS = ['fireworks', 'starfield', 'snow', 'confetti'] as const;
const TIMES = Array.from({ length: 60 }, (_, index) => 200 + index * 317);

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const litIn = (greys: number[]) => greys.filter((grey) => grey > 20).length;

/** The centre of all the light at some times, on 32x24. */
async function centreOf(effect, times = TIMES) {
  const greys = times.flatMap((await staged(effect, 32, 24)).greys);
  const mean = (place: (pixel: number) => number) =>
    total(greys.map((grey, index) => grey * place(index % (32 * 24)))) / total(greys);
  return { x: mean((pixel) => pixel % 32), y: mean((pixel) => Math.floor(pixel / 32)) };
}

describe.each(PRESETS)('%s', (preset) => {
  const lightOf = async (options, times = TIMES) =>
    total(times.flatMap((await staged(particles(preset, options), 32, 24)).greys));

  it.each([
    [8, 8],
    [16, 12],
    [17, 7],
    [64, 48],
    [18, 1],
    [1, 18],
  ])('is bright points on a dark ground at %ix%i, and hardly ever empty', async (width, height) => {
    for (const color of [false, true]) {
      const { frame } = await staged(particles(preset), width, height, color);
      const film = TIMES.map((time) => rgbOf(frame(time)).map((pixel) => Math.max(...pixel)));
      expect(film.filter((levels) => litIn(levels) === 0).length).toBeLessThan(3);
      expect(film.filter((levels) => Math.max(...levels) > 130).length).toBeGreaterThan(TIMES.length / 2);
      expect(litIn(film.flat()) / film.flat().length).toBeLessThan(0.45);
    }
  });

  it('depends on the time and the seed alone', async () => {
    const load = (seed: number) => staged(particles(preset, { seed }), 16, 12);
    const [forwards, backwards, other] = await Promise.all([1, 1, 2].map(load));
    const film = TIMES.map(forwards.greys);
    expect(TIMES.toReversed().map(backwards.greys).toReversed()).toEqual(film);
    expect(TIMES.map(other.greys)).not.toEqual(film);
  });

  it('still shows after a year', async () => {
    const later = TIMES.map((time) => time + 365 * 24 * 3600_000);
    expect((await lightOf({}, later)) / (await lightOf({}))).toBeCloseTo(1, 0);
  });

  it('follows count and size, and keyframes of them', async () => {
    expect(await lightOf({ count: 60 })).toBeGreaterThan(2 * (await lightOf({ count: 15 })));
    expect(await lightOf({ size: 3 })).toBeGreaterThan(2 * (await lightOf({})));
    for (const dying of [{ count: tween(50, 0, 3000) }, { size: tween(2, 0, 3000) }]) {
      expect(await lightOf(dying, [1200])).toBeGreaterThan(0);
      expect(await lightOf(dying, [6000, 7000])).toBe(0);
    }
  });

  it('runs at half the pace with twice the lifetime', async () => {
    const [quick, slow] = await Promise.all(
      [1000, 2000].map((lifetime) => staged(particles(preset, { lifetime }), 16, 12)),
    );
    expect(slow.greys(3400)).toEqual(quick.greys(1700));
  });

  it('comes from its origin, and is moved by gravity and wind', async () => {
    const from = (origin, more = {}) => centreOf(particles(preset, { origin, gravity: 0, ...more }));
    const still = await from([16, 12]);
    expect((await from([6, 12])).x).toBeLessThan(still.x - 3);
    expect((await from([16, 12], { gravity: 0.5 })).y).toBeGreaterThan(still.y + 1);
    expect((await from([16, 12], { gravity: -0.5 })).y).toBeLessThan(still.y - 1);
    expect((await from([16, 12], { wind: 0.5 })).x).toBeGreaterThan(still.x + 1);
  });

  it('takes the colours that it is given', async () => {
    const { frame } = await staged(particles(preset, { colors: ['red', 'blue'] }), 32, 24, true);
    const [red, green, blue] = [0, 1, 2].map((channel) =>
      total(TIMES.flatMap((time) => rgbOf(frame(time)).map((pixel) => pixel[channel]))),
    );
    // Rockets and their flashes are white.
    expect(Math.min(red, blue)).toBeGreaterThan(4 * green);
  });

  it.each([
    { gravity: 1e308, wind: -1e308 },
    { lifetime: 1e-15 },
    { size: 1e9, count: 5 },
    { origin: [1e12, -1e12] },
  ])('gives valid light with %o', async (options) => {
    const { frame } = await staged(particles(preset, options), 8, 8, true);
    const values = [0, 900, 2600].flatMap((time) => [...frame(time).data]);
    expect(values.filter((value) => !(value >= 0 && value <= 1.0001))).toEqual([]);
  });

  it('gathers from nothing to exactly the picture, with no jump, and then sleeps', async () => {
    const heart = await staged(icon('heart'), 16, 12, true);
    const gather = particles(preset, { gather: icon('heart'), colors: 'ice', size: 2 });
    const { frame, greys, node } = await staged(gather, 16, 12, true);
    expect(total(greys(0))).toBe(0);
    expect(greys(1000).some((grey, pixel) => grey > 0 && heart.greys()[pixel] === 0)).toBe(true);
    expect(rgbOf(frame(1999.9))).toEqual(rgbOf(heart.frame()));
    expect(frame(2000).data).toEqual(heart.frame().data);
    expect([node.nextChange(1999), node.nextChange(2000)]).toEqual([1999, Infinity]);
  });

  it('bursts from exactly the picture to nothing, in its colours', async () => {
    const word = text('Hi', { color: 'red' });
    const { frame, greys, node } = await staged(particles(preset, { burst: word }), 16, 12, true);
    const whole = await staged(word, 16, 12, true);
    expect(frame(0).data).toEqual(whole.frame().data);
    expect(greys(900).some((grey, pixel) => grey > 0 && whole.greys()[pixel] === 0)).toBe(true);
    expect(rgbOf(frame(900)).filter(([, green, blue]) => green + blue > 0)).toEqual([]);
    expect([total(greys(1999.9)), node.duration]).toEqual([0, 2000]);
  });
});

it('a small shell has eight rays', async () => {
  const shell = particles({ origin: [5, 5], gravity: 0, count: 8, colors: ['red'] });
  const { frame } = await staged(shell, 11, 11, true);
  // The next rocket, which is white, is left out.
  const rows = rgbOf(frame(1500)).map(([red, green]) => (red > 140 && red > green ? '#' : '.'));
  expect(rows.join('').match(/.{11}/g)?.join('\n')).toBe(picture`
    ...........
    .....#.....
    ..#.....#..
    ...........
    ...........
    .#.......#.
    ...........
    ...........
    ..#.....#..
    .....#.....
    ...........`);
});

it('an origin that moves leaves those in flight on their way', async () => {
  const moving = [
    { at: 0, value: [5, 2] },
    { at: 4000, value: [5, 2] },
    { at: 4001, value: [27, 2] },
  ];
  const snow = particles('snow', { origin: moving });
  expect((await centreOf(snow, [4100])).x).toBeLessThan(10);
  expect((await centreOf(snow, [14_000])).x).toBeGreaterThan(21);
});

it('no option hides one of a layer', () => {
  expect(Object.keys(particles.definition.options).filter((name) => name in layerFields)).toEqual([]);
});

describe('a gather or a burst', () => {
  const dot = sprite('#');

  it('has a length in a sequence', async () => {
    const scene = sequence(
      particles({ gather: dot, lifetime: 500 }),
      particles({ burst: dot, lifetime: 700 }),
      solid(100),
    );
    const { grey } = await staged(scene);
    expect([500, 1499, 1500, 2199.9, 2200].map(grey)).toEqual([255, 255, 255, 0, 100]);
  });

  it('is not cut short by an effect that ends or loops sooner', async () => {
    const brief = await staged(particles({ gather: layer(dot, { duration: 100 }) }));
    expect([brief.node.duration, brief.grey(2500)]).toEqual([3000, 255]);
    const looping = layer(dot, { duration: 800, repeat: Infinity });
    expect((await staged(particles({ gather: looping }))).node.onePass).toBe(3200);
    expect((await staged(particles({ burst: looping }))).node.onePass).toBe(2000);
    expect((await staged(particles({ gather: layer(dot, { duration: 9000 }) }))).node.duration).toBe(9000);
  });

  it('draws an effect that moves once a frame, at the time of the frame', async () => {
    for (const way of ['gather', 'burst']) {
      const asked: number[] = [];
      const spy = { load: () => ({ draw: (_, time: number) => void asked.push(time) }) };
      [0, 700, 1900].forEach((await staged(particles({ [way]: spy }))).frame);
      expect(asked).toEqual([0, 700, 1900]);
    }
    const { frame, node } = await staged(particles({ gather: plasma() }), 8, 8, true);
    expect(frame(2500).data).toEqual((await staged(plasma(), 8, 8, true)).frame(2500).data);
    expect(node.nextChange(2500)).toBe(2500);
  });

  it('follows a live value in mid-flight', async () => {
    const color = new BehaviorSubject('red');
    const { frame } = await staged(particles({ gather: text('Hi', { color }) }), 16, 12, true);
    const before = rgbOf(frame(1000));
    color.next('blue');
    expect(total(before.flat())).toBeGreaterThan(0);
    expect(rgbOf(frame(1000))).toEqual(before.map((pixel) => pixel.toReversed()));
  });

  it('fades a black background where it is', async () => {
    const { greys } = await staged(stack(solid(), particles({ gather: solid('black') })), 4, 4);
    expect([0, 1500, 2000].map((time) => [...new Set(greys(time))])).toEqual([[255], [188], [0]]);
  });

  it('takes a layer in a file', async () => {
    const yaml = 'effect: particles\ngather: { effect: solid, region: [1, 0, 2, 1] }';
    const scene = await loadSceneFile(scratchFile('gather.yaml', yaml), builtInEffects);
    expect((await staged(scene, 4, 1)).art(2000)).toBe('.##.');
  });

  it('refuses options that it cannot follow', async () => {
    await expect(staged(particles({ burst: dot, gather: dot }))).rejects.toThrow('two layers in a sequence');
    await expect(staged(particles({ burst: dot, count: 5 }))).rejects.toThrow('Leave out count');
  });
});
