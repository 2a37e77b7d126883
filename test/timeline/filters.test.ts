import fc from 'fast-check';
import { LiveValues, keyframes, layer, render, sequence, slideshow, stack, toTrack, tween } from 'ledloom';
import { breathe, comet, gradient, plasma, shapes, solid, sprite, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { picture, staged } from '../support/stage.js';
import { playing } from '../support/virtual-display.js';

const filtered = (effect, ...filters) => layer(effect, { filters });
const runner = sprite('#', { position: tween([0, 0], [15, 0], 600) });

describe('open motion', () => {
  it('a function of time is any animatable option', async () => {
    const dot = await staged(sprite('#', { position: (time) => [time / 100, 0] }), 4, 1);
    expect([dot.art(0), dot.art(300), dot.node.nextChange(5)]).toEqual(['#...', '...#', 5]);
    const count = await staged(
      text((time) => Math.floor(time / 1000)),
      8,
      8,
    );
    expect([count.art(7500), count.art(2000)]).toEqual([
      (await staged(text(7), 8, 8)).art(),
      (await staged(text(2), 8, 8)).art(),
    ]);
  });

  it('one that gives the wrong kind is reported with its option', async () => {
    const { errors } = await render(
      layer(solid(), { opacity: (time) => (time < 50 ? 1 : 'half') }),
      {},
      { duration: 99 },
    );
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('opacity must be a number from 0 to 1'),
    ]);
  });

  it('x and y have keyframes and values of their own', async () => {
    const values = new LiveValues({ row: 1 });
    const { runTo, display } = await playing(
      sprite('#', { position: { x: tween(0, 10, 1000), y: { live: 'row' } } }),
      {},
      { values },
    );
    const dotAt = (time) => (runTo(time), display.snapshot().pixels.findIndex(({ duty }) => duty[0] > 0));
    expect([dotAt(500), (values.set({ row: 2 }), dotAt(2000))]).toEqual([16 + 5, 32 + 10]);
    expect((await staged(sprite('#', { scale: { x: 3 }, anchor: { x: 0 } }), 4, 2)).art()).toBe('###.\n....');
  });

  it('smooth keyframes pass through their points with no corner, round a loop too', () => {
    const points = [
      [0, 0],
      [10, 2],
      [6, 9],
      [0, 0],
    ];
    const frames = [0, 400, 1000, 1500].map((at, index) => ({ at, value: points[index] }));
    const cornerAt = (track, time) =>
      Math.hypot(
        ...[0, 1].map(
          (axis) => track.at(time + 1)[axis] - 2 * track.at(time)[axis] + track.at(time - 1)[axis],
        ),
      );
    const [smooth, straight] = [true, false].map((smooth) =>
      toTrack(keyframes(frames, { smooth, repeat: 'forever' })),
    );
    expect(frames.map(({ at }) => smooth.at(at))).toEqual(points);
    for (const time of [400, 1000, 1500])
      expect(cornerAt(smooth, time)).toBeLessThan(cornerAt(straight, time) / 50);
  });

  it('keyframes can be evaluated by hand', () => {
    expect([toTrack(tween(0, 8, 100)).at(25), toTrack(tween('black', 'white', 100)).at(100).r]).toEqual([
      2, 1,
    ]);
    expect(() => toTrack(5)).toThrow('must be keyframes(…) or tween(…)');
  });

  it('keyframes give a length where a sequence would have none, and only there', async () => {
    const end = layer(solid(), { duration: 100 });
    const lengthOf = async (...input) => (await staged(sequence(...input, end), 16, 1)).node.duration;
    const nested = layer(stack(solid(0), filtered(runner, { glow: 1 })), { speed: 2 });
    expect([
      await lengthOf(runner),
      await lengthOf(nested),
      await lengthOf({ stillDuration: 200 }, runner),
    ]).toEqual([700, 400, 300]);
    await expect(lengthOf(solid())).rejects.toThrow('never ends');
  });
});

describe('mirror', () => {
  const corner = sprite('##\n+.');
  it.each([
    ['x', '##.##\n+...+\n.....\n.....'],
    ['y', '##...\n+....\n+....\n##...'],
    ['both', '##.##\n+...+\n+...+\n##.##'],
  ])('%s', async (mirror, art) => {
    expect((await staged(filtered(corner, { mirror }), 5, 4)).art()).toBe(art);
  });

  it.each([8, 9])('a kaleidoscope of four looks the same turned and flipped, %i wide', async (side) => {
    const greys = (await staged(filtered(plasma(), { mirror: 4 }), side, side)).greys(500);
    const moved = (from) => greys.map((_, pixel) => greys[from(pixel % side, Math.floor(pixel / side))]);
    expect([moved((x, y) => x * side + y), moved((x, y) => y * side + side - 1 - x)]).toEqual([greys, greys]);
    expect(new Set(greys).size).toBeGreaterThan(4);
  });
});

