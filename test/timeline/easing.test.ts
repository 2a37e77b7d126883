import { defineEffect, option, toColor, toEase } from 'ledloom';
import { describe, expect, it } from 'vitest';
import { easing } from '../../src/timeline/motion/easing.js';
import { FOREIGN_NAMES } from '../../src/timeline/motion/easing-spelling.js';
import { staged } from '../support/stage.js';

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

describe.each([
  ['spring', 0.25, 2],
  ['spring(0.1)', 0.1, 2],
  ['spring(0.5, 1)', 0.5, 1],
  ['Spring( 0.9 , 6 )', 0.9, 6],
])('%s', (name, bounce, swings) => {
  const ease = curve(name);
  const values = Array.from({ length: 4201 }, (_, step) => ease(step / 4200));

  it('overshoots by its bounce, as often as it swings', () => {
    expect(Math.max(...values)).toBeCloseTo(1 + bounce, 6);
    const crossings = values.slice(1, -1).filter((value, before) => value > 1 !== values[before] > 1);
    expect(crossings).toHaveLength(swings);
  });

  it('starts and ends at rest, exactly on its keyframes, and never jumps', () => {
    expect([ease(0), ease(1)]).toEqual([0, 1]);
    expect(ease(0.001)).toBeLessThan(0.001);
    expect(Math.abs(1 - ease(0.999))).toBeLessThan(0.0002);
    expect(Math.max(...values.slice(1).map((value, at) => Math.abs(value - values[at])))).toBeLessThan(0.006);
  });
});

it.each([
  'spring(0)',
  'spring(1)',
  'spring(0.3, 0)',
  'spring(0.3, 1.5)',
  'spring(1, 100, 10)',
  'spring(soft)',
])('%s is refused, with what a spring takes', (name) =>
  expect(() => curve(name)).toThrow('Write spring(bounce, swings)'),
);

it('toEase gives the function of any easing', () => {
  expect([toEase('quadIn')(0.5), toEase([0, 0, 1, 1])(0.5), toEase((at) => at / 2)(0.5)]).toEqual([
    0.25, 0.5, 0.25,
  ]);
  expect(() => toEase('sprung')).toThrow('Did you mean "spring"?');
});

it("a user's effect takes an easing as an option, and gets its function", async () => {
  const dot = defineEffect({
    name: 'dot',
    about: 'A dot that crosses.',
    options: { easing: option.easing().default('linear') },
    load: ({ easing }) => ({
      draw: (frame, time) => frame.paint(4 * easing(time / 100), 0, toColor('white')),
    }),
  });
  expect((await staged(dot(), 4)).art(50)).toBe('..#.');
  expect((await staged(dot({ easing: 'quadIn' }), 4)).art(50)).toBe('.#..');
});
