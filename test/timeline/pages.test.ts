import { column, keyframes, layer, loadSceneFile, render, row, sequence, stack, tween } from 'ledloom';
import { blink, builtInEffects, plasma, solid, sprite, text } from 'ledloom/effects';
import { BehaviorSubject, NEVER, Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';
import { scratchFile } from '../support/scratch.js';
import { picture, staged } from '../support/stage.js';

const HEADLINE = 'A long headline here';
const lengthOf = async (page, stillDuration?: number) =>
  (await staged(sequence({ stillDuration }, page, layer(solid(), { duration: 1 })), 16, 12)).node.duration -
  1;

describe('in a sequence', () => {
  it.each([
    ['an icon and scrolling text', stack(sprite('#'), text(HEADLINE))],
    ['an icon and text that ends', stack(sprite('#'), text(HEADLINE, { loop: false }))],
    ['masked text', layer(plasma(), { mask: text(HEADLINE) })],
  ])('a page of %s lasts for a pass', async (_name, page) => {
    const pass = await lengthOf(text(HEADLINE));
    expect(pass).toBeGreaterThan(8000);
    expect([await lengthOf(page, 2000), await lengthOf(page)]).toEqual([pass, pass]);
  });

  it('a page with less to show stays as long as a still', async () => {
    expect(await lengthOf(stack(solid(), layer(blink(), { duration: 300 })), 2000)).toBe(2000);
  });

  it('wrapAround carries the transition from the last page to the first', async () => {
    const file = scratchFile(
      'scene.yaml',
      'repeat: forever\nwrapAround: yes\ntransition: crossfade\nstillDuration: 2s\nsequence: [{ effect: solid, color: 200 }, { effect: solid, color: 0 }]',
    );
    const { grey, node } = await staged(await loadSceneFile(file, builtInEffects));
    expect([node.cycle, ...[0, 1750, 2900, 3250, 3499.9, 3500].map(grey)]).toEqual([
      3500, 200, 100, 0, 100, 200, 200,
    ]);
  });
});

describe('live text in a sequence', () => {
  const STILL = 2000;
  /** Plays a page of live text, and then a lit one of a second, round and round. */
  async function paging(words$: Subject<string>, options = {}) {
    const pages = sequence(
      { stillDuration: STILL },
      text(words$, options),
      layer(solid(), { duration: 1000 }),
    );
    const { runTo, duty, scheduler } = await playing(layer(pages, { repeat: 'forever' }));
    /** Text never reaches the corner. */
    const turnsAt = () => {
      while (duty() === 0 && scheduler.now() < 60_000) runTo(scheduler.now() + 10);
      return scheduler.now();
    };
    return { runTo, turnsAt };
  }
  /** Within a frame or two. */
  const about = (time: number) => expect.closeTo(time, -2);

  it('lasts for its pass, even if its first words come after it has loaded', async () => {
    const words$ = new Subject<string>();
    const { turnsAt } = await paging(words$);
    words$.next(HEADLINE);
    expect(turnsAt()).toEqual(about(await lengthOf(text(HEADLINE))));
  });

  it('needs no stillDuration if it scrolls, or does not loop', async () => {
    expect(await lengthOf(text(new BehaviorSubject(HEADLINE)))).toBe(await lengthOf(text(HEADLINE)));
    expect(await lengthOf(text(new BehaviorSubject('Hi'), { loop: false }))).toBe(
      await lengthOf(text('Hi', { loop: false })),
    );
  });

  it.each([
    ['that carries on', HEADLINE, {}, 0],
    ['that restarts', HEADLINE, { restart: true }, 1500],
    ['after words that stood', 'Hi', {}, 1500],
  ])('follows a longer value %s', async (_how, first, options, start) => {
    const words$ = new BehaviorSubject(first);
    const { runTo, turnsAt } = await paging(words$, options);
    runTo(1510);
    words$.next(`${HEADLINE} and more`);
    expect(turnsAt()).toEqual(about(start + (await lengthOf(text(words$.value)))));
  });

  it('gives way in the end, however often it restarts', async () => {
    const words$ = new BehaviorSubject(HEADLINE);
    const { runTo, turnsAt } = await paging(words$, { restart: true });
    const pass = await lengthOf(text(HEADLINE));
    for (let second = 1; second * 1000 < 2 * pass; second++) {
      runTo(second * 1000);
      words$.next(second % 2 ? 'A long here headline' : HEADLINE);
    }
    expect(turnsAt()).toEqual(about(2 * pass));
  });

  it.each([{}, { finishPass: true }])('is measured anew at its next turn, with %j', async (options) => {
    const words$ = new BehaviorSubject(HEADLINE);
    const { runTo, turnsAt } = await paging(words$, options);
    const nextTurn = turnsAt() + 1000;
    words$.next('Hi');
    runTo(nextTurn + 100);
    expect(turnsAt()).toEqual(about(nextTurn + STILL));
  });

  it('differs from keyframed text, which stays as long as a still', async () => {
    const words = keyframes([
      { at: 0, value: HEADLINE },
      { at: 500, value: `${HEADLINE}!` },
    ]);
    expect(await lengthOf(text(words), STILL)).toBe(STILL);
  });
});

describe('a row', () => {
  it('gives a sprite its own size, in the middle, and the rest to what takes any', async () => {
    expect((await staged(row(sprite('##\n#.'), solid(100)), 7, 4)).art()).toBe(picture`
      ...++++
      ##.++++
      #..++++
      ...++++`);
  });

  it('takes sizes, nests, and reads from a file', async () => {
    const file = scratchFile(
      'scene.yaml',
      'gap: 0\nsizes: [auto, 1]\nrow: [{ column: [solid, solid] }, { effect: solid, color: 99 }]',
    );
    expect((await staged(await loadSceneFile(file, builtInEffects), 4, 3)).art()).toBe('###+\n...+\n###+');
  });

  it('as a column gives two texts a font that fits each', async () => {
    const { art, warnings } = await staged(column(text('H'), text('H')), 5, 11);
    expect([art().replaceAll('\n', ' '), warnings]).toEqual([
      '.#.#. .#.#. .###. .#.#. .#.#. ..... .#.#. .#.#. .###. .#.#. .#.#.',
      [],
    ]);
  });
});

it('an added layer says when it has finished', async () => {
  const { runTo, player } = await playing(solid(9));
  const added = player.add(layer(solid(), { duration: 500 }));
  let isFinished = false;
  void added.finished.then(() => (isFinished = true));
  await added.ready;
  const finishedBy = async (time: number) => (runTo(time), await Promise.resolve(), isFinished);
  expect([await finishedBy(490), await finishedBy(520)]).toEqual([false, true]);
});

it("'forever' works in code", async () => {
  const scene = layer(solid(tween(0, 255, 100, { repeat: 'forever' })), { duration: 200, repeat: 'forever' });
  expect((await staged(scene)).node.duration).toBe(Infinity);
});

describe('one warning', () => {
  it('names the line of a region that is off the display', async () => {
    const scene = await loadSceneFile(
      scratchFile('off.yaml', 'effect: blink\nregion: [18, 0, 1, 1]'),
      builtInEffects,
    );
    expect((await render(scene, { chip: 'tm1931' })).warnings).toEqual([
      expect.stringMatching(/off\.yaml:1: The region \[18, 0, 1, 1\] of "blink" lies outside the 18x1/),
    ]);
  });

  it.each([
    ['a black still', solid('black'), {}, 'is black'],
    ['a black animation', blink('black'), {}, 'is black'],
    [
      'a sprite that ends off the display',
      layer(sprite('#', { position: [50, 0] }), { duration: 99 }),
      {},
      'outside',
    ],
    ['faint light', solid('#004'), { brightness: 0.1 }, 'too faint'],
  ])('tells why %s is dark throughout', async (_name, scene, display, cause) => {
    expect((await render(scene, display, { duration: 20_000 })).warnings).toEqual([
      expect.stringContaining(cause),
    ]);
  });

  it.each([
    ['starts late', layer(solid(), { start: 15_000 })],
    ['fades in', layer(solid(), { fadeIn: 5000 })],
    ['waits for a value', text(NEVER)],
  ])('is not given for a scene that %s', async (_name, scene) => {
    expect((await render(scene, {}, { duration: 20_000 })).warnings).toEqual([]);
  });
});
