import { type Effect, ICON_NAMES, iconPicture, row, toColor } from 'ledloom';
import { icon, solid, text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { EMOJI } from '../../src/media/icons/emoji.js';
import { findIcon, iconForEmoji } from '../../src/media/icons/icons.js';
import { artOf, picture, rgbOf, staged } from '../support/stage.js';

it('stands in the middle, at full light on one-colour LEDs', async () => {
  expect((await staged(icon('heart'), 9, 8)).art()).toBe(picture`
    .........
    ..##.##..
    .#######.
    .#######.
    ..#####..
    ...###...
    ....#....
    .........`);
});

it('has its own colours on RGB LEDs, unless it is given one', async () => {
  const colorsOf = async (options) =>
    new Set(rgbOf((await staged(icon('home', options), 8, 8, true)).frame()).map(String));
  expect(await colorsOf({})).toEqual(new Set(['0,0,0', '255,16,16', '255,255,255']));
  expect(await colorsOf({ color: 'blue' })).toEqual(new Set(['0,0,0', '0,0,255']));
});

it('takes only its own width in a row', async () => {
  expect((await staged(row(icon('mail'), solid(128)), 16, 8)).art()).toBe(picture`
    .........+++++++
    ########.+++++++
    ##....##.+++++++
    #.#..#.#.+++++++
    #..##..#.+++++++
    #......#.+++++++
    ########.+++++++
    .........+++++++`);
});

it('is enlarged by its scale, as far as there is room', async () => {
  expect((await staged(icon('heart', { scale: 2 }), 32, 32)).node.bounds).toEqual([9, 10, 14, 12]);
  expect((await staged(icon('heart', { scale: 9 }), 16, 12)).node.bounds).toEqual([1, 0, 14, 12]);
});

it('shrinks to a low display and stays crisp', async () => {
  const { art, warnings } = await staged(icon('arrowUp'), 7, 7);
  expect(art()).toBe(picture`
    ...#...
    ..###..
    .#####.
    #######
    ...#...
    ...#...
    ...#...`);
  expect(warnings).toEqual([]);
});

it('is still a sun in five rows', async () => {
  expect((await staged(icon('sun'), 5, 5)).art()).toBe(picture`
    #.#.#
    .###.
    #####
    .###.
    #.#.#`);
});

it('still smiles in seven rows', async () => {
  expect((await staged(icon('smile'), 8, 7)).art()).toContain('#.####.#\n##....##');
});

it.each([5, 6, 7])('every icon differs from the others in a square of %i', (side) => {
  const arts = ICON_NAMES.map((name) =>
    artOf(iconPicture(name, { width: side, height: side }, toColor('white'))),
  );
  expect(ICON_NAMES.filter((_, at) => arts.indexOf(arts[at]) !== arts.lastIndexOf(arts[at]))).toEqual([]);
});

it.each([4, 5, 6, 7])('every icon is the same alone, in a span and as an emoji, in %i rows', async (rows) => {
  const inkOf = async (effect: Effect) =>
    rgbOf((await staged(effect, 8, rows, true)).frame())
      .join(' ')
      .replace(/^(0,0,0 )+|( 0,0,0)+$/g, '');
  for (const name of ICON_NAMES) {
    const alone = await inkOf(icon(name));
    expect(await inkOf(text([{ icon: name }])), name).toBe(alone);
    const emoji = Array.from(EMOJI[name] ?? '').find((each) => each.length > 1);
    if (emoji) expect(await inkOf(text(emoji)), name).toBe(alone);
  }
});

it('warns once it is too small to make out, in a row too', async () => {
  const { warnings } = await staged(row(icon('bell'), solid()), 16, 4);
  expect(warnings).toEqual([expect.stringContaining('"bell" is shrunk from 8x8 to 5x4')]);
});

it('suggests a name for an unknown one', () => {
  expect(() => icon('hart')).toThrow('Did you mean "heart"?');
  expect(() => iconPicture('hart', { width: 8, height: 8 })).toThrow('Did you mean "heart"?');
});

it('every icon is 8x8, has a colour for each mark, and differs from the others without them', async () => {
  const silhouettes = new Set<string>();
  for (const name of ICON_NAMES) {
    const { rows, palette } = findIcon(name);
    expect(rows.join('\n')).toMatch(new RegExp(`^([.${Object.keys(palette).join('')}]{8}(\n|$)){8}$`));
    silhouettes.add(artOf((await staged(icon(name), 8, 8)).frame()));
  }
  expect(silhouettes.size).toBe(ICON_NAMES.length);
});

it('every icon fits any box, and the box that it then has leaves it as it is', () => {
  for (const name of ICON_NAMES) {
    for (let side = 1; side <= 8; side++) {
      const low = iconPicture(name, { width: 16, height: side });
      expect(low.height).toBeLessThanOrEqual(side);
      expect(iconPicture(name, { width: side, height: 16 }).width).toBeLessThanOrEqual(side);
      expect(artOf(iconPicture(name, low))).toBe(artOf(low));
    }
  }
});

it('an emoji finds its icon in any presentation and skin tone', () => {
  expect(['❤️', '♥', '👍🏽', '☀︎', '🦄', 'a'].map(iconForEmoji)).toEqual([
    ...['heart', 'heart', 'thumbsUp', 'sun'].map(findIcon),
    undefined,
    undefined,
  ]);
  expect(ICON_NAMES).toEqual(expect.arrayContaining(Object.keys(EMOJI)));
});
