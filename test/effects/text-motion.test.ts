import fc from 'fast-check';
import { keyframes, loadSceneFile, tween } from 'ledloom';
import { builtInEffects, text } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { FONTS, bdfOf } from '../fixtures/text/art-in.js';
import { scratchFile } from '../support/scratch.js';
import { picture, rgbOf, staged } from '../support/stage.js';

const font = 'test/stored/tiny.bdf';
const topRow = (art: string) => art.split('\n')[0];
const middleRow = (art: string) => art.split('\n')[1];

describe('with a pause', () => {
  const options = { font, speed: 10, pause: 500 };

  it('rests at its start, scrolls to its end, rests, and starts over', async () => {
    const { art, node } = await staged(text('Hii', options), 4, 3);
    const rows = [0, 599, 600, 800, 1299, 1300].map((time) => middleRow(art(time)));
    expect(rows).toEqual(['###.', '###.', '##.#', '.#.#', '.#.#', '###.']);
    expect([node.cycle, node.nextChange(500), node.nextChange(800)]).toEqual([1300, 600, 1300]);
  });

  it('ends after one pass without a loop, and after its rests if it fits', async () => {
    const once = text('Hii', { ...options, loop: false });
    expect([(await staged(once, 4, 3)).node.duration, (await staged(once, 9, 3)).node.duration]).toEqual([
      1300, 1000,
    ]);
  });
});

describe('a typewriter', () => {
  it('adds a character a step, in place, and then rests', async () => {
    const { art, node } = await staged(text('HiH', { font, typewriter: 10, loop: false }), 9, 3);
    expect([0, 100, 200].map((time) => middleRow(art(time)))).toEqual([
      '###......',
      '###.#....',
      '###.#.###',
    ]);
    expect([node.nextChange(0), node.duration]).toEqual([100, 1200]);
  });

  it('keeps the newest character in view', async () => {
    expect(middleRow((await staged(text('HHi', { font, typewriter: 10 }), 5, 3)).art(200))).toBe('###.#');
  });

  it('starts again at keyframes that run backwards', async () => {
    const frames = ['HH', 'ii', 'Hi'].map((value, second) => ({ at: 1000 * second, value }));
    const { art } = await staged(text(keyframes(frames, { pingPong: true }), { font, typewriter: 10 }), 7, 3);
    expect([3050, 3150].map((time) => middleRow(art(time)))).toEqual(['###....', '###.###']);
  });

  it('starts again at a keyframe', async () => {
    const words = keyframes([
      { at: 0, value: 'ii' },
      { at: 550, value: 'HH' },
    ]);
    const { art } = await staged(text(words, { font, typewriter: 10 }), 7, 3);
    expect([650, 550, 100].map((time) => middleRow(art(time)))).toEqual(['###.###', '###....', '..#.#..']);
  });
});

it('shrinks only if that lets it stand still', async () => {
  const art = async (words: string, options: object, height = 8) =>
    (await staged(text(words, options), 16, height)).art(700);
  expect(await art('21°C', { shrink: true })).toBe(await art('21°C', { font: '3x5' }));
  expect(await art('Hi', { shrink: true, scale: 3 }, 7)).toBe(await art('Hi', {}, 7));
  expect(await art('Too long', { shrink: true })).toBe(await art('Too long', {}));
  expect(await art('AB\nCD', { shrink: true }, 9)).toBe(await art('AB\nCD', { font: '3x4' }, 9));
});

it('scrolls to the right if it is read from the right', async () => {
  const art = async (options: object) =>
    (await staged(text('דןדן', { font: `${FONTS}/hebrew.bdf`, ...options }), 8, 5)).art(400);
  expect(await art({})).toBe(await art({ direction: 'right' }));
  expect(await art({})).not.toBe(await art({ direction: 'left' }));
});

describe('spans', () => {
  it('have their own colours, in a file as in code', async () => {
    const yaml = 'effect: text\nfont: 3x5\ncolor: blue\ntext: [{ text: "!", color: red }, "!"]';
    for (const effect of [
      await loadSceneFile(scratchFile('scene.yaml', yaml), builtInEffects),
      text([{ text: '!', color: 'red' }, '!'], { font: '3x5', color: 'blue' }),
    ]) {
      expect(rgbOf((await staged(effect, 3, 5, true)).frame()).slice(0, 3)).toEqual([
        [255, 0, 0],
        [0, 0, 0],
        [0, 0, 255],
      ]);
    }
  });

  it('may be live, and fade', async () => {
    const words$ = new BehaviorSubject('i');
    const { art } = await staged(
      text([{ text: 'H', color: tween('white', 'black', 100) }, { text: words$ }], { font }),
      7,
      3,
    );
    expect(middleRow(art(0))).toBe('.###.#.');
    words$.next('H');
    expect(middleRow(art(100))).toBe('....###');
  });

  it('are not taken for keyframes, nor words in brackets for spans', async () => {
    const load = (words: string) =>
      loadSceneFile(scratchFile('scene.yaml', `effect: text\ntext: ${words}`), builtInEffects);
    await expect(load('[INFO]')).rejects.toThrow('Put it in quotes');
    await expect(load('[{ value: a }]')).rejects.toThrow('at is missing');
    await expect(load('[a, { text: b, colr: red }]')).rejects.toThrow(/yaml:2: .*"color"/);
  });
});

