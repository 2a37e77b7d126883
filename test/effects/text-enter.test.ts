import { keyframes, loadSceneFile, sequence, tween } from 'ledloom';
import { builtInEffects, solid, text } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { scratchFile } from '../support/scratch.js';
import { picture, staged } from '../support/stage.js';

const font = 'test/stored/tiny.bdf';
const enter = { stagger: 100, duration: 300, easing: 'linear' } as const;
const inPlace = { ...enter, from: [0, 0] } as const;
const middleRow = (art: string) => art.split('\n')[1];
const words = (...frames: [number, string][]) => frames.map(([at, value]) => ({ at, value }));

it('letters rise one after another, and then the clip sleeps', async () => {
  const { art, node } = await staged(text('HH', { font, enter }), 7, 3);
  expect(art(0)).not.toContain('#');
  expect(art(200)).toBe(picture`
    .......
    #.#....
    ###.#.#
  `);
  expect(art(400)).toBe((await staged(text('HH', { font }), 7, 3)).art());
  expect([node.nextChange(399), node.nextChange(400)]).toEqual([399, Infinity]);
});

it.each([
  ['top', '..###..\n..#.#..\n.......'],
  ['left', '#.#....\n###....\n#.#....'],
  ['right', '....#.#\n....###\n....#.#'],
  [[3, 3], '.......\n...#.#.\n...###.'],
])('a letter comes from %j', async (from, expected) => {
  expect((await staged(text('H', { font, enter: { ...enter, from } }), 7, 3)).art(200)).toBe(expected);
});

it('spaces take no turn, and lines take theirs in order', async () => {
  const { art, node } = await staged(text('H H\nH', { font, enter: inPlace }), 16, 7);
  const inkAt = (time: number) => art(time).replace(/[^#]/g, '').length;
  expect([0, 100, 200].map(inkAt)).toEqual([7, 14, 21]);
  expect(node.nextChange(500)).toBe(Infinity);
});

it('text that is read from the right enters from its right end', async () => {
  const { art } = await staged(text('אב', { enter: inPlace }), 20, 7);
  expect(art(0)).toMatch(/^(\.{10}[.#]{10}\n?)+$/);
  expect(art(0)).toContain('#');
});

it.each([
  ['Chinese', '你好', {}],
  ['an icon', [{ icon: 'heart' }, { text: 'U', color: 'lime' }], {}],
  ['large lines', 'a\nb', { scale: 2 }],
])('%s arrives as it stands without the option', async (_, given, options) => {
  const plain = (await staged(text(given, options), 32, 24, true)).frame();
  const { frame } = await staged(text(given, { ...options, enter }), 32, 24, true);
  expect(frame(200).data).not.toEqual(plain.data);
  expect(frame(399).data).toEqual(plain.data);
});

it('only a fade or smooth sampling lights a pixel in part', async () => {
  const isGrey = async (options: object) => {
    const { art } = await staged(text('Hi', options), 16, 12);
    return [70, 130, 210, 330].some((time) => art(time).includes('+'));
  };
  const options = [{ enter: true }, { enter: { fade: true } }, { enter: true, sampling: 'smooth' }];
  expect(await Promise.all(options.map(isGrey))).toEqual([false, true, true]);
});

it('in a marquee, each letter enters when half of it is in view, in every pass', async () => {
  const options = { font, speed: 10, scroll: 'always', enter } as const;
  const { art, node } = await staged(text('HHH', options), 8, 3);
  expect(art(700)).toBe(picture`
    #.#.....
    ###.#.#.
    #.#.###.
  `);
  expect(art(node.cycle! + 600)).toBe(art(600));
  expect(node.nextChange(1250)).toBe(1300);
});

it('with a pause, the first rest begins when the letters in view have arrived', async () => {
  const options = { font, speed: 10, pause: 500 };
  const [plain, entering] = await Promise.all(
    [options, { ...options, enter }].map((each) => staged(text('HHHH', each), 7, 3)),
  );
  expect(entering.node.cycle).toBe(plain.node.cycle! + 400);
  expect(entering.art(1100)).toBe(plain.art(700));
});

describe('new words', () => {
  it.each([
    ['', {}, 1000],
    [' that runs backwards', { pingPong: true }, 3000],
  ])('enter at a keyframe%s', async (_, options, at) => {
    const frames = keyframes(words([0, 'HH'], [1000, 'ii'], [2000, 'ii']), options);
    const { art } = await staged(text(frames, { font, enter: inPlace, align: 'left' }), 7, 3);
    const expected = at === 1000 ? ['###.###', '#......', '#.#....'] : ['#.#....', '###....', '###.###'];
    expect([at - 1, at + 99, at + 101].map((time) => middleRow(art(time)))).toEqual(expected);
  });

  it('enter when a live value comes', async () => {
    const live = new BehaviorSubject('ii');
    const { art, node } = await staged(text(live, { font, enter: inPlace }), 7, 3);
    art(900);
    live.next('HH');
    expect([1040, 1139, 1140].map((time) => middleRow(art(time)))).toEqual(['###....', '###....', '###.###']);
    expect(node.nextChange(1440)).toBe(Infinity);
  });

  it('do not enter at each step of a count, nor where they roll', async () => {
    const counting = await staged(text(tween(0, 9, 9000), { enter }), 7, 7);
    expect(counting.art(2510)).toBe((await staged(text('3'), 7, 7)).art());
    const rolling = await staged(
      text(words([0, 'HH'], [1000, 'Hi']), { font, align: 'left', enter, roll: true }),
      7,
      3,
    );
    expect([rolling.art(0), rolling.art(1000)].map(middleRow)).toEqual(['.......', '###.###']);
  });
});

it.each([
  ['a second after it has arrived', 'HH', 100, 1400],
  ['as long as a still, if that is longer', 'HH', 3000, 3000],
  ['until its last keyframe has arrived', words([0, 'HH'], [2000, 'H']), 100, 3300],
  ['until live words have arrived', new BehaviorSubject('HH'), 100, 1400],
])('a sequence keeps it %s', async (_, given, stillDuration, end) => {
  const { art } = await staged(sequence({ stillDuration }, text(given, { font, enter }), solid()), 7, 3);
  expect([end - 1, end].map((time) => art(time).includes('.'))).toEqual([true, false]);
});

it('without a loop, the entrance adds to its length', async () => {
  const lengthOf = async (options: object) =>
    (await staged(text('HH', { font, loop: false, ...options }), 7, 3)).node.duration;
  expect(await lengthOf({ enter })).toBe((await lengthOf({})) + 400);
});

it('a file sets it with true or with keys, and is told of mistakes', async () => {
  const load = (value: string) =>
    loadSceneFile(scratchFile('enter.yaml', `effect: text\ntext: Hi\nenter: ${value}`), builtInEffects);
  const artOf = async (scene: Parameters<typeof staged>[0]) => (await staged(scene, 16, 12)).art(150);
  expect(await artOf(await load('true'))).toBe(await artOf(text('Hi', { enter: true })));
  expect(await artOf(await load("{ from: [2, -3], easing: 'spring(0.5, 1)' }"))).toBe(
    await artOf(text('Hi', { enter: { from: [2, -3], easing: 'spring(0.5, 1)' } })),
  );
  await expect(load('top')).rejects.toThrow(
    'enter must be true, false or { from, stagger, duration, easing, fade }',
  );
  await expect(load('{ from: above }')).rejects.toThrow('top, bottom, left or right');
  await expect(staged(text('Hi', { enter: true, typewriter: true }))).rejects.toThrow('Remove one');
});
