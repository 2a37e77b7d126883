import fc from 'fast-check';
import { Framebuffer, loadFont, toColor } from 'ledloom';
import { describe, expect, it } from 'vitest';
import { graphemesOf } from '../../src/media/fonts/shaping/clusters.js';
import { FONTS, artIn, bdfOf } from '../fixtures/text/art-in.js';
import { picture } from '../support/stage.js';

const bothCases = (letters: string) => letters + letters.toUpperCase();

it.each([
  ['Cyrillic', bothCases('абвгдеёжзийклмнопрстуфхцчшщъыьэюяґєіїўђјљњћџ')],
  ['Greek', bothCases('αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ')],
])('has all of %s in 7 rows', async (_script, letters) => {
  const block = (await loadFont()).layOut(letters, { height: 7 });
  expect(block).toMatchObject({ height: 7, missing: [], cramped: [], length: letters.length });
});

it('draws Cyrillic to match the Latin beside it', async () => {
  expect(await artIn('auto', 'Да')).toBe(picture`
    ..###......
    .#..#......
    .#..#...##.
    .#..#.....#
    .#..#...###
    ######.#..#
    #....#..###`);
  expect(await artIn('auto', 'Пп', 5)).toBe(picture`
    ####....
    #..#.###
    #..#.#.#
    #..#.#.#
    #..#.#.#`);
});

describe('Vietnamese', () => {
  it('gets both marks where there are rows for them', async () => {
    expect(await artIn('auto', 'ệếở', 12)).toBe(picture`
      .......#........
      ......#.........
      .#....#....##...
      #.#..#.#....#...
      .##...##...##..#
      #..#.#..#.#..##.
      ####.####.#..#..
      #....#....#..#..
      .###..###..##...
      ................
      .#..............`);
  });

  it('has every letter from 8 rows up, and says what it loses in 7', async () => {
    const letters =
      Array.from({ length: 90 }, (_, index) => String.fromCharCode(0x1ea0 + index)).join('') + 'đĐơư';
    const font = await loadFont();
    for (const height of [8, 9, 11]) {
      expect(font.layOut(letters, { height })).toMatchObject({ height, missing: [], cramped: [] });
    }
    expect(font.layOut('Việt', { height: 7 })).toMatchObject({ height: 7, cramped: ['ệ'] });
  });
});

it('tells every capital and digit apart in 4 rows', async () => {
  const arts = await Promise.all(
    Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789', (each) => artIn('auto', each, 4)),
  );
  expect(new Set(arts).size).toBe(36);
  expect(await artIn('auto', 'TIp', 4)).toBe(picture`
    ###.###.###
    .#...#..#.#
    .#...#..###
    .#..###.#..`);
});

describe('a combining mark', () => {
  it('goes where its font puts it', async () => {
    expect(await artIn(`${FONTS}/thai-mark.bdf`, 'ทิ', 9)).toBe(picture`
      .###.
      #####
      .....
      ##.#.
      .##.#
      .#..#
      .#..#
      .#..#`);
  });

  it('goes over its letter in a font of cells, and above a capital', async () => {
    const font = bdfOf({ q: '### ###', Q: '### ### ### ###', '\u0301': ['.#.', 3, 0, 3] });
    expect(await artIn(font, 'q\u0301Q\u0301')).toBe(picture`
      ....#.
      ......
      .#.###
      ...###
      ######
      ######`);
  });

  it('that no font has leaves its letter, and is reported', async () => {
    expect(await artIn('5x7', 'a\u0362')).toBe(await artIn('5x7', 'a'));
    expect((await loadFont()).layOut('a\u0362', { height: 7 }).missing).toEqual(['a\u0362']);
  });
});

