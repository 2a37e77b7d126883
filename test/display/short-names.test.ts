import { expect, it } from 'vitest';
import { boardOption } from '../../src/display/boards/catalogue.js';

/** The boards of b200d67, where any part of a name picked the one board that had it. */
const RELEASED = [
  'adafruit-charlieplex-16x9',
  'adafruit-charliewing-15x7',
  'adafruit-charlie-bonnet-16x8',
  'adafruit-13x9-rgb',
  'adafruit-8x8-backpack',
  'adafruit-16x8-backpack',
  'adafruit-16x8-featherwing',
  'adafruit-8x8-bicolor',
  'pimoroni-scroll-phat-hd',
  'pimoroni-11x7',
  'pimoroni-led-shim',
  'pimoroni-5x5-rgb',
  'pimoroni-piglow',
];

const fold = (name: string) => name.replaceAll('-', '');
const ownersOf = (part: string) => RELEASED.filter((name) => fold(name).includes(fold(part)));

function pickedBy(part: string) {
  try {
    return boardOption.check(part, 'board').name;
  } catch {
    return undefined;
  }
}

it.each(RELEASED)('every part of %s that picked it still does', (name) => {
  const lost: string[] = [];
  for (let from = 0; from < name.length; from++) {
    for (let to = from + 1; to <= name.length; to++) {
      const part = name.slice(from, to);
      // These two kinds name other products: a 5x7 is no 15x7, and a Scroll pHAT no Scroll pHAT HD.
      const isAnother =
        (from > 0 && /^\d\d/.test(name.slice(from - 1))) || fold(part) === 'pimoroniscrollphat';
      if (ownersOf(part).length === 1 && !isAnother && pickedBy(part) !== name) lost.push(part);
    }
  }
  expect(lost).toEqual([]);
});

it('the Sense HAT has the parts that no other board has', () => {
  expect(['hat', 'sense', 'Sense HAT', 'raspberry', 'pi'].map(pickedBy)).toEqual([
    'pimoroni-scroll-phat-hd',
    'raspberry-pi-sense-hat',
    'raspberry-pi-sense-hat',
    'raspberry-pi-sense-hat',
    undefined,
  ]);
});
