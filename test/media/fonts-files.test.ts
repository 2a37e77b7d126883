import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { InputError, loadFont } from 'ledloom';
import { text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { readStrikes } from '../../src/media/fonts/bitmap/strikes.js';
import { FONTS, artIn } from '../fixtures/text/art-in.js';
import { scratchFile } from '../support/scratch.js';
import { picture, staged } from '../support/stage.js';

const bytesOf = (name: string) => readFileSync(`${FONTS}/${name}`);
const PCF = gunzipSync(bytesOf('caps7.pcf.gz'));
const HAIRLINE = `${FONTS}/hairline.ttf`;
const T = picture`
  #####
  ..#..
  ..#..
  ..#..
  ..#..
  ..#..
  ..#..`;

it.each([
  'bitmap-only.ttf',
  'caps7.pcf.gz',
  'caps7-descender2.bdf',
  'latin1-spelled-with-hyphen.bdf',
  'no-endfont.bdf',
])('reads %s', async (name) => expect(await artIn(`${FONTS}/${name}`, 'T')).toBe(T));

it('reads a PCF font that is not packed, and a BDF font that is', async () => {
  expect(await artIn(PCF, 'T')).toBe(T);
  expect(await artIn(gzipSync(bytesOf('no-endfont.bdf')), 'T')).toBe(T);
});

it('reads a font in a one-byte encoding', async () => {
  const koi8 = String(bytesOf('latin1-spelled-with-hyphen.bdf'))
    .replace('"ISO"', '"KOI8"')
    .replace('"8859-1"', '"R"')
    .replace('ENCODING 84', 'ENCODING 241');
  expect(await artIn(Buffer.from(koi8), 'Я')).toBe(T);
});

it('takes the size of a strike, and names those that there are', async () => {
  expect(await artIn(`${FONTS}/bitmap-only.ttf`, 'T', 7, 8)).toBe(T);
  await expect(loadFont(`${FONTS}/bitmap-only.ttf`, 9)).rejects.toThrow('no bitmaps of size 9. Use 8,');
});

describe('a strike', () => {
  const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
  const [SMALL, BIG] = ['0203000204', '0203000204000000'];
  const [PADDED, PACKED] = ['a040', 'a8'];

  // Each holds glyph 5, of 3 by 2 pixels.
  it.each([
    ['long offsets and padded rows', '0001 0001 00000000 00000000 00000007', SMALL + PADDED],
    ['one size for all', `0002 0005 00000000 00000001 ${BIG}`, PACKED],
    ['short offsets and packed rows', '0003 0002 00000000 0000 0006', SMALL + PACKED],
    ['sparse offsets and big metrics', '0004 0006 00000000 00000001 0005 0000 0000 000a', BIG + PADDED],
    ['a sparse list of one size', `0005 0005 00000000 00000001 ${BIG} 00000002 0004 0005`, `00${PACKED}`],
    ['big metrics and packed rows', '0001 0007 00000000 00000000 00000009', BIG + PACKED],
  ])('may have %s', (_how, index, image) => {
    const strike = `00000038 00000000 00000001 ${'00'.repeat(32)} 08080101`;
    const [{ glyphAt }] = readStrikes(
      hex(`00020000 00000001 ${strike} 0005 0005 00000008 ${index}`),
      hex(image),
    );
    expect(glyphAt(5)).toMatchObject({ advance: 4, top: 2, ink: Uint8Array.of(255, 0, 255, 0, 255, 0) });
    expect(glyphAt(6)).toBeUndefined();
  });
});

describe('a font that is sound but not for ledloom', () => {
  const woff2 = Buffer.concat([Buffer.from('wOF2'), Buffer.alloc(12), Buffer.from([0x40, 0, 0, 0])], 48);
  const colored = Buffer.from(
    bytesOf('bitmap-only.ttf').toString('latin1').replace('EBDT', 'CBDT'),
    'latin1',
  );

  it.each([
    ['a gzip bomb', gzipSync(Buffer.alloc(50 * 2 ** 20)), 'unpacked, the font is over the limit of 48 MB'],
    ['a WOFF2 bomb', woff2, 'unpacked, the font is over the limit of 48 MB'],
    ['a console font', gzipSync(Buffer.from([0x36, 4, 0, 8, 0, 0])), 'not a font that ledloom reads'],
    ['Type 1', Buffer.from('%!PS-AdobeFont-1.0'), 'not a font that ledloom reads'],
    ['colour emoji', colored, 'colour pictures'],
  ])('is not called damaged: %s', async (_what, bytes, message) => {
    const error = await loadFont(bytes).catch((error) => error);
    expect(error.message).toContain(message);
    expect(error.message).not.toContain('damaged');
  });
});

it.each([
  ['PCF', PCF],
  ['packed PCF', bytesOf('caps7.pcf.gz')],
  ['bitmap TTF', bytesOf('bitmap-only.ttf')],
  ['outline TTF', bytesOf('hairline.ttf')],
])('a damaged %s either draws or is refused', async (_kind, sound) => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff));
  const edits = fc.array(fc.tuple(fc.nat(sound.length - 1), byte), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(
      edits,
      fc.option(fc.nat(sound.length), { freq: 2, nil: undefined }),
      async (edits, cut) => {
        const damaged = Buffer.from(sound);
        for (const [at, value] of edits) damaged[at] = value;
        const outcome = await artIn(damaged.subarray(0, cut && cut % 3 === 0 ? cut : undefined), 'THä').catch(
          (error) => error,
        );
        if (!(outcome instanceof InputError)) expect(outcome).toMatch(/^[.+#\n]+$/);
      },
    ),
    { numRuns: 300 },
  );
});

describe('an outline font with strokes of half a pixel', () => {
  it('keeps them, and the dot of its i', async () => {
    expect(await artIn(HAIRLINE, 'Hi', 9)).toBe(picture`
      #...#.#
      #...#..
      #...#.#
      #####.#
      #...#.#
      #...#.#
      #...#.#
      .......
      .......`);
  });

  it.each([8, 9, 10, 11, 12])(
    'keeps two dots clear of their letter, and a descender, in %i rows',
    async (height) => {
      const rows = (await artIn(HAIRLINE, 'Äg', height)).split('\n');
      expect(rows.length).toBeLessThanOrEqual(height);
      expect(rows[0]).toMatch(/^\.*[#+]+\.+[#+]+\.+$/);
      expect(rows[1]).toMatch(/^\.+$/);
      expect(rows.at(-1)).toMatch(/^\.+[#+]{2,}$/);
    },
  );

  it('keeps to on and off when it is large', async () => {
    expect(await artIn(HAIRLINE, 'Hi', 30)).toMatch(/^[.#\n]+$/);
  });
});

it.each(['WinRoman', 'AppleRoman', 'Adobe-Standard'])(
  'a BDF font with the registry %s has its letters',
  async (registry) => {
    const font = readFileSync('test/fixtures/text/registry.bdf', 'utf8').replace(
      '"WinRoman"',
      `"${registry}"`,
    );
    const { art } = await staged(text('L', { font: scratchFile('font.bdf', font) }), 3, 4);
    expect(art()).toBe('#..\n#..\n#..\n###');
  },
);
