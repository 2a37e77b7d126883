import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { Framebuffer, InputError, loadFont, toColor } from 'ledloom';
import { describe, expect, it } from 'vitest';
import { artIn } from '../fixtures/text/art-in.js';
import { scratchFile } from '../support/scratch.js';
import { picture } from '../support/stage.js';

const BDF = readFileSync('test/stored/tiny.bdf', 'utf8');
const FUSION =
  'node_modules/@fontsource/fusion-pixel-12px-proportional-sc/files/fusion-pixel-12px-proportional-sc-latin-400-normal';

describe.each([
  ['5x7', 7],
  ['3x5', 5],
])('the %s font', (font, height) => {
  const ascii = Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index));

  it('has ASCII, Western accents, typographic marks, ° and €, within its height', async () => {
    const box = await artIn(font, '\u{10fffd}');
    for (const character of [
      ...ascii,
      ...'ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿŒœ¿¡‘’“”–—…°€£',
    ]) {
      const art = await artIn(font, character);
      expect(art.split('\n'), character).toHaveLength(height);
      expect(art, character).toContain('#');
      if (character !== '0') expect(art, character).not.toBe(box);
    }
  });

  it('draws composed and decomposed accents alike, and unlike the bare letter', async () => {
    expect(await artIn(font, 'e\u0301A\u0308')).toBe(await artIn(font, 'éÄ'));
    expect(await artIn(font, 'é')).not.toBe(await artIn(font, 'e'));
  });
});

it('shows a box for a missing glyph', async () => {
  expect(await artIn('3x5', '\u{10fffd}', 5)).toBe(picture`
    ###
    #.#
    #.#
    #.#
    ###`);
});

it("drops a terminal's colour codes", async () => {
  expect(await artIn('5x7', '\x1b[31mHi\x1b[0m')).toBe(await artIn('5x7', 'Hi'));
});

it('lays out any string', async () => {
  const font = await loadFont();
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), fc.option(fc.nat(20), { nil: undefined }), (words, wrap) => {
      const block = font.layOut(words, { height: 8, wrap });
      block.draw(new Framebuffer(8, 8), -3, -1, toColor('white'));
      expect(Number.isInteger(block.width + block.height)).toBe(true);
    }),
  );
});

it('draws Chinese crisply, at the largest size that fits', async () => {
  expect(await artIn('auto', '中', 9)).toBe(picture`
    ...#...
    #######
    #..#..#
    #..#..#
    #######
    ...#...
    ...#...`);
  expect((await artIn('auto', '中', 12)).split('\n')).toHaveLength(11);
});

/** The plain TTF or OTF that a WOFF file wraps. */
function unwrap(woff: Buffer) {
  const count = woff.readUInt16BE(12);
  const parts = [Buffer.concat([woff.subarray(4, 8), woff.subarray(12, 14)], 12 + 16 * count)];
  for (let table = 0, offset = parts[0].length; table < count; table++) {
    const [from, packed, length] = [4, 8, 12].map((field) => woff.readUInt32BE(44 + 20 * table + field));
    const data = woff.subarray(from, from + packed);
    woff.copy(parts[0], 12 + 16 * table, 44 + 20 * table, 48 + 20 * table);
    parts[0].writeUInt32BE(offset, 20 + 16 * table);
    parts[0].writeUInt32BE(length, 24 + 16 * table);
    parts.push(packed < length ? inflateSync(data) : data);
    offset += length;
  }
  return Buffer.concat(parts);
}

it('loads WOFF2 and plain outline fonts, at the size they were drawn for', async () => {
  const art = await artIn(`${FUSION}.woff2`, 'L', 16);
  expect(art.replace(/^\.+\n|\n\.+$/gm, '')).toMatch(/^(#\.+\n)+#+$/);
  expect(await artIn(unwrap(readFileSync(`${FUSION}.woff`)), 'L', 16)).toBe(art);
});

it('refuses what is no font, or half of one', async () => {
  await expect(loadFont('assets/cat.gif')).rejects.toThrow('not a font that ledloom reads');
  await expect(loadFont('7x5')).rejects.toThrow('Use auto, 5x7, 3x5');
  await expect(loadFont(readFileSync(`${FUSION}.woff2`).subarray(0, 9000))).rejects.toThrow(
    'damaged or cut off',
  );
});

describe('a BDF font', () => {
  it.each([
    ['as it is', BDF],
    ['with a byte-order mark and CRLF', `\ufeff${BDF.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${BDF}`, 'utf16le')],
    ['in lower case', BDF.toLowerCase()],
    ['with a Latin-1 comment', Buffer.from(BDF.replace('FONT tiny', 'COMMENT ©'), 'latin1')],
  ])('loads %s', async (_how, content) => {
    expect(await artIn(Buffer.from(content), 'Hi')).toBe(picture`
      #.#..
      ###.#
      #.#.#`);
  });

  it.each([
    ['E0\n', '', ':17: the glyph has 2 rows, but its BBX says 3'],
    ['E0', 'G0', ':16: "G0" is not a row'],
    ['BBX 3 3', 'BBX 3000 3', ':13: a number here is over the limit of 256'],
    ['ENCODING 72', 'ENCODING H', ':11: expected a whole number'],
    ['"ISO10646"', '"GB2312.1980"', 'not Unicode'],
    [/STARTCHAR i[^]*/, '', 'cut off before ENDFONT'],
    ['CHARS 2', 'CHARS 200000', 'over the limit of 120000 glyphs'],
  ])('with %j as %j is refused', async (right, wrong, message) => {
    await expect(loadFont(scratchFile('bad.bdf', BDF.replace(right, wrong)))).rejects.toThrow(message);
  });

  it('that is damaged anywhere either draws or is refused with its line', async () => {
    const junk = fc.oneof(
      fc.string({ maxLength: 4 }),
      fc.integer({ min: -300, max: 300 }).map(String),
      fc.constantFrom('\n', '', 'BITMAP\n', 'ENDCHAR\n', '9e99'),
    );
    const edits = fc.array(fc.tuple(fc.integer({ min: 10, max: BDF.length }), fc.nat(12), junk), {
      minLength: 1,
      maxLength: 3,
    });
    await fc.assert(
      fc.asyncProperty(edits, async (edits) => {
        const damaged = edits.reduce(
          (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
          BDF,
        );
        const outcome = await artIn(Buffer.from(damaged), 'Hi').catch((error) => error);
        if (outcome instanceof InputError) expect(outcome.where).toMatch(/:\d+$/);
        else expect(outcome).toMatch(/^[.#\n]+$/);
      }),
      { numRuns: 1000 },
    );
  });
});
