import { text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { FONTS, bdfOf } from '../fixtures/text/art-in.js';
import { staged } from '../support/stage.js';

const fontOf = (characters: string) =>
  bdfOf(Object.fromEntries(Array.from(characters, (each) => [each, '#'])));
const warningsOf = async (words: string, font: string | Buffer = fontOf(words)) =>
  (await staged(text(words, { font }), 32, 16)).warnings;
const NEEDS_OUTLINES = expect.stringMatching(/cannot shape .* an outline font/);

it.each([
  ['Devanagari', 'कि'],
  ['Bengali', 'কো'],
  ['Gurmukhi', 'ਸਿ'],
  ['Tamil', 'கை'],
  ['Telugu', 'క్క'],
  ['Malayalam', 'കേ'],
  ['Sinhala', 'කෙ'],
  ['Tibetan', 'སྐ'],
  ['Burmese', 'မြ'],
  ['Khmer', 'ខ្មែ'],
  ['Javanese', 'ꦏꦺ'],
  ['Syriac', 'ܫܠܡ'],
  ['Mongolian', 'ᠮᠣᠩ'],
  ['Adlam', '𞤀𞤣'],
  ['Arabic without its forms', 'سلم'],
  ['Pashto', 'ښځ'],
  ['old Korean', 'ᄒᆞᆫ'],
])('%s in a bitmap font asks for an outline font', async (_script, words) => {
  expect(await warningsOf(words)).toEqual([NEEDS_OUTLINES]);
});

it('so does a script that the built-in fonts lack', async () => {
  expect(await warningsOf('कि', 'auto')).toContainEqual(NEEDS_OUTLINES);
});

it.each(['שָׁלוֹם', 'ทิ', 'မာ', 'कम १२', '한글', 'دار ١٢'])('%s needs no shaping', async (words) => {
  expect(await warningsOf(words)).toEqual([]);
});

it('nor does Arabic that the font joins, by forms or by rules', async () => {
  expect(await warningsOf('بـب', fontOf('بـ\ufe91\ufe90'))).toEqual([]);
  expect(await warningsOf('ببب', `${FONTS}/hairline.ttf`)).toEqual([]);
});
