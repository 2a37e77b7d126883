import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadImage } from 'ledloom';
import { image, sprite } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { findInputs } from '../../cli/input/find-inputs.js';
import { gif, painted } from '../support/encode-images.js';
import { scratch, scratchFile } from '../support/scratch.js';
import { artOf, picture, staged } from '../support/stage.js';

const fixture = (name: string) => `test/fixtures/sheets/${name}`;
/** Frame n of this picture lights pixel n of four. */
const DOTS = readFileSync(fixture('dots.png'));
const dot = (number: number, more = {}) => ({ frame: { x: 4 * number, y: 0, w: 4, h: 1 }, ...more });
const BOX = { width: 4, height: 1 };

function exported(data: object, files = {}) {
  const json = JSON.stringify({ meta: { image: 'dots.png' }, ...data });
  return join(scratch({ 'a.json': json, 'dots.png': DOTS, ...files }), 'a.json');
}

/** The lit pixel every 100 ms: to the end, after which the last must stay, or for `steps` of an endless sprite. */
async function played(options: Parameters<typeof sprite>[0] & object, steps = 5) {
  const { art, node } = await staged(sprite(options), 4);
  const length = node.duration === Infinity ? steps : node.duration / 100;
  const shown = Array.from({ length }, (_, step) => art(step * 100).indexOf('#'));
  if (node.duration === Infinity) return `${shown.join('')}…`;
  expect(art(node.duration).indexOf('#')).toBe(shown.at(-1));
  return shown.join('');
}

describe('the order of frames', () => {
  it.each(['same-names.json', 'packed-order.json', 'phaser-multiatlas.json', 'tag-pingpong.json'])(
    'of %s is 0 1 2 3',
    async (name) => expect(await played({ src: fixture(name) })).toBe('01230…'),
  );

  it.each([
    ['by the numbers in packed names', { 'd10.png': dot(2), 'd9.png': dot(1), 'd1.png': dot(0) }, '01201…'],
    ['series by series', { 'b/2': dot(1), 'a/2': dot(3), 'b/1': dot(0), 'a/1': dot(2) }, '01230…'],
    ['as listed, if names have no numbers', { open: dot(2), half: dot(1), closed: dot(0) }, '21021…'],
    [
      'as listed, if they are timed',
      { d2: dot(2, { duration: 100 }), d1: dot(1, { duration: 100 }) },
      '21212…',
    ],
    ['as listed, if a name repeats', [0, 1, 0, 2].map((n) => dot(n, { filename: `d${n}` })), '01020…'],
  ])('goes %s', async (_name, frames, shown) => {
    expect(await played({ src: exported({ frames }) })).toBe(shown);
  });

  it("follows Pixi's animations, in an image too, and leaves out no frame", async () => {
    const frames = { c: dot(2), d: dot(3), a: dot(0), b: dot(1) };
    const src = exported({ frames, animations: { sway: ['a', 'b', 'c', 'b'] } });
    expect(await played({ src })).toBe('01213…');
    expect(await played({ src, tag: 'sway' })).toBe('01210…');
    expect((await staged(image(src), 4)).art()).toBe('#...');
  });

  it('is that of the file for the option "frames"', async () => {
    expect(await played({ src: fixture('packed-order.json'), frames: [1, 3, 0, 2] })).toBe('01230…');
  });
});