describe('right to left', () => {
  // Each character is a bar of its own height.
  const bar = (height: number) => Array(height).fill('#').join(' ');
  const font = bdfOf({
    א: bar(1),
    ב: bar(2),
    1: bar(3),
    2: bar(4),
    a: bar(5),
    '(': bar(6),
    ')': bar(7),
    ' ': '.',
  });
  const heights = async (words: string) => {
    const rows = (await artIn(font, words)).split('\n');
    return Array.from(rows[0], (_, x) => rows.filter((row) => row[x] === '#').length).join('');
  };

  it('starts on the right', async () => {
    expect(await artIn(`${FONTS}/hebrew.bdf`, 'דן')).toBe(picture`
      ##.#####
      .#....#.
      .#....#.
      .#....#.
      .#....#.`);
  });

  it('keeps numbers and Latin in their order, and turns brackets round', async () => {
    expect(await heights('אב 12')).toBe('34021');
    expect(await heights('a אב')).toBe('5021');
    expect(await heights('א(ב)')).toBe('6271');
  });

  it('joins Arabic by the forms of a bitmap font', async () => {
    const forms = bdfOf({
      ب: bar(1),
      '\ufe8f': bar(1),
      '\ufe91': bar(2),
      '\ufe92': bar(3),
      '\ufe90': bar(4),
      '\ufefc': bar(5),
      ' ': '.',
    });
    expect(await artIn(forms, 'ببب ب بلا')).toBe(picture`
      #.......
      #....#..
      #....##.
      ##...###
      ##.#.###`);
  });

  it("joins Arabic and places its marks by an outline font's rules", async () => {
    expect(await artIn(`${FONTS}/hairline.ttf`, 'ببَب', 40, 10)).toBe(picture`
      ..........
      ..........
      .....##...
      ..........
      #.........
      #....#...#
      ##########
      ..........
      ..........`);
  });
});

describe('an emoji', () => {
  it.each(['🧑🏽‍🚀', '🇩🇪', '👨‍👩‍👧', '👍🏽', '1️⃣'])('is one character: %s', async (emoji) => {
    expect((await loadFont()).layOut(emoji, { height: 8 }).length).toBe(1);
  });

  it('of a heart is the heart of the font', async () => {
    expect(await artIn('auto', '❤️', 12)).toBe(await artIn('auto', '♥', 12));
  });
});

it('any text at all is drawn within its block', async () => {
  const fonts = await Promise.all(
    ['auto', `${FONTS}/hairline.ttf`, `${FONTS}/thai-mark.bdf`].map((each) => loadFont(each)),
  );
  const awkward = fc.constantFrom(...'aÄơệЙώ中אבلابทิ☀👍🏽( \n\u0301\u0323\u064e\u200d\u202e\ufe0f', '\ud83d');
  const character = fc.oneof(awkward, awkward, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }));
  const layout = fc.record({
    height: fc.integer({ min: 1, max: 14 }),
    wrap: fc.option(fc.integer({ min: 1, max: 20 }), { nil: undefined }),
  });
  fc.assert(
    fc.property(fc.constantFrom(...fonts), fc.string({ unit: character }), layout, (font, words, layout) => {
      const block = font.layOut(words, layout);
      const inkWith = (margin: number) => {
        const frame = new Framebuffer(
          Math.max(1, block.width) + 2 * margin,
          Math.max(1, block.height) + 2 * margin,
        );
        block.draw(frame, margin, margin, toColor('white'));
        return frame.data.filter((light) => light > 0).length;
      };
      expect(inkWith(0)).toBe(inkWith(10));
    }),
    { numRuns: 500 },
  );
});

it('finds the clusters of a long text as it would in one go', () => {
  const parts = fc.constantFrom(
    'a',
    'д',
    '中',
    '\u0301',
    '\u200d',
    '👩',
    '🏽',
    '🇩',
    '\ufe0f',
    'ท',
    '\u0e34',
    '\n',
    '\ud83d',
  );
  const segmenter = new Intl.Segmenter();
  fc.assert(
    fc.property(fc.string({ unit: parts, maxLength: 700, size: 'max' }), (words) => {
      expect(graphemesOf(words)).toEqual(Array.from(segmenter.segment(words), ({ segment }) => segment));
    }),
    { numRuns: 50 },
  );
});