describe('scroll', () => {
  it('wraps round its region, and sleeps between steps', async () => {
    const { art, node } = await staged(filtered(sprite('#+'), { scroll: [-10, 5] }), 4, 2);
    expect([art(99), art(100), art(200), node.nextChange(120)]).toEqual([
      '#+..\n....',
      '+..#\n....',
      '....\n..#+',
      expect.closeTo(200),
    ]);
  });

  it('sums a speed that changes, the same however a time is reached', async () => {
    const { art } = await staged(filtered(sprite('#'), { scroll: tween([20, 0], [0, 0], 1000) }), 16, 1);
    expect([510, 5000, 900, 510].map((time) => art(time).indexOf('#'))).toEqual([7, 10, 9, 7]);
  });

  it('goes on from where it is when a live speed changes', async () => {
    const values = new LiveValues({ speed: [10, 0] });
    const { runTo, display } = await playing(
      filtered(sprite('#'), { scroll: { live: 'speed' } }),
      {},
      { values, fps: 2 },
    );
    runTo(720);
    values.set({ speed: [-1, 0] });
    runTo(3000);
    expect(display.snapshot().toString().indexOf('#')).toBe(4);
  });

  it('warns of ground that is cropped before it is moved, and not once that is cured', async () => {
    const ground = sprite('#.'.repeat(16));
    const warningsOf = async (effect, options) => (await staged(layer(effect, options), 16, 1)).warnings;
    const transform = { position: tween([0, 0], [-16, 0], 1000) };
    const filters = [{ scroll: [-8, 0] }];
    const region = [0, 0, 32, 1];
    expect(await warningsOf(stack(ground), { transform })).toEqual([
      expect.stringMatching(/cropped to 16x1 .* runs out\. Give it a region/),
    ]);
    expect(await warningsOf(ground, { filters })).toEqual([
      expect.stringContaining('the rest never comes by'),
    ]);
    for (const options of [
      { transform, region },
      { filters, region },
    ])
      expect(await warningsOf(stack(ground), options)).toEqual([]);
    expect(await warningsOf(stack(plasma(), runner), { transform })).toEqual([]);
  });
});

it('palette recolours by brightness, with greys of its own on one colour, and leaves the transparent', async () => {
  const scene = (palette) =>
    stack(solid('blue'), filtered(sprite('#.+', { palette: { '+': 'black' } }), { palette }));
  const colorsOf = async (palette, color) => {
    const frame = (await staged(scene(palette), 3, 1, color)).frame();
    return [0, 1, 2].map((x) => Object.values(frame.get(x, 0)).slice(0, 3).map(Math.round).join(''));
  };
  expect(await colorsOf(['red', 'lime'], true)).toEqual(['010', '001', '100']);
  expect(await colorsOf('rainbow', false)).toEqual(['111', '001', '000']);
  expect(() => scene('larva')).toThrow('Did you mean "lava"?');
  const [named, recoloured] = [
    gradient({ colors: 'ocean' }),
    filtered(gradient({ colors: ['black', 'white'] }), { palette: 'ocean' }),
  ];
  const [a, b] = [(await staged(named, 9, 1, true)).greys(), (await staged(recoloured, 9, 1, true)).greys()];
  expect(Math.max(...a.map((grey, x) => Math.abs(grey - b[x])))).toBeLessThan(3);
});

it('glow spreads light as far as its radius, and leaves shapes and even areas as they are', async () => {
  const dot = sprite('#', { position: [3, 2] });
  const { art } = await staged(filtered(dot, { glow: tween(0, 1, 100) }), 7, 5);
  expect([art(0).replace(/[.\n]/g, ''), art(100)]).toEqual([
    '#',
    picture`
      .......
      ..+++..
      ..+#+..
      ..+++..
      .......`,
  ]);
  expect(new Set((await staged(filtered(solid(90), { glow: 2.5 }), 9, 9)).greys())).toEqual(new Set([90]));
});

describe('trails', () => {
  it('fade behind what moves, are gone after their length, and then cost no frames', async () => {
    const { runTo, display, frames } = await playing(filtered(runner, { trails: 300 }), { gamma: 1 });
    const row = (time) => (
      runTo(time),
      display
        .snapshot()
        .pixels.slice(0, 16)
        .map(({ duty }) => duty[0])
    );
    const tail = row(400).slice(0, 11);
    expect([tail[0], tail[10], tail.filter(Boolean).length > 5]).toEqual([0, 255, true]);
    expect(tail).toEqual(tail.toSorted((a, b) => a - b));
    expect([row(920).filter(Boolean), (frames.length = 0), row(9000).at(-1), frames.length]).toEqual([
      [255],
      0,
      255,
      0,
    ]);
  });

  it('look the same whatever was drawn before', async () => {
    const ball = shapes([
      {
        circle: keyframes(
          [
            { at: 0, value: [0, 0, 1] },
            { at: 700, value: [15, 7, 2] },
            { at: 900, value: [15, 7, 2] },
          ],
          { pingPong: true },
        ),
        color: '#f80',
      },
    ]);
    const scene = filtered(ball, { mirror: 'x' }, { trails: tween(50, 600, 3000) });
    const played = await staged(scene, 16, 8, true);
    const time = fc.double({ min: 0, max: 4000, noNaN: true });
    await fc.assert(
      fc.asyncProperty(
        time,
        fc.constantFrom(1000 / 60, 7, 250),
        fc.nat(20),
        async (start, interval, frames) => {
          for (let frame = 0; frame < frames; frame++) played.frame(start + frame * interval);
          const end = start + frames * interval;
          expect(played.frame(end).data).toEqual((await staged(scene, 16, 8, true)).frame(end).data);
        },
      ),
    );
  });

  it('follow a live value', async () => {
    const values = new LiveValues({ x: 0 });
    const { runTo, duty } = await playing(
      filtered(sprite('#', { position: { x: { live: 'x' } } }), { trails: 500 }),
      {},
      { values },
    );
    runTo(2000);
    values.set({ x: 5 });
    runTo(2100);
    expect([duty(0) > 50 && duty(0) < 100, duty(5), (runTo(2600), duty(0))]).toEqual([true, 255, 0]);
  });

  it('never ask their effect for an earlier time while they play', async () => {
    const times: number[] = [];
    const spy = { load: () => ({ draw: (_frame, time) => void times.push(time) }) };
    await render(filtered(spy, { trails: 400 }), {}, { duration: 2000, fps: 47 });
    expect([times.length > 200, times]).toEqual([true, times.toSorted((a, b) => a - b)]);
  });
});

