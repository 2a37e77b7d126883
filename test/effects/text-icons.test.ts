import { ICON_NAMES, loadFont, loadSceneFile } from 'ledloom';
import { builtInEffects, text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { findIcon } from '../../src/media/icons/icons.js';
import { artIn, bdfOf } from '../fixtures/text/art-in.js';
import { scratchFile } from '../support/scratch.js';
import { rgbOf, staged } from '../support/stage.js';

const artOf = async (words: Parameters<typeof text>[0]) => (await staged(text(words), 24, 8)).art();
const inkOf = (art: string) => art.replace(/[.\n]/g, '').length;

it('an icon stands before its words, in a file as in code', async () => {
  const scene = await loadSceneFile(
    scratchFile('scene.yaml', 'effect: text\ntext: [{ icon: Bell, text: 3 }]'),
    builtInEffects,
  );
  const { art } = await staged(scene, 24, 8);
  expect(art()).toBe(await artOf([{ icon: 'bell' }, '3']));
  expect(inkOf(art())).toBe(inkOf(findIcon('bell').rows.join('')) + inkOf(await artOf('3')));
});

it('an emoji shows as its icon in any skin tone, unless the font has it', async () => {
  expect(await artOf('👍🏽')).toBe(await artOf([{ icon: 'thumbsUp' }]));
  expect(await artOf('☀️')).toBe(await artOf([{ icon: 'sun' }]));
  expect(await artIn(bdfOf({ '☀': '##' }), '☀️')).toBe('##');
});

it('an icon has its own colours on RGB, unless its span has one, and is on or off on one colour', async () => {
  const colorsOf = async (span: object, isRgb: boolean) => {
    const { frame } = await staged(text([{ icon: 'heart', ...span }]), 8, 8, isRgb);
    return [...new Set(rgbOf(frame()).map(String))].filter((color) => color !== '0,0,0');
  };
  expect(await colorsOf({}, false)).toEqual(['255,255,255']);
  expect(await colorsOf({}, true)).toEqual([expect.stringMatching(/^255,\d\d?,\d\d?$/)]);
  expect(await colorsOf({ color: 'blue' }, true)).toEqual(['0,0,255']);
});

it.each([4, 5, 6, 7, 8, 12])('every icon shows, and fits beside letters, in %i rows', async (height) => {
  const font = await loadFont();
  const misfits = ICON_NAMES.filter((icon) => {
    const [from, to] = font.layOut([{ icon }], { height }).inkColumns;
    return from === to || font.layOut([{ icon, text: 'Hg' }], { height }).height > height;
  });
  expect(misfits).toEqual([]);
});

it('an unknown icon is refused with a guess', async () => {
  const font = await loadFont();
  expect(() => text([{ icon: 'sunn' }])).toThrow('Did you mean "sun"?');
  expect(() => font.layOut([{ icon: 'sunn' }], { height: 8 })).toThrow('Did you mean "sun"?');
});