describe('a tag', () => {
  const tagged = (tag: object) =>
    exported({
      frames: [0, 1, 2, 3].map((number) => dot(number, { duration: 100 })),
      meta: { image: 'dots.png', frameTags: [{ name: 'go', from: 1, to: 3, ...tag }] },
    });

  it('turns at its ends, and shows each end once', async () => {
    expect(await played({ src: fixture('tag-pingpong.json'), tag: 'go' }, 8)).toBe('01232101…');
  });

  it.each([
    [{ direction: 'forward' }, undefined, '12312…'],
    [{ direction: 'reverse' }, undefined, '32132…'],
    [{ direction: 'pingpong_reverse' }, undefined, '32123…'],
    [{ direction: 'forward', repeat: '2' }, undefined, '123123'],
    [{ direction: 'pingpong', repeat: '1' }, undefined, '123'],
    [{ direction: 'pingpong', repeat: '2' }, undefined, '12321'],
    [{ direction: 'pingpong_reverse', repeat: 3 }, undefined, '3212321'],
    [{ direction: 'pingpong', to: 2, repeat: '3' }, undefined, '1212'],
    [{ direction: 'pingpong', to: 1 }, undefined, '11111…'],
    [{ direction: 'pingpong' }, 2, '123212321'],
    [{ direction: 'reverse', repeat: '1' }, Infinity, '32132…'],
  ])('%j with plays %s shows %s', async (tag, plays, shown) => {
    expect(await played({ src: tagged(tag), tag: 'go', plays })).toBe(shown);
  });

  it('goes by the numbers in the keys of a hash, which may have been sorted as text', async () => {
    const keys = Object.entries({ 'a 0.ase': 0, 'a 1.ase': 1, 'a 10.ase': 3, 'a 2.ase': 2 });
    const frames = Object.fromEntries(keys.map(([key, number]) => [key, dot(number, { duration: 100 })]));
    const src = exported({
      frames,
      meta: { image: 'dots.png', frameTags: [{ name: 'go', from: 1, to: 2 }] },
    });
    expect(await played({ src })).toBe('01230…');
    expect(await played({ src, tag: 'go' })).toBe('12121…');
  });

  it('takes frameTime', async () => {
    expect(await played({ src: tagged({}), tag: 'go', frameTime: 200 })).toBe('11223…');
  });

  it('is a numbered series, where the file has no others', async () => {
    const frames = { 'run_02.png': dot(3), 'walk_01.png': dot(0), 'run_01.png': dot(2) };
    expect(await played({ src: exported({ frames }), tag: 'run' })).toBe('23232…');
  });

  it('is fitted by its own size, and not by that of a backdrop on the same sheet', async () => {
    const frames = { backdrop: { frame: { x: 0, y: 0, w: 16, h: 1 } }, run1: dot(1), run2: dot(2) };
    expect(await played({ src: exported({ frames }), tag: 'run', fit: 'contain' })).toBe('12121…');
  });

  it('shares the pictures of its sheet', async () => {
    const { sheet, frames } = await loadImage(tagged({}), BOX);
    expect(sheet!.tags).toEqual(['go']);
    expect(sheet!.tagged('go').frames[0]).toBe(frames[1]);
  });

  it.each([
    [{}, { tag: 'stop' }, 'no tag "stop". Its tags are go.'],
    [{}, { tag: 'go', frames: [0] }, 'Leave out frames'],
    [{ to: 4 }, { tag: 'go' }, 'has frames 1 to 4, and the sheet has 0 to 3'],
    [{ direction: 'up' }, { tag: 'go' }, 'has the direction "up"'],
    [{ repeat: 'lots' }, { tag: 'go' }, 'repeats "lots" times'],
  ])('%j is refused with %j, and does no harm unasked', async (tag, options, message) => {
    const src = tagged(tag);
    await expect(played({ src, ...options })).rejects.toThrow(message);
    expect(await played({ src })).toBe('01230…');
  });
});

describe('a packed frame', () => {
  it('is turned back', async () => {
    expect((await staged(sprite({ src: fixture('rotated.json') }), 4)).art()).toBe('#...');
  });

  it('is turned back anticlockwise, and then untrimmed', async () => {
    const frame = { x: 1, y: 0, w: 3, h: 2 };
    const frames = [{ frame, rotated: true, spriteSourceSize: { x: 1, y: 1 }, sourceSize: { w: 4, h: 3 } }];
    const turned = await painted(3, 3, (x, y) => (['.##', '..#', '..#'][y][x] === '#' ? 255 : 0))
      .png()
      .toBuffer();
    const book = await loadImage(exported({ frames }, { 'dots.png': turned }), BOX);
    expect(artOf(book.frames[0])).toBe(picture`
      ....
      .###
      .#..`);
  });

  const second = gif(4, 1, [{ pixels: [0, 0, 0, 1] }]);

  it("may be on any picture of Phaser's multiatlas", async () => {
    const textures = [
      { image: 'dots.png', frames: [dot(2, { filename: 'd3' }), dot(0, { filename: 'd1' })] },
      { image: 'more.gif', frames: [dot(0, { filename: 'd2' })] },
    ];
    expect(await played({ src: exported({ textures }, { 'more.gif': second }) })).toBe('03203…');
  });

  it("may be in any file of Pixi's multipack, and a missing one is told of", async () => {
    const first = {
      frames: { a: dot(0) },
      animations: { go: ['b', 'a'] },
      meta: { image: 'dots.png', related_multi_packs: ['b.json'] },
    };
    const other = JSON.stringify({ frames: { b: dot(0) }, meta: { image: 'more.gif' } });
    const src = exported(first, { 'b.json': other, 'more.gif': second });
    expect(await played({ src, tag: 'go' })).toBe('30303…');
    const { warnings } = await staged(sprite({ src: exported(first) }), 4);
    expect(warnings).toEqual([expect.stringContaining('the frames of b.json are left out')]);
    await expect(played({ src: exported(first), tag: 'go' })).rejects.toThrow('needs "b"');
  });
});

