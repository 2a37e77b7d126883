import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { type Effect, LiveValues, loadSceneFile } from 'ledloom';
import { builtInEffects, icon, image, message, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { requestedLayer, writtenJson } from '../../server/requested-layer.js';
import { sceneSchema } from '../../src/scene/json-schema.js';
import { gif, painted } from '../support/encode-images.js';
import { scratch } from '../support/scratch.js';
import { picture, staged } from '../support/stage.js';
import { playing } from '../support/virtual-display.js';

const BLINK = 'test/fixtures/sign/blink.gif';
const square = (side: number, greyAt: (x: number, y: number) => number) =>
  painted(side, side, greyAt).png().toBuffer();
const RING = await square(8, (x, y) => (x % 7 === 0 || y % 7 === 0 ? 255 : 0));
const isScene = new Ajv({ strict: false }).compile(sceneSchema(builtInEffects));

describe('an icon from a file', () => {
  it.each([icon, message])('plays as the image does, and has its loop as a cycle', async (effect) => {
    const [own, plain] = [
      await staged(effect({ icon: BLINK }), 8, 8, true),
      await staged(image(BLINK), 8, 8, true),
    ];
    expect(own.node.cycle).toBe(400);
    expect(own.art(0)).not.toBe(own.art(200));
    for (const time of [0, 200, 4000, 4200]) expect(own.frame(time).data).toEqual(plain.frame(time).data);
  });

  it('loops even if the file plays once', async () => {
    const once = gif(1, 1, [{ pixels: [1] }, { pixels: [0] }], { plays: 1 });
    const { node, grey } = await staged(icon(once), 8, 8);
    expect([node.duration, grey(1000), grey(1100)]).toEqual([Infinity, 255, 0]);
  });

  it('is fitted into 8x8, times its scale', async () => {
    const large = await square(100, () => 255);
    expect((await staged(icon(large), 32, 16)).node.bounds).toEqual([12, 4, 8, 8]);
    expect((await staged(icon(RING, { scale: 3 }), 32, 20)).node.bounds).toEqual([8, 2, 16, 16]);
  });

  it('loses a whole row on seven, and is warned of below six', async () => {
    const low = await staged(icon(RING), 8, 7);
    expect([low.art(), low.warnings]).toEqual([`########\n${'#......#\n'.repeat(5)}########`, []]);
    expect((await staged(icon(RING), 8, 4)).warnings).toEqual([expect.stringContaining('from 8x8 to 4x4')]);
  });

  it.each([icon, message])('takes a colour', async (effect) => {
    expect((await staged(effect({ icon: RING, color: 'blue' }), 8, 8, true)).rgb()).toEqual([0, 0, 255]);
  });

  it('is relative to its scene file', async () => {
    const folder = scratch({
      'blink.gif': readFileSync(BLINK),
      'scene.yaml': 'layers: [{ effect: message, icon: blink.gif }]',
    });
    const { art } = await staged(await loadSceneFile(join(folder, 'scene.yaml'), builtInEffects), 8, 8);
    expect(art()).toBe((await staged(image(BLINK), 8, 8)).art());
    expect(isScene({ layers: [{ effect: 'message', icon: 'blink.gif' }] })).toBe(true);
  });

  it('is one of the assets, in a requested layer', () => {
    const assets = join(scratch({ 'assets/in.png': RING, 'out.png': RING }), 'assets');
    const request = (path: string) => requestedLayer(writtenJson({ effect: 'message', icon: path }), assets);
    expect(() => request('in.png')).not.toThrow();
    expect(() => request('../out.png')).toThrow('not a file among the assets');
  });

  it('cannot be a live value, a case, a keyframe or a span', async () => {
    const fix = 'To switch between files, use "choose"';
    expect(() => icon({ live: 'x', pick: { on: BLINK } })).toThrow(fix);
    expect(() => icon([{ at: 0, value: BLINK }])).toThrow(fix);
    expect(() => text([{ icon: BLINK }])).toThrow(fix);
    for (const live of [{ live: 'x' }, { template: '{x}' }]) {
      const values = new LiveValues({ x: 'sun' });
      await playing(message({ icon: live }), {}, { values });
      expect(() => values.set({ x: BLINK })).toThrow(fix);
    }
  });
});

describe('a message with a file', () => {
  it('has it before the words on a wide display', async () => {
    expect((await staged(message('Hi', { icon: RING }), 24, 8)).art()).toBe(picture`
      ########.....#...#.#....
      #......#.....#...#......
      #......#.....#...#.#....
      #......#.....#####.#....
      #......#.....#...#.#....
      #......#.....#...#.#....
      #......#.....#...#.#....
      ########................`);
  });

  it('has it above them on a tall one', async () => {
    const rows = (await staged(message('Hi', { icon: RING }), 16, 16)).art().split('\n');
    expect(rows[0]).toBe('....########....');
    expect(rows.slice(9).join('\n')).toBe((await staged(text('Hi'), 16, 7)).art());
  });

  it.each([
    ['Hi', () => 2000],
    ['Doorbell', (words) => words.node.cycle],
  ])('takes turns with "%s" on a small one, in whole loops', async (said, turnOf) => {
    const both = await staged(message(said, { icon: BLINK }), 16, 12);
    const [alone, words] = [await staged(icon(BLINK), 16, 12), await staged(message(said), 16, 12)];
    const cycle = 1200 + turnOf(words);
    expect(both.node.cycle).toBeCloseTo(cycle);
    for (const time of [10, 210, 1190]) expect(both.art(cycle + time)).toBe(alone.art(time));
    for (const time of [10, 1010]) expect(both.art(cycle + 1200 + time)).toBe(words.art(time));
  });

  const artOn = async (effect: Effect, options) => {
    const { display, runTo } = await playing(effect, options);
    runTo(10);
    return String(display.snapshot()).replaceAll('+', '#');
  };

  it.each([
    ['faint edges', (isMark: boolean, x: number) => (isMark ? 140 + 10 * x : 30)],
    ['lit ground', (isMark: boolean) => (isMark ? 255 : 110)],
  ])('shows its marks and its words at the lowest brightness, and not its %s', async (_, greyOf) => {
    const shaded = await square(8, (x, y) => greyOf(x % 7 === 0 || y % 7 === 0, x));
    for (const chip of ['is31fl3731', 'ht16k33']) {
      const wall = { chip, grid: [2, 1] };
      expect(
        await artOn(message('Hi', { icon: shaded, color: 'navy' }), { ...wall, brightness: 0.001 }),
      ).toBe(await artOn(message('Hi', { icon: RING }), wall));
    }
  });
});

it('an empty icon beside words is none', async () => {
  const requested = requestedLayer(writtenJson({ effect: 'message', icon: '', text: 'Hi' }), undefined);
  expect((await staged(requested, 32, 8)).art()).toBe((await staged(text('Hi'), 32, 8)).art());
  expect(isScene({ layers: [{ effect: 'message', icon: '', text: 'Hi' }] })).toBe(true);
});