describe('live words', () => {
  const live = async (first: string, options = {}) => {
    const words$ = new BehaviorSubject(first);
    return { words$, ...(await staged(text(words$, { font, speed: 10, ...options }), 4, 3)) };
  };
  const fixed = async (words: string, time: number) =>
    (await staged(text(words, { font, speed: 10 }), 4, 3)).art(time);

  it('tell the length of their pass', async () => {
    const { words$, node } = await live('H');
    expect(node.onePass).toBe(0);
    words$.next('HH');
    node.retime(0);
    expect([node.onePass, node.cycle]).toEqual([1100, undefined]);
  });

  it('carry on from where the old were, or restart', async () => {
    for (const restart of [false, true]) {
      const { words$, art } = await live('HH', { restart });
      art(1300);
      words$.next('iiii');
      art(1400);
      expect(art(1500)).toBe(await fixed('iiii', restart ? 100 : 400));
    }
  });

  it('start their pass anew when time goes back, but not when asked about the future', async () => {
    const { words$, art, node } = await live('H');
    art(0);
    words$.next('HiH');
    art(300);
    node.nextChange(9000);
    expect(art(500)).toBe(await fixed('HiH', 200));
    for (const time of [0, 200, 500]) expect(art(time)).toBe(await fixed('HiH', time));
  });

  it('can wait for the pass to finish, and then the newest come in', async () => {
    const { words$, art, node } = await live('HH', { finishPass: true });
    art(200);
    for (const words of ['Hi', 'iiH']) words$.next(words);
    expect([art(600), node.onePass]).toEqual([await fixed('HH', 600), 1100]);
    for (const time of [0, 100, 500]) expect(art(1100 + time)).toBe(await fixed('iiH', time));
  });

  it('do not wait for words that stand', async () => {
    const { words$, art } = await live('H', { finishPass: true });
    art(200);
    words$.next('i');
    expect(art(210)).toBe(await fixed('i', 0));
  });
});

describe('nothing is lost silently:', () => {
  const caps = `${FONTS}/caps7-descender2.bdf`;

  it('ink that fits is whole, wherever it is aligned', async () => {
    for (const valign of ['top', 'middle', 'bottom'] as const) {
      const { art, warnings } = await staged(text('T', { font: caps, valign }), 5, 7);
      expect([art(), warnings]).toEqual([`#####${'\n..#..'.repeat(6)}`, []]);
    }
    expect((await staged(text('o', { font: '5x7' }), 4, 5)).art()).toBe(picture`
      .##.
      #..#
      #..#
      #..#
      .##.`);
  });

  it('any ink that fits is whole, whatever room its font claims', async () => {
    const bar = fc.record({ rows: fc.integer({ min: 1, max: 9 }), bottom: fc.integer({ min: -4, max: 6 }) });
    const valign = fc.constantFrom('top', 'middle', 'bottom');
    await fc.assert(
      fc.asyncProperty(fc.tuple(bar, bar, bar, bar), fc.nat(3), valign, async (bars, spare, valign) => {
        const [H, g, ...shown] = bars.map(({ rows, bottom }): [string, number, number, number] => [
          Array(rows).fill('#').join(' '),
          2,
          0,
          bottom,
        ]);
        const [, , a, b] = bars;
        const inkRows = Math.max(a.bottom + a.rows, b.bottom + b.rows) - Math.min(a.bottom, b.bottom);
        const font = bdfOf({ H, g, a: shown[0], b: shown[1] });
        const { art, warnings } = await staged(text('ab', { font, valign }), 3, inkRows + spare);
        expect([art().replace(/[^#]/g, '').length, warnings]).toEqual([a.rows + b.rows, []]);
      }),
      { numRuns: 200 },
    );
  });

  it('spaces do not push out ink that fits', async () => {
    const { art } = await staged(text('   T', { font: '3x5', scroll: 'never', align: 'left' }), 4, 5);
    expect(topRow(art())).toBe('.###');
  });

  it('text that is too tall loses its descenders first, with a warning', async () => {
    const { art, warnings } = await staged(text('Tg', { font: caps }), 11, 7);
    expect(topRow(art())).toBe('#####......');
    expect(warnings).toEqual([expect.stringContaining('it needs 9 rows and has 7')]);
    expect((await staged(text('a\nb\nc'), 8, 7)).warnings).toEqual([]);
  });

  it('characters that no font has get one warning, and live text a few at most', async () => {
    const words$ = new BehaviorSubject('\ue100\ue101\ue100');
    const { art, warnings } = await staged(text(words$), 16, 7);
    expect(warnings).toEqual([expect.stringMatching(/^No font has .*U\+E100.*U\+E101/)]);
    for (let code = 0xe100; code < 0xe140; code++) {
      words$.next(String.fromCharCode(code));
      art();
    }
    expect(warnings).toHaveLength(3);
  });
});
