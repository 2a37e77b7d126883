import fc from 'fast-check';
import { InputError, keyframes, loadSceneFile, tween } from 'ledloom';
import { builtInEffects, text } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { expect, it } from 'vitest';
import { numberWriter } from '../../src/options/number-format.js';
import { parseTemplate } from '../../src/timeline/live/template.js';
import { scratchFile } from '../support/scratch.js';
import { staged } from '../support/stage.js';

const plain = async (words: string) => (await staged(text(words), 40, 7)).art();

it.each([
  ['0', 2.5001, '3'],
  ['00', 7, '07'],
  ['0.0', 21, '21.0'],
  ['0.0', 21.45, '21.5'],
  ['0.0', 21.65, '21.7'],
  ['0.00', -1.005, '-1.01'],
  ['0%', 0.285, '29%'],
  ['0.##', 1.5, '1.5'],
  ['.00', 0.25, '.25'],
  ['#', 0, '0'],
  ['#,##0', 1234567, '1,234,567'],
  ['0%', 0.425001, '43%'],
  ["0'%'", 42, '42%'],
  ['+0.0°C', 3, '+3.0°C'],
  ['$#,##0.00', -1200, '-$1,200.00'],
  ['0.0', -0.01, '0.0'],
  ["0 'm2'", 9, '9 m2'],
  ['0', Infinity, 'Infinity'],
])('the format %s writes %d as %s', (pattern, value, written) => {
  expect(numberWriter(pattern)(value)).toBe(written);
});

it.each(['', '%.1f', '%02d', '0.0.0', '0,0', '0 0', "0 'open", '0.#0'])('%j is no format', (pattern) => {
  expect(() => text(1, { format: pattern })).toThrow('is not a number format');
});

it('any pattern is refused or writes digits, and a sound one reads back', () => {
  const pattern = fc.string({ unit: fc.constantFrom(..."00##,.%+'a1 "), maxLength: 10 });
  const value = fc.double({ min: -1e9, max: 1e9, noNaN: true });
  fc.assert(
    fc.property(pattern, value, (pattern, value) => {
      expect(Number(numberWriter('#,##0.00#')(value).replaceAll(',', ''))).toBeCloseTo(value, 2);
      let write;
      try {
        write = numberWriter(pattern);
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(write(value)).toMatch(/\d/);
    }),
    { numRuns: 1000 },
  );
});

it('every format rounds as Intl.NumberFormat does', () => {
  const endsInFive = fc
    .tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.integer({ min: 1, max: 8 }))
    .map(([digits, places]) => Number(`${digits}5e-${places}`));
  const value = fc.oneof(endsInFive, endsInFive, fc.double({ min: -1e18, max: 1e18, noNaN: true }));
  const format = fc.record({
    whole: fc.constantFrom('0', '000', '#,##0'),
    fixed: fc.nat(3),
    optional: fc.constantFrom(0, 0, 1, 2, 17),
    plus: fc.constantFrom('', '+'),
    percent: fc.constantFrom('', '%'),
  });
  fc.assert(
    fc.property(format, value, ({ whole, fixed, optional, plus, percent }, value) => {
      const decimals = '0'.repeat(fixed) + '#'.repeat(optional);
      const intl = new Intl.NumberFormat('en-US', {
        style: percent ? 'percent' : 'decimal',
        useGrouping: whole.includes(','),
        minimumIntegerDigits: whole === '000' ? 3 : 1,
        minimumFractionDigits: fixed,
        maximumFractionDigits: fixed + optional,
        signDisplay: plus ? 'exceptZero' : 'negative',
      });
      expect(numberWriter(plus + whole + (decimals && `.${decimals}`) + percent)(value)).toBe(
        intl.format(value),
      );
    }),
    { numRuns: 5000 },
  );
});

it('numbers count, with as many decimals as they were given', async () => {
  expect((await staged(text(tween(10, 0, 1000)), 40, 7)).art(310)).toBe(await plain('7'));
  expect((await staged(text(tween(0, 1.5, 1000)), 40, 7)).art(600)).toBe(await plain('0.9'));
});

it('keyframes in a file jump, unless there is a format', async () => {
  const scene = 'effect: text\ntext: [{ at: 0, value: 10 }, { at: 1s, value: 0 }]';
  const load = async (yaml: string) =>
    staged(await loadSceneFile(scratchFile('scene.yaml', yaml), builtInEffects), 40, 7);
  const jumping = await load(scene);
  expect([jumping.art(500), jumping.node.nextChange(500)]).toEqual([await plain('10'), 1000]);
  expect((await load(`${scene}\nformat: 0.0`)).art(500)).toBe(await plain('5.0'));
});

it('a format writes live numbers, and leaves words alone', async () => {
  const value$ = new BehaviorSubject<string | number>(21.456);
  const { art } = await staged(text(value$, { format: '0.0°' }), 40, 7);
  expect(art()).toBe(await plain('21.5°'));
  value$.next('off');
  expect(art()).toBe(await plain('off'));
  const mixed = keyframes<string | number>([
    { at: 0, value: 3 },
    { at: 100, value: 'Go' },
  ]);
  expect((await staged(text(mixed, { format: '00' }), 40, 7)).art(50)).toBe(await plain('03'));
});

it.each([
  [' 1e1 ', '10.0'],
  ['0x1F', '31.0'],
  ['1,5', '1,5'],
  ['1e999', '1e999'],
  ['', ''],
])('a format and a template both write %j as %j', async (value, written) => {
  expect(parseTemplate('{v:0.0}', 'text').fill(() => value)).toBe(written);
  expect((await staged(text(value, { format: '0.0' }), 40, 7)).art()).toBe(await plain(written));
});