describe('filters', () => {
  it('run in their order, before the mask and the transform, and can be functions', async () => {
    const shift = (inner) => ({
      inner,
      draw: (frame, time) => (inner.draw(frame, time), frame.draw(frame, -1, 0)),
    });
    const dot = sprite('#', { position: [1, 0] });
    const artOf = async (options) => (await staged(layer(dot, options), 6, 1)).art();
    expect(await artOf({ filters: [shift, { mirror: 'x' }] })).toBe('##..##');
    expect(await artOf({ filters: [{ mirror: 'x' }, shift] })).toBe('##.##.');
    expect(
      await artOf({ filters: [{ mirror: 'x' }], mask: sprite('...###'), transform: { position: [1, 0] } }),
    ).toBe('.....#');
  });

  it("keep their layer's length, its slide show and its breath on the chip", async () => {
    const slides = slideshow([layer(solid(9), { duration: 100 }), layer(solid(), { duration: 200 })]);
    const { duration, snapshot } = await render(filtered(slides, { glow: 1 }, { trails: 50 }));
    expect([duration, snapshot.pixels[0].duty[0]]).toEqual([300, 255]);
    const { runTo, chip } = await playing(
      filtered(layer(breathe(), { region: [0, 0, 4, 12] }), { mirror: 'x' }),
    );
    runTo(500);
    expect(chip.breathingLeds()).toHaveLength(96);
  });

  it.each([
    [[{ trails: 100, glow: 1 }], 'has one of trails, mirror, scroll, palette or glow'],
    [[{ blur: 1 }], 'has no option "blur"'],
    [[{ trails: 60_000 }], 'must be 10s or less'],
    [{ glow: 1 }, 'must be a list'],
  ])('%j are refused', (filters, message) => {
    expect(() => layer(solid(), { filters })).toThrow(message);
  });
});

describe('premultiplied light', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const anyColor = fc
    .tuple(share, share, share, share)
    .map(([r, g, b, a]) => ({ r: r * a, g: g * a, b: b * a, a }));
  const anyFilter = fc.oneof(
    fc.record({ palette: fc.array(fc.stringMatching(/^#[0-9a-f]{8}$/), { minLength: 2, maxLength: 4 }) }),
    fc.constantFrom(
      { glow: 1.5 },
      { trails: 100 },
      { mirror: 4 },
      { scroll: [30, 10] },
      { palette: 'rainbow' },
    ),
  );

  it('comes out of any filters with no channel above its alpha', () =>
    fc.assert(
      fc.asyncProperty(
        anyColor,
        fc.array(anyFilter, { minLength: 1, maxLength: 3 }),
        async (color, filters) => {
          const dot = sprite('#+', { color, position: tween([0, 0], [5.5, 2.5], 300), sampling: 'smooth' });
          const { data } = (await staged(filtered(dot, ...filters), 8, 4, true)).frame(170);
          expect(data.filter((light, at) => light < 0 || light > data[at | 3] + 1e-6)).toHaveLength(0);
        },
      ),
    ));

  it('lets a faint pixel stay faint in a palette that does not start at black', async () => {
    const faint = layer(solid(), { opacity: 0.2 });
    expect((await staged(filtered(stack(faint), { palette: ['blue', 'white'] }), 1, 1, true)).rgb()).toEqual([
      51, 51, 51,
    ]);
  });

  it.each([
    ['a palette', filtered(comet(), { palette: ['blue', 'white'] })],
    ['a colour with more light than alpha', solid({ r: 1, g: 1, b: 1, a: 0.01 })],
  ])('leaves no trail of %s lit', async (_name, effect) => {
    const scene = sequence(
      layer(effect, { duration: 3000 }),
      layer(solid('transparent'), { duration: 9000 }),
    );
    const { runTo, display } = await playing(filtered(scene, { trails: 150 }));
    runTo(3170);
    expect(String(display.snapshot())).not.toMatch(/[+#]/);
  });
});
