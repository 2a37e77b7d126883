import { describe, expect, it } from 'vitest';
import { type BoardName, BOARDS } from '../../src/display/boards/catalogue.js';

const LEDS_OF_CHIP = { is31fl3731: 144, is31fl3741: 351, ht16k33: 128, sn3218: 18 };

/** The size, then the LEDs at the top left, top right, bottom left and bottom right, red before green and blue. */
const CORNERS: Record<BoardName, string> = {
  'adafruit-13x9-rgb': '13x9: 314,313,312 349,348,350 236,235,234 271,270,272',
  'adafruit-16x8-backpack': '16x8: 0 15 112 127',
  'adafruit-16x8-featherwing': '16x8: 7 127 0 120',
  'adafruit-8x8-backpack': '8x8: 7 6 119 118',
  'adafruit-8x8-bicolor': '8x8: 8,0 15,7 120,112 127,119',
  'adafruit-charlie-bonnet-16x8': '16x8: 23 143 16 136',
  'adafruit-charlieplex-16x9': '16x9: 0 15 128 143',
  'adafruit-charliewing-15x7': '15x7: 7 24 1 30',
  'pimoroni-11x7': '11x7: 6 78 0 72',
  'pimoroni-5x5-rgb': '5x5: 118,69,85 126,29,45 114,82,98 10,91,107',
  'pimoroni-led-shim': '28x1: 118,69,85 13,77,93 118,69,85 13,77,93',
  'pimoroni-piglow': '6x3: 6 9 0 12',
  'pimoroni-scroll-phat-hd': '17x7: 134 120 128 126',
};

const MATRICES = BOARDS.filter(({ leds }) => leds);
const ledsOf = (name: BoardName) => BOARDS.find((board) => board.name === name)!.leds();

it('every matrix is listed once', () => {
  expect(MATRICES.map(({ name }) => name).sort()).toEqual(Object.keys(CORNERS).sort());
});

describe.each(MATRICES)('$name', (board) => {
  const leds = board.leds();
  const right = Math.max(...leds.map(({ x }) => x));
  const bottom = Math.max(...leds.map(({ y }) => y));

  it("has its corners where its maker's library has them", () => {
    const at = (x: number, y: number) => leds.flatMap((led) => (led.x === x && led.y === y ? led.led : []));
    const corners = [at(0, 0), at(right, 0), at(0, bottom), at(right, bottom)];
    expect(`${right + 1}x${bottom + 1}: ${corners.join(' ')}`).toBe(CORNERS[board.name as BoardName]);
  });

  it('uses only LEDs that its chip has, and none twice', () => {
    expect(leds.filter(({ led }) => !(led >= 0 && led < LEDS_OF_CHIP[board.chip]))).toEqual([]);
    expect(new Set(leds.map(({ led }) => led)).size).toBe(leds.length);
  });

  it('has one LED of each of its colours at every place', () => {
    const colors = new Set(leds.map(({ color }) => color));
    expect(new Set(leds.map(({ x, y, color }) => `${x} ${y} ${color}`)).size).toBe(leds.length);
    expect(leds).toHaveLength((right + 1) * (bottom + 1) * colors.size);
  });
});

it('the 13x9 matrix changes its colour order from column to column, but for the last', () => {
  const topRow = ledsOf('adafruit-13x9-rgb').filter(({ y }) => y === 0);
  const byOutput = topRow.sort((one, other) => one.led - other.led).map(({ color }) => color![0]);
  expect(byOutput.join('')).toBe(`${'bgrgrb'.repeat(6)}grb`);
});

it('each ring of the PiGlow has a tint of its own', () => {
  const leds = ledsOf('pimoroni-piglow');
  expect(new Set(leds.map(({ tint }) => tint)).size).toBe(6);
  expect(leds.filter(({ tint }) => tint === '#ff0000').map(({ x }) => x)).toEqual([0, 0, 0]);
});
