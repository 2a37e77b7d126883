import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Effect, cutOut, loadFont, loadImage, row, stack, toColor } from 'ledloom';
import { clock, countdown, image, sprite, text, video } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, inject, it, onTestFinished } from 'vitest';
import { fileReads } from '../../src/base/files.js';
import { OutlineFile } from '../../src/media/fonts/outline/outline-file.js';
import { outlineFace } from '../../src/media/fonts/outline/outline-font.js';
import { ledger, requested } from '../support/ledger.js';
import { scratch, scratchFile } from '../support/scratch.js';
import { painted } from '../support/encode-images.js';

const MB = 2 ** 20;
const BOX = { width: 4, height: 4 };
const SHARED = { shared: true };
const OUTLINES = 'test/fixtures/text/hairline.ttf';
const CHINESE =
  'node_modules/@fontsource/fusion-pixel-8px-proportional-sc/files/fusion-pixel-8px-proportional-sc-latin-400-normal.woff';

const pgm = (side: number, grey = 255) =>
  Buffer.concat([Buffer.from(`P5 ${side} ${side} 255\n`), Buffer.alloc(side * side, grey)]);
const times = (length: number, make: (index: number) => Effect) =>
  stack(...Array.from({ length }, (_, index) => make(index)));
const han = (length: number) => String.fromCodePoint(...Array.from({ length }, (_, at) => 0x4e00 + at));

function heardFiles() {
  const paths: unknown[] = [];
  const hear = (path: unknown) => void paths.push(path);
  fileReads.subscribe(hear);
  onTestFinished(() => void fileReads.unsubscribe(hear));
  return paths;
}

/** How often the event loop turns during some work. */
async function turnsDuring(work: () => Promise<unknown>) {
  let turns = 0;
  const count = () => {
    turns++;
    next = setImmediate(count);
  };
  let next = setImmediate(count);
  await work().finally(() => clearImmediate(next));
  return turns;
}

describe('a shared picture', () => {
  it('is decoded once, for loads that overlap and that follow, and each is heard of', async () => {
    const path = scratchFile('a.pgm', pgm(4));
    const [first, second] = await Promise.all([1, 2].map(() => loadImage(path, BOX, SHARED)));
    const heard = heardFiles();
    const third = await loadImage(path, { width: 9, height: 9 }, SHARED);
    expect(second.frames[0]).toBe(first.frames[0]);
    expect(third.frames[0]).toBe(first.frames[0]);
    expect(heard).toEqual([path]);
  });

  it('is read again after an edit, and for another style or size', async () => {
    const path = scratchFile('a.pgm', pgm(4));
    const load = async (style = {}, box = BOX) =>
      (await loadImage(path, box, { ...SHARED, ...style })).frames[0];
    const kept = [await load(), await load({ invert: true }), await load({ fit: 'fill' })];
    expect(kept.map((frame) => frame.get(0, 0).r)).toEqual([1, 0, 1]);
    expect((await load({ fit: 'fill' }, { width: 2, height: 1 })).width).toBe(2);
    writeFileSync(path, pgm(5));
    expect((await load()).width).toBe(5);
  });

  it("follows the picture of a sheet's JSON", async () => {
    const folder = scratch({
      'a.json': JSON.stringify({ frames: [{ frame: { x: 0, y: 0, w: 1, h: 1 } }] }),
      'a.png': await painted(1, 1, () => 255)
        .png()
        .toBuffer(),
    });
    const load = async () => (await loadImage(join(folder, 'a.json'), BOX, SHARED)).frames[0];
    const first = await load();
    const heard = heardFiles();
    expect(await load()).toBe(first);
    expect(heard).toEqual([join(folder, 'a.json'), join(folder, 'a.png')]);
    writeFileSync(
      join(folder, 'a.png'),
      await painted(2, 2, () => 0)
        .png()
        .toBuffer(),
    );
    expect([first.get(0, 0).r, (await load()).get(0, 0).r]).toEqual([1, 0]);
  });

  it('warns each of its users', async () => {
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4"><rect><animate/></rect></svg>';
    const path = scratchFile('a.svg', svg);
    const users = await Promise.all([1, 2].map(() => requested(image(path), undefined)));
    for (const { warnings } of users) expect(warnings).toEqual([expect.stringContaining('is animated')]);
  });

  it('is not what a program gets to paint on', async () => {
    const path = scratchFile('a.pgm', pgm(1));
    const shown = await requested(sprite({ src: path }), undefined, 1, 1);
    const [own, other] = [await loadImage(path, BOX), await loadImage(path, BOX)];
    own.frames[0].fill(toColor('black'));
    expect([shown.art(), other.frames[0].get(0, 0).r]).toEqual(['#', 1]);
  });

  it('is not changed by a sprite that colours it', async () => {
    const src = scratchFile('a.pgm', pgm(1));
    const plain = await requested(sprite({ src }), undefined, 1, 1);
    const dark = await requested(sprite({ src, frameSize: [1, 1], color: 'black' }), undefined, 1, 1);
    expect([plain.art(), dark.art()]).toEqual(['#', '.']);
  });

  it('is garbage once nothing uses it', () => {
    const script = `
      const { loadImage } = await import('./dist/index.js');
      const load = async () => (await loadImage(process.argv[1], { width: 1, height: 1 }, { shared: true })).frames[0];
      const collect = () => new Promise(setImmediate).then(() => gc());
      let kept = await load();
      const weak = new WeakRef(kept);
      await collect();
      console.log(kept === (await load()));
      kept = undefined;
      await collect();
      console.log(weak.deref());`;
    const args = ['--expose-gc', '--input-type=module', '-e', script, scratchFile('a.pgm', pgm(4))];
    expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).toBe('true\nundefined\n');
  });
});

