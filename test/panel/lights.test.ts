import fc from 'fast-check';
import { Framebuffer, layer, loadDisplayFile, openDisplay, render, sequence, stack, toColor } from 'ledloom';
import { breathe, builtInEffects, gradient, solid, sprite, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { layOut } from '../../src/display/layout.js';
import { assign } from '../../src/display/panel/assignment.js';
import { example, onPanel, range } from '../support/panel.js';
import { scratchFile } from '../support/scratch.js';

const lit = async (leds: unknown, chip = 'tm2673') =>
  (await onPanel(solid(), { chip, lights: [{ leds, at: [0, 0] }] })).litAt();

describe('LEDs', () => {
  it.each([
    ['tm2673', 'SW3/CS5', [36]],
    ['tm2673', 'cs5 / sw3', [36]],
    ['tm2677', 'SW12/CS12', [143]],
    ['tm2666', 'GRID3/SEG5', [36]],
    ['tm2623', 'GRID3/SEG5', [20]],
    ['tm1931', 'OUT7', [6]],
    ['ht16k33', 'COM2/ROW1', [33]],
    ['is31fl3731', 'C2-3', [18]],
    ['is31fl3741', 'SW2/CS31', [69]],
    ['tm2673', 'SW1/CS15..SW2/CS2', [14, 15, 16, 17]],
    ['tm2673', 'SW1/CS2..SW3/CS2', [1, 17, 33]],
    ['tm2673', [5, '9..7', 'SW2/CS1'], [5, 7, 8, 9, 16]],
  ])('of a %s: %j are %j', async (chip, leds, numbers) => {
    expect(await lit(leds, chip)).toEqual(numbers);
  });

  it('follow one another unless they are listed, and take their colours from order', async () => {
    const lights = [[0, 0], { leds: 9, at: [1, 0] }, { at: [2, 0], order: 'grb' }, [3, 0]];
    expect((await onPanel(solid('red'), { lights })).litAt()).toEqual([0, 9, 11, 13]);
  });

  it('of one light all show the same, also in a dim shade', async () => {
    const { dutiesAt } = await onPanel(solid('blue'), {
      chip: 'tm1931',
      gamma: 'srgb',
      brightness: 0.1,
      lights: [{ leds: '0..2', at: [0, 0] }],
    });
    const [first, ...others] = dutiesAt(1).slice(0, 3);
    expect([first > 0, ...others]).toEqual([true, first, first]);
  });
});

describe('a wrong light gets its line and the fix', () => {
  it.each([
    ['{ leds: GRID1/SEG1, at: [9, 0] }', /:5: LED 0 \(GRID1\/SEG1\) is used twice: here and in fan at .*:4/],
    ['{ leds: [3, 3], at: [9, 0] }', /:5: LED 3 .* twice: in this light/],
    [
      '{ leds: GRID10/SEG1, at: [9, 0] }',
      /:5: This tm2666 has no LED at "GRID10\/SEG1".*GRID1\/SEG1 to GRID9\/SEG16/,
    ],
    ['{ leds: 140..150, at: [9, 0] }', /:5: This tm2666 has no LED 150/],
    ['{ leds: 1 }', /:5: .*one of at, line and arc/],
    ['{ line: [[0, 0], [9, 0]] }', /:5: A strip has to list its LEDs/],
    ['{ leds: 1..4, line: [0, 0, 9, 0] }', /:5: line must be a list of points/],
    ['{ leds: 1..4, order: rgb, at: [9, 0] }', /:5: .*there are 4/],
    ['{ leds: 1..6, shape: digit, at: [9, 0], size: [1, 2] }', /:5: .*this has 6 lights/],
    ['{ leds: 1..7, shape: digit, at: [9, 0] }', /:5: A digit needs a centre and a size/],
    ['{ at: [9, 0], icon: flam }', /:5: There is no icon "flam". Did you mean "flame"/],
  ])('%s', async (entry, message) => {
    const yaml = `tiles:\n  - chip: tm2666\n    lights:\n      - { name: fan, at: [0, 0] }\n      - ${entry}\n`;
    await expect(loadDisplayFile(scratchFile('panel.yaml', yaml))).rejects.toThrow(message);
  });

  it.each([
    [{ lights: [[0, 0]], rotate: 90, map: [[0, 0]] }, 'Remove map and rotate'],
    [{ lights: [[0, 0]], ring: true }, 'give them an arc'],
    [{ chip: 'tm1931', lights: range(0, 18).map((x) => [x, 0]) }, "more lights than the chip's 18"],
    [{ tiles: [{ chip: 'tm2623' }, { chip: 'tm1931', lights: [[-5, 0]] }] }, 'no place may be negative'],
  ])('%j', async (display, message) => {
    await expect(openDisplay(display)).rejects.toThrow(message);
  });
});

describe('pixels', () => {
  it('are assigned at the least cost, as a search of all ways finds', () => {
    const choices = fc.uniqueArray(fc.record({ slot: fc.nat(6), cost: fc.nat(9) }), {
      selector: ({ slot }) => slot,
      maxLength: 4,
    });
    const cheapest = ([first, ...rest], taken = []) =>
      first
        ? Math.min(
            ...first.map(({ slot, cost }) =>
              taken.includes(slot) ? Infinity : cost + cheapest(rest, [...taken, slot]),
            ),
          )
        : 0;
    fc.assert(
      fc.property(fc.array(choices, { maxLength: 6 }), (items) => {
        const slots = assign(items);
        const total = slots?.reduce(
          (sum, slot, item) => sum + items[item].find((each) => each.slot === slot)!.cost,
          0,
        );
        expect([total ?? Infinity, new Set(slots).size]).toEqual([cheapest(items), slots?.length ?? 0]);
      }),
      { numRuns: 500 },
    );
  });

  it('go one to each light, wherever the lights are', () => {
    const place = fc.tuple(fc.integer({ min: -300, max: 300 }), fc.integer({ min: 0, max: 40 }));
    fc.assert(
      fc.property(fc.array(place, { minLength: 1, maxLength: 150 }), (lights) => {
        const { tiles, width, height } = layOut({ lights });
        const pixels = tiles[0].wiring.flatMap((led) =>
          led && led.x < width && led.y < height ? `${led.x},${led.y}` : [],
        );
        expect(new Set(pixels).size).toBe(lights.length);
      }),
    );
  });

  it('of a keyboard have a row for each row of keys', async () => {
    expect(layOut(await example('keyboard'))).toMatchObject({ width: 16, height: 5 });
    expect((await onPanel(text('HI'), await example('keyboard'))).litAt().length).toBeGreaterThan(3 * 15);
  });

  it('have the size of pitch, if that is set', () => {
    expect(
      layOut({
        lights: [
          [10, 10],
          [30, 20],
        ],
        pitch: 2,
      }),
    ).toMatchObject({ width: 11, height: 6 });
  });

  it('between the keys all reach a key, at full strength', async () => {
    const display = await openDisplay(await example('keyboard'));
    for (let pixel = 0; pixel < 16 * 5; pixel++) {
      const frame = new Framebuffer(16, 5);
      frame.paint(pixel % 16, pixel / 16, toColor('lime'));
      await display.show(frame);
      expect([...display.chips[0].emulator!.duties()].filter(Boolean), `pixel ${pixel}`).toEqual([255]);
    }
  });

  it('show a picture by position', async () => {
    const lights = [
      [90, 3],
      [0, 0],
      [47, 8],
      [21, 2],
      [70, 5],
    ];
    const duties = (await onPanel(gradient({ colors: ['black', 'white'] }), { lights }))
      .dutiesAt(1)
      .slice(0, 5);
    expect([...duties.keys()].sort((a, b) => duties[a] - duties[b])).toEqual([1, 3, 2, 4, 0]);
  });

  it('take a wipe from left to right', async () => {
    const scene = sequence(
      { transition: { type: 'wipe', duration: 1000, direction: 'right' } },
      layer(solid('black'), { duration: 1000 }),
      layer(solid(), { duration: 2000 }),
    );
    const { dutiesAt } = await onPanel(scene, await example('fryer'));
    expect([dutiesAt(500)[96], dutiesAt(500)[115]]).toEqual([255, 0]);
  });

  it.each(
    builtInEffects
      .map(({ definition }) => definition.name)
      .filter((name) => /plasma|fire$|rain|comet|twinkle|ripple|noise|life|particles/.test(name)),
  )('let %s light a panel', async (name) => {
    const effect = builtInEffects.find(({ definition }) => definition.name === name)!({} as never);
    const { litAt, errors, warnings } = await onPanel(effect, await example('fryer'), { fps: 10 });
    const seen = new Set(range(1, 40).flatMap((step) => litAt(step * 100)));
    expect([seen.size > 15, errors, warnings]).toEqual([true, [], []]);
  });
});

describe('a name means exactly its LEDs', () => {
  const only = (region: unknown, effect = solid()) => layer(effect, { region });

  it('in a map', async () => {
    expect(
      (await onPanel(only('arc'), await loadDisplayFile('test/fixtures/named.display.yaml'))).litAt(),
    ).toEqual([0, 2]);
  });

  it('for every part of the examples', async () => {
    for (const display of [await example('fryer'), await example('keyboard')]) {
      const lights = layOut(display).panel!.members.map(({ light }) => light!);
      for (const name of new Set(lights.map(({ entry }) => entry.name))) {
        const own = lights.flatMap(({ entry, leds }) =>
          entry.name === name ? leds.map(({ led }) => led) : [],
        );
        expect((await onPanel(only(name), display)).litAt(), name).toEqual(own.sort((a, b) => a - b));
        const dark = (await onPanel(stack(solid(), only(name, solid('black'))), display)).litAt();
        expect([own.some((led) => dark.includes(led)), dark.length + own.length], name).toEqual([
          false,
          lights.flatMap(({ leds }) => leds).length,
        ]);
      }
    }
  });

  it('also if it is a number', async () => {
    const keyboard = await example('keyboard');
    expect([
      (await onPanel(only(1), keyboard)).litAt(),
      (await onPanel(only('-'), keyboard)).litAt(),
    ]).toEqual([
      [3, 4, 5],
      [33, 34, 35],
    ]);
  });

  it('under a blend, in a parent with a region', async () => {
    const display = { map: [{ x: 1, y: 0, name: 'ends' }, [2, 0], { x: 3, y: 0, name: 'ends' }] };
    const brighter = expect.toSatisfy((duty) => duty > 100);
    const added = layer(stack(layer(solid(100), { region: 'ends', blend: 'add' })), { region: [1, 0, 3, 1] });
    expect((await onPanel(stack(solid(50), added), display)).dutiesAt(1).slice(0, 3)).toEqual([
      brighter,
      50,
      brighter,
    ]);
  });

  it('and its breath goes to the chip', async () => {
    const lights = [
      { name: 'power', leds: '0..39', at: [0, 0], size: [30, 9] },
      ...range(0, 5).map((x) => [6 * x - 15, 9]),
    ];
    const { chip, runTo } = await onPanel(only('power', breathe()), { lights, gamma: 'srgb' });
    runTo(500);
    expect(chip.breathingLeds()).toEqual(range(0, 39));
  });

  it('but not inside a layer on a strip', async () => {
    const scene = only('progress', stack(only('fan', sprite('#'))));
    await expect(render(scene, await example('fryer'))).rejects.toThrow('inside a layer on a strip');
  });
});
