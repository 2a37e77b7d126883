import fc from 'fast-check';
import {
  InputError,
  doctor,
  layer,
  listBoards,
  loadDisplayFile,
  openDisplay,
  render,
  stack,
  tune,
  tween,
} from 'ledloom';
import { gradient, plasma, solid, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { screenColorOf } from '../../src/render/led-color.js';
import { ledloom } from '../support/command.js';
import { playing } from '../support/virtual-display.js';
import { scratchFile } from '../support/scratch.js';
import { picture } from '../support/stage.js';

const still = async (scene, display) => (await render(scene, display, { duration: 0 })).snapshot;

describe.each(listBoards().filter(({ chip, digits }) => chip !== 'attiny88' && !digits))(
  '$name',
  ({ name: board, width, height, address }) => {
    it('starts dark from any state, at its own address, and white lights every pixel', async () => {
      const { display, runTo, transfers, duty } = await playing(layer(solid(), { start: 10 }), {
        board,
        emulator: { scramble: 7 },
      });
      expect(display.snapshot().toString()).toBe(new Array(height).fill('.'.repeat(width)).join('\n'));
      runTo(20);
      expect(display.snapshot().toString()).toBe(new Array(height).fill('#'.repeat(width)).join('\n'));
      expect([duty(), ...new Set(transfers.map((transfer) => transfer.address))]).toEqual([255, address]);
    });

    it('passes doctor, and can be tuned', async () => {
      expect(await doctor({ board })).toMatchObject({ ok: true, badLeds: [] });
      expect((await tune(plasma(), { board }, { duration: 200 })).predictedFps).toBeGreaterThan(55);
    });
  },
);

describe('a board', () => {
  it('is found by any part of its name that no other has', async () => {
    expect((await openDisplay({ board: 'Scroll pHAT' })).chips[0].board).toBe('pimoroni-scroll-phat-hd');
    await expect(openDisplay({ board: '8x8' })).rejects.toThrow(
      'could be adafruit-8x8-backpack or adafruit-8x8-bicolor',
    );
    await expect(openDisplay({ board: 'hat' })).rejects.toThrow(
      'could be pimoroni-scroll-phat-hd or raspberry-pi-sense-hat',
    );
    await expect(openDisplay({ board: 'pimoroni-piglo-w2' })).rejects.toThrow(
      'Did you mean "pimoroni-piglow"?',
    );
    await expect(openDisplay({ board: 'piglow', chip: 'tm1931' })).rejects.toThrow('Remove "chip"');
  });

  it.each([
    ['pimoroni-scroll-phat', 'at 0x60'],
    ['Pimoroni Scroll pHAT', 'at 0x60'],
    ['5x7', 'There is no board'],
    ['6x9', 'There is no board'],
  ])('is not taken for %s, which is another', async (board, message) => {
    await expect(openDisplay({ board })).rejects.toThrow(message);
  });

  it.each(['scroll-phat', 'pimoroni-scroll', 'phat-hd', '15x7', '11x7', '13x9-rgb', '5x5', 'shim', 'bonnet'])(
    'is still found as %s',
    async (board) => {
      expect((await openDisplay({ board })).chips[0].board).toContain(board);
    },
  );

  it('turns, and joins a wall', async () => {
    const tiles = [
      { board: '11x7', rotate: 90 },
      { board: '11x7', x: 7 },
      { chip: 'tm2623', x: 18 },
    ];
    const { display } = await render(solid(), { tiles }, { duration: 0 });
    expect([display.width, display.height, ...display.chips.map(({ address }) => address)]).toEqual([
      26, 11, 0x75, 0x74, 0x40,
    ]);
  });

  it('previews in its own colours', async () => {
    const { pixels } = await still(solid(), { board: 'piglow' });
    expect([pixels[0], pixels[4]].map((pixel) => screenColorOf(pixel, false))).toEqual([
      [255, 0, 0],
      [0, 0, 255],
    ]);
  });

  it('takes another order of colours', async () => {
    const litBy = async (color, order) => {
      const { display } = await render(solid(color), { board: '13x9', order }, { duration: 0 });
      return display.chips[0].emulator.duties().join();
    };
    expect(await litBy('red', 'bgr')).toBe(await litBy('blue', 'rgb'));
    expect(await litBy('red', 'bgr')).not.toBe(await litBy('red', 'rgb'));
  });

  it('is one flag, and "ledloom boards" lists it', async () => {
    expect((await ledloom(['render', '--text', 'Hi', '--board', 'scroll@0x77'])).stdout).toContain(
      'pimoroni-scroll-phat-hd 17x7',
    );
    expect((await ledloom(['boards'])).stdout.match(/ at 0x/g)).toHaveLength(16);
    expect(await ledloom(['render', '--board', 'scroll', '--chip', 'tm2673'])).toMatchObject({ code: 2 });
  });
});

describe('an IS31FL3731', () => {
  const board = 'scroll-phat-hd';

  it('never has an LED switched on that is not fitted, through faults and sleep', async () => {
    const { chip, runTo, display } = await playing(solid(), {
      board,
      refresh: 300,
      emulator: { scramble: 3 },
    });
    runTo(1);
    const fitted = chip.switchedOnLeds();
    expect(fitted).toHaveLength(17 * 7);
    const strays = new Set();
    chip.writes$.subscribe(() =>
      chip.duties().forEach((duty, led) => duty > 0 && !fitted.includes(led) && strays.add(led)),
    );
    chip.brownOut();
    runTo(400);
    await display.sleep();
    await display.wake();
    runTo(450);
    expect(strays).toEqual(new Set());
    expect([...chip.duties()].filter((duty) => duty === 255)).toHaveLength(fitted.length);
  });

  it('shows only whole pictures where an update is long', async () => {
    const { chip, runTo, player } = await playing(plasma({ size: 4 }), { board });
    runTo(1);
    const [shown, whole] = [new Set(), new Set([chip.duties().join()])];
    chip.writes$.subscribe(() => shown.add(chip.duties().join()));
    player.frames$.subscribe(() => whole.add(chip.duties().join()));
    runTo(500);
    expect(whole.size).toBeGreaterThan(25);
    expect(shown).toEqual(whole);
  });

  it('scrolls text by its on/off bits', async () => {
    const { runTo, frames } = await playing(text('Hello, World! 0123456789', { speed: 30 }), { board });
    runTo(4000);
    expect(Math.max(...frames.slice(30).map(({ bytes }) => bytes))).toBeLessThanOrEqual(19);
  });
});

describe("an IS31FL3741 with Adafruit's resistor", () => {
  it('drives about 10 mA, and could not pass its rating even at full global current', async () => {
    const { chip, runTo } = await playing(solid(), { board: '13x9' });
    runTo(1);
    expect(chip.current).toBeCloseTo(10, 0);
    for (const bytes of ['fec5', 'fd04', '01ff']) chip.write(Buffer.from(bytes, 'hex'));
    expect(chip.current).toBeLessThan(38.3);
  });

  it('balances white in its scaling registers, which leaves PWM its full range', async () => {
    const { runTo, transfers, display } = await playing(solid(), {
      board: '13x9',
      whiteBalance: [1, 0.5, 0.25],
    });
    runTo(1);
    const pwm = transfers
      .filter(({ bytes }) => bytes.length > 2)
      .flatMap(({ bytes }) => [...bytes.subarray(1)]);
    expect(pwm).toEqual(new Array(351).fill(255));
    expect(display.snapshot().pixels[0].duty).toEqual([255, 128, 64]);
  });

  it('finds open and shorted LEDs, and restores the picture', async () => {
    const { chip, display, settle, runTo, scheduler, duty } = await playing(solid(), { board: '13x9' });
    chip.openLeds.add(349);
    chip.shortedLeds.add(234);
    expect(await settle(display.chips[0].testLeds())).toEqual([
      { fault: 'open', led: 349, x: 12, y: 0, color: 'red' },
      { fault: 'short', led: 234, x: 0, y: 8, color: 'blue' },
    ]);
    runTo(scheduler.now() + 20);
    expect([duty(), Math.round(chip.current)]).toEqual([255, 10]);
  });
});

describe('an HT16K33', () => {
  const board = '8x8-backpack';

  it.each(['white', 'blue', 60])('shows %s text as it is drawn', async (color) => {
    expect((await still(text('T', { color }), { board })).toString()).toBe(
      (await still(text('T'), { chip: 'tm2623' })).toString(),
    );
  });

  it('lights what looks at least half as bright as the brightest, or dithers', async () => {
    const ramp = gradient({ colors: ['black', 'white'] });
    const rowsOf = async (more) =>
      (await still(ramp, { board, ...more })).toString().split('\n').slice(0, 4).join('\n');
    expect(await rowsOf({})).toMatch(/^(\.{4}#{4}\n?){4}$/);
    expect(await rowsOf({ threshold: 0.25 })).toMatch(/^(\.{2}#{6}\n?){4}$/);
    expect(await rowsOf({ dither: true })).toBe(picture`
      ..#.####
      ...#.#.#
      ..#.#.##
      ...#.###`);
  });

  it('fades down its 16 steps, with the picture standing, and then goes dark', async () => {
    const { runTo, chip, display } = await playing(layer(text('T'), { opacity: tween(1, 0, 1000) }), {
      board,
    });
    const [currents, pictures] = [new Set(), new Set()];
    for (let time = 0; time <= 1000; time += 10) {
      runTo(time);
      currents.add(chip.current);
      pictures.add(display.snapshot().toString());
    }
    expect([...currents]).toEqual(Array.from({ length: 16 }, (_, step) => 1.875 * (16 - step)));
    expect([...pictures].map((shown) => shown.includes('#'))).toEqual([true, false]);
  });

  it('stays lit at any brightness above 0, and says so when a scene is too faint for it', async () => {
    expect((await still(text('T'), { board, brightness: 0.02 })).toString()).toContain('#');
    expect((await still(text('T'), { board, brightness: 0 })).toString()).not.toContain('#');
    expect((await render(solid(25), { board })).warnings).toEqual([expect.stringContaining('too faint')]);
  });

  it('keeps to any power limit', () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 2, max: 170 }), async (powerLimit) => {
        const [{ emulator }] = (await render(solid(), { board, powerLimit }, { duration: 0 })).display.chips;
        const milliamps = (emulator.duties().filter(Boolean).length * emulator.current) / 8;
        expect(milliamps).toBeLessThanOrEqual(powerLimit * 1.005);
        expect(milliamps).toBeGreaterThan(powerLimit / 2.1);
      }),
      { numRuns: 30 },
    ));
});

describe('a grid', () => {
  const placesOf = async (tile) => {
    const { chips } = (await render(solid(), { tiles: [tile] }, { duration: 0 })).display;
    const { regions } = await doctor({ tiles: [tile], emulate: true });
    return chips.map(
      ({ bus, address }, index) => `${bus}/${address.toString(16)} ${regions[index].slice(0, 2)}`,
    );
  };

  it('counts addresses along its rows', async () => {
    expect(await placesOf({ chip: 'tm2673', bus: 1, address: 0x54, x: 2, grid: [2, 2] })).toEqual([
      '1/54 2,0',
      '1/55 18,0',
      '1/56 2,12',
      '1/57 18,12',
    ]);
  });

  it('can wind down its columns, turned, over several buses', async () => {
    const grid = { columns: 2, rows: 2, by: 'columns', serpentine: true, buses: [1, 3] };
    expect(await placesOf({ board: 'scroll', rotate: 90, grid })).toEqual([
      '1/74 0,0',
      '1/75 0,17',
      '3/74 7,17',
      '3/75 7,0',
    ]);
  });

  it('has one SYNC master', async () => {
    const display = await openDisplay({ chip: 'tm2673', sync: 'master', grid: [4, 4] });
    expect([display.width, display.height, display.chips.length]).toEqual([64, 48, 16]);
  });

  it('is refused, with its line, where the addresses run out', async () => {
    const file = scratchFile('wall.yaml', 'tiles:\n  - { chip: tm2677, bus: 1, grid: [5, 1] }');
    await expect(loadDisplayFile(file)).rejects.toThrow(/wall.yaml:2: .* has room for 4. List more buses/);
  });
});

describe('a named region', () => {
  const panel = () =>
    loadDisplayFile(
      scratchFile(
        'panel.yaml',
        `regions: { load: [2, 0, 3, 1], alarm: [5, 0] }
tiles:
  - chip: tm1931
    map: [{ x: 0, y: 0, name: Wi-Fi }, [1, 0], [2, 0], [3, 0], [4, 0], [5, 0]]`,
      ),
    );

  it('places a layer, from inside another region too', async () => {
    const nested = layer(layer(solid(), { region: 'alarm' }), { region: [3, 0, 3, 1] });
    expect((await still(stack(layer(solid(), { region: 'wifi' }), nested), await panel())).toString()).toBe(
      '#....#',
    );
    expect((await still(layer(solid(), { region: 'load' }), await panel())).toString()).toBe('..###.');
  });

  it('that the display lacks is an error', async () => {
    await expect(still(layer(solid(), { region: 'alarn' }), await panel())).rejects.toThrow(
      'Did you mean "alarm"?',
    );
    await expect(still(layer(solid(), { region: 'alarm' }), {})).rejects.toBeInstanceOf(InputError);
  });
});