describe('under a budget, pictures', () => {
  it.each([
    ['whole', {}, 4],
    ['cut up', { frameSize: [256, 512], color: 'red' }, 4],
    ['of which one tile shows', { frameSize: [128, 128], frames: [3] }, 0.25],
  ] as const)('count once for ten sprites, %s', async (_name, options, megabytes) => {
    const [src, books] = [scratchFile('a.pgm', pgm(512)), ledger()];
    const { stop } = await requested(
      times(10, () => sprite({ src, ...options })),
      books.budget,
    );
    expect(books.bytes() / MB).toBeCloseTo(megabytes, 2);
    stop();
    expect(books.bytes()).toBe(0);
  });

  it('are refused if there is no room to decode them, and keep only their frames', async () => {
    const load = () => image(scratchFile('a.pgm', pgm(512)));
    await expect(requested(load(), ledger({ bytes: MB }).budget)).rejects.toThrow('Decoding a.pgm needs');
    const books = ledger({ bytes: 8 * MB });
    await requested(times(5, load), books.budget);
    expect(books.bytes()).toBeLessThan(15_000);
  });

  it('are refused as an SVG with too many elements for the room that is left', async () => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4">${'<g/>'.repeat(5000)}</svg>`;
    await expect(
      requested(image(scratchFile('a.svg', svg)), ledger({ bytes: 20 * MB }).budget),
    ).rejects.toThrow('The SVG needs');
  });

  it('are refused to one user and not to another who waits for the same file', async () => {
    const [src, books] = [scratchFile('a.pgm', pgm(512)), ledger({ bytes: MB })];
    const [poor, rich] = [{ ...BOX, budget: books.budget }, BOX].map((box) => loadImage(src, box, SHARED));
    await expect(poor).rejects.toThrow('The image a.pgm needs 5 MB');
    expect((await rich).frames[0].width).toBe(512);
    expect(books.bytes()).toBe(0);
  });

  it('count as art too', async () => {
    const art = '#'.repeat(1000) + '\n#'.repeat(999);
    await expect(requested(sprite({ art }), ledger({ bytes: 15e6 }).budget)).rejects.toThrow(
      'The art of a sprite needs 16 MB',
    );
  });

  it('are given back by a row that has measured them', async () => {
    const books = ledger();
    await requested(row(sprite({ src: pgm(512) }), sprite({ art: '#' })), books.budget);
    expect(books.bytes() / MB).toBeCloseTo(4, 2);
  });

  it('are restyled in pieces', async () => {
    const [picture] = (await loadImage(pgm(1000), BOX)).frames;
    expect(await turnsDuring(() => cutOut([{ picture }], BOX, { invert: true }))).toBeGreaterThan(2);
  });
});