describe('on the command line', () => {
  const json = JSON.stringify({ meta: { image: 'dots.png' }, frames: { é0: dot(0), é1: dot(1) } });
  const kindOf = async (file: string) => (await findInputs([file]))[0].kind;

  it.each([
    ['with its keys in any order', Buffer.from(json)],
    ['with a byte-order mark', Buffer.from(`\uFEFF${json}`)],
    ['in UTF-16', Buffer.from(`\uFEFF${json}`, 'utf16le')],
    ['in a legacy code page', Buffer.from(json, 'latin1')],
  ])('a sheet %s is known, and read', async (_name, bytes) => {
    const src = exported({}, { 'a.json': bytes });
    expect(await kindOf(src)).toBe('image');
    expect(await played({ src })).toBe('01010…');
  });

  it('a multiatlas and a Lottie are not taken for scenes, nor a scene for them', async () => {
    expect(await kindOf(fixture('phaser-multiatlas.json'))).toBe('image');
    expect(await kindOf('test/fixtures/images/lottie.json')).toBe('image');
    for (const scene of [{ frames: [0], effect: 'sprite' }, { layers: [{ effect: 'solid' }] }])
      expect(await kindOf(scratchFile('scene.json', JSON.stringify(scene)))).toBe('scene');
  });
});

describe("Aseprite's tags, which it does not renumber", () => {
  /** The lit LEDs of each frame of one play. Row n of the picture lights LED n. */
  async function framesOf(src: string, tag?: string) {
    const { art, node } = await staged(sprite({ src, tag, plays: 1 }), 8);
    const litAt = (step: number) => [...art(100 * step)].flatMap((mark, led) => (mark === '#' ? led : []));
    return Array.from({ length: node.cycle ? node.duration / 100 : 1 }, (_, step) =>
      litAt(step).join('+'),
    ).join(' ');
  }
  const named = (names: string[], frameTags?: object[]) =>
    exported(
      {
        frames: names.map((filename, y) => ({ filename, frame: { x: 0, y, w: 8, h: 1 }, duration: 100 })),
        meta: { app: 'https://www.aseprite.org/', image: 'dots8.png', frameTags },
      },
      { 'dots8.png': readFileSync(fixture('dots8.png')) },
    );
  const TWO_SPRITES = ['cat 0.ase', 'cat 1.ase', 'cat 2.ase', 'dog 0.ase', 'dog 1.ase'];

  it.each([
    ['tags-ignore-empty.json', 'on', '0 2'],
    ['tags-ignore-empty.json', 'off', '3 4'],
    ['tags-split.json', 'a', '1 2'],
    ['tags-split.json', 'b', '3 4'],
    ['split-layers.json', 'a', '0+4 1+5'],
    ['split-layers.json', undefined, '0+4 1+5'],
  ])('in %s, %s shows %s', async (name, tag, shown) => {
    expect(await framesOf(fixture(name), tag)).toBe(shown);
  });

  it('can be split by both layers and tags, with empty cels left out and no lists', async () => {
    const src = named(['a (sky) #go 0.ase', 'a (sky) #go 1.ase', 'a (sky) #end.ase', 'a (sun) #go 1.ase']);
    expect([await framesOf(src, 'go'), await framesOf(src, 'end')]).toEqual(['0 1+3', '2']);
  });

  it('belong to the sprites of a sheet in turn, or by the titles in their names', async () => {
    const inTurn = named(TWO_SPRITES, [
      { name: 'purr', from: 1, to: 2 },
      { name: 'bark', from: 0, to: 1 },
    ]);
    expect([await framesOf(inTurn, 'purr'), await framesOf(inTurn, 'bark')]).toEqual(['1 2', '3 4']);
    expect(await framesOf(named(TWO_SPRITES, [{ name: 'dog_run', from: 0, to: 1 }]), 'dog_run')).toBe('3 4');
  });

  it('are refused where the sheet does not tell their sprite', async () => {
    const src = named(TWO_SPRITES, [{ name: 'run', from: 0, to: 1 }]);
    await expect(framesOf(src, 'run')).rejects.toThrow('Split Tags');
  });

  it('take a number in brackets for a copy of a file, and not for a layer', async () => {
    expect(await framesOf(named(['a (1) 0.ase', 'a (1) 1.ase', 'a (2) 0.ase']))).toBe('0 1 2');
  });
});
