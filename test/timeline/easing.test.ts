import { expect, it } from 'vitest';
import { easing } from '../../src/timeline/easing.js';
import { FOREIGN_NAMES } from '../../src/timeline/easing-spelling.js';

const curve = (name: string) => easing.kind.check(name, 'easing');

it.each(['Sine', 'Quad', 'Cubic', 'Quart', 'Quint', 'Expo', 'Circ', 'Back', 'Elastic', 'Bounce'])(
  'the family %s is read with its direction before or after it',
  (family) => {
    for (const end of ['In', 'Out', 'InOut']) {
      const spellings = [
        `ease${end}${family}`,
        `ease-${end}-${family}`,
        `${end}${family}`,
        `ease${family}${end}`,
        `${family}.${end}`,
        `${family}.ease${end}`,
      ];
      for (const spelling of spellings) expect(curve(spelling), spelling).toBe(curve(family + end));
    }
  },
);

it.each([
  ['power1.inOut', 'quadInOut'],
  ['Power2.easeIn', 'cubicIn'],
  ['power3.out', 'quartOut'],
  ['power4', 'quintOut'],
  ['Strong.easeOut', 'quintOut'],
  ['easeSinIn', 'sineIn'],
  ['Exponential.InOut', 'expoInOut'],
  ['none', 'linear'],
  ['Linear.easeNone', 'linear'],
  ['power0.in', 'linear'],
])('%s is %s', (spelling, name) => {
  expect(curve(spelling)).toBe(curve(name));
});

it.each([
  ['easeInQuart', 0.5 ** 4],
  ['easeOutQuint', 1 - 0.5 ** 5],
  ['easeInCirc', 1 - Math.sqrt(0.75)],
  ['back.in(3)', 4 * 0.5 ** 3 - 3 * 0.5 ** 2],
  ['elastic.out(1, 1)', 1 + 2 ** -5],
])('half way, %s is at %d', (name, value) => {
  expect(curve(name)(0.5)).toBeCloseTo(value, 2);
});

it('reads every name that the schema offers', () => {
  for (const name of FOREIGN_NAMES) expect(curve(name)(1)).toBeCloseTo(1);
});

it.each([
  ['easeCubic', 'cubicIn, cubicOut or cubicInOut'],
  ['bounce', 'bounceIn, bounceOut or bounceInOut'],
  ['easeOutBakc', 'Did you mean "easeOutBack"?'],
  ['quadInOt', 'Did you mean "quadInOut"?'],
  ['quad.in(2)', 'Only back takes a number'],
  ['back.out(much)', 'Only back takes a number'],
  ['elastic.out(1, 0)', 'a period above 0'],
])('%s is refused with advice', (name, advice) => {
  expect(() => curve(name)).toThrow(advice);
});