describe('under a budget, text', () => {
  it('counts a font once, at any sizes, and reads it again after an edit', async () => {
    const [font, books] = [scratchFile('a.ttf', readFileSync(OUTLINES)), ledger()];
    const fonts = [await loadFont(font, 8, books)];
    const once = books.bytes();
    fonts.push(...(await Promise.all([9, 10, undefined].map((size) => loadFont(font, size, books)))));
    expect(once).toBeGreaterThan(0);
    expect(books.bytes()).toBe(once);
    writeFileSync(font, 'No font.');
    await expect(loadFont(font)).rejects.toThrow('not a font');
  });

  it.each([
    ['in a font file', () => text({ text: 'HH', font: OUTLINES })],
    ['that shrinks', () => text({ text: 'Hello', shrink: true, sampling: 'smooth' })],
    ['of a page of Chinese', () => text({ text: han(1200), direction: 'up', enter: true })],
    ['of a clock', () => clock({ from: '09:41:58', format: 'ss', roll: true })],
    ['of a countdown', () => countdown({ from: 2000, done: '好', roll: true })],
  ])('looks the same, and gives all back: %s', async (_name, make) => {
    const books = ledger();
    const [held, free] = [await requested(make(), books.budget), await requested(make(), undefined)];
    for (const time of [0, 1100, 2100, 5000]) expect(held.art(time)).toBe(free.art(time));
    expect(books.bytes()).toBeGreaterThan(0);
    held.stop();
    expect([books.bytes(), held.errors]).toEqual([0, []]);
  });

  it('is laid out in pieces while it loads', async () => {
    expect(await turnsDuring(() => requested(text(han(3900)), ledger().budget, 16, 12))).toBeGreaterThan(10);
  });

  it('is refused before thousands of huge glyphs are drawn', async () => {
    const huge = text({ text: han(3900), font: CHINESE, size: 256 });
    await expect(requested(huge, ledger().budget)).rejects.toThrow(
      /3,900 different characters .* smaller size/,
    );
  });

  it('takes a short live value at a large size, and refuses a long one', async () => {
    const words = new BehaviorSubject('Hi');
    const live = await requested(text({ text: words, font: CHINESE, size: 128 }), ledger().budget);
    words.next(han(10));
    live.art(1);
    expect(live.errors).toEqual([]);
    words.next(han(500));
    expect(() => live.art(2)).toThrow(/Text of 500 characters .* smaller size/);
  });

  it('does not count the time for glyphs that have been drawn before', async () => {
    const words = new BehaviorSubject(han(700));
    const live = await requested(text({ text: words, font: CHINESE, size: 8 }), ledger().budget);
    words.next(han(701));
    live.art(1);
    expect(live.errors).toEqual([]);
  });

  it('is refused in a WOFF2 that would take too long to unpack', async () => {
    const header = Buffer.alloc(48);
    header.write('wOF2\0\x01\0\0', 'latin1');
    header.writeUInt32BE(2 * MB, 16);
    await expect(loadFont(header, 8, ledger())).rejects.toThrow('Use its TTF, OTF or WOFF');
  });

  it('reserves no more as live words go on, and refuses those that are over the budget', async () => {
    const [words, books] = [new BehaviorSubject('1000'), ledger({ bytes: 4 * MB })];
    const live = await requested(text(words), books.budget);
    const first = books.bytes();
    for (let value = 1001; value < 1500; value++) {
      words.next(String(value));
      live.art(value);
    }
    expect(books.bytes()).toBeLessThan(first + 20_000);
    words.next('x'.repeat(10_000));
    expect(() => live.art(2000)).toThrow('The text needs 18 MB');
    words.next('1000');
    expect(live.art(2001)).toContain('#');
  });
});

it('an outline font is opened again after a thousand glyphs, which drops the outlines that fontkit keeps', () => {
  const file = new OutlineFile(readFileSync(CHINESE));
  const [first, face] = [file.font, outlineFace(file, { size: 8 })];
  const before = face.glyphOf('龙');
  for (const character of han(900)) face.glyphOf(character);
  expect(file.font === first).toBe(true);
  for (const character of han(2000)) face.glyphOf(character);
  expect(file.font === first).toBe(false);
  expect(outlineFace(file, { size: 8 }).glyphOf('龙')).toEqual(before);
});

describe.runIf(inject('hasFfmpeg'))('under a budget, a video', () => {
  const [small, large] = ['test/stored/clip.mkv', 'test/fixtures/video/hd-untagged.mp4'];

  it('counts as a video, and memory by its size, until it is put away', async () => {
    const books = ledger();
    const first = await requested(video(small), books.budget);
    const ofSmall = books.bytes();
    const second = await requested(video(large), books.budget);
    expect(books.videos()).toBe(2);
    expect(books.bytes() - 2 * ofSmall).toBeGreaterThan(15 * MB);
    first.stop();
    second.stop();
    expect([books.bytes(), books.videos()]).toEqual([0, 0]);
  });

  it('counts once in a row, and is refused past the limit', async () => {
    const books = ledger({ videos: 1 });
    const { stop } = await requested(row(video(small), text('a')), books.budget);
    await expect(requested(video(small), books.budget)).rejects.toThrow(
      'clip.mkv is over the limit of 1 video',
    );
    stop();
  });
});
