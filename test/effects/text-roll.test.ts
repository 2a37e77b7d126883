import { keyframes, tween } from 'ledloom';
import { clock, countdown, text } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { pairCharacters } from '../../effects/text/pair-characters.js';
import { picture, staged } from '../support/stage.js';
import { playing } from '../support/virtual-display.js';

const font = '3x5';
const roll = { duration: 600, easing: 'linear' } as const;
const words = (...frames: [number, string][]) => keyframes(frames.map(([at, value]) => ({ at, value })));
const columns = (art: string, from: number, to?: number) => art.split('\n').map((row) => row.slice(from, to));

it('only the changed character moves, within its line, and then the clip sleeps', async () => {
  const { art, node } = await staged(text(words([0, '80'], [1000, '88']), { font, roll }), 7, 7);
  expect(art(1200)).toBe(picture`
    .......
    ###.#.#
    #.#.#.#
    ###.###
    #.#....
    ###.###
    .......
  `);
  expect([500, 1000, 1599, 1600].map((time) => node.nextChange(time))).toEqual([1000, 1000, 1599, Infinity]);
});

it('rolls down if asked', async () => {
  const { art } = await staged(
    text(words([0, '0'], [1000, '8']), { font, roll: { ...roll, direction: 'down' } }),
    3,
    5,
  );
  expect(art(1200)).toBe('###\n...\n###\n#.#\n#.#');
});

it.each([
  ['9°', '10°', '_1 90 °°'],
  ['9.5', '10.25', '_1 90 .. 52 _5'],
  ['999', '1,000', '_1 _, 90 90 90'],
  ['1:00', '59', '1_ :_ 05 09'],
  ['9/9', '10/10', '_1 90 // _1 90'],
  ['5', '6m', '56 _m'],
  ['cat', 'cart', 'cc aa tr _t'],
  ['at', 'cat', '_c aa tt'],
])('from %s to %s, the pairs are %s', (old, now, expected) => {
  const pairs = pairCharacters([...old], [...now]);
  expect(pairs.map(([a = -1, b = -1]) => (old[a] ?? '_') + (now[b] ?? '_')).join(' ')).toBe(expected);
});

it.each([
  ['9°', '10°'],
  ['100', '99'],
  ['i.i', 'W.i'],
  ['', 'Hi'],
  ['a', 'b\nc'],
  ['晴', '雨'],
])('from %j to %j it starts as the one, ends as the other, and stays on and off', async (old, now) => {
  const { art } = await staged(text(words([0, old], [1000, now]), { roll }), 24, 16);
  expect([art(1001), art(1599)]).toEqual([art(0), art(2000)]);
  expect([art(0), art(2000)]).not.toContain(art(1300));
  expect(art(1250)).not.toContain('+');
});

it('what stays slides aside a column at a time', async () => {
  const { art } = await staged(text(words([0, '9.'], [1000, '10.']), { font, roll, align: 'left' }), 12, 5);
  const stops = [1000, 1150, 1300, 1450, 1600].map((time) => art(time).split('\n')[4].lastIndexOf('#'));
  expect(stops).toEqual([4, 5, 6, 7, 8]);
});

it('smooth sampling moves between rows', async () => {
  const { art } = await staged(text(words([0, '0'], [1000, '8']), { font, roll, sampling: 'smooth' }), 3, 5);
  expect(art(1250)).toContain('+');
});

it('rolls as it scrolls', async () => {
  const scrolling = (given: unknown, options = {}) =>
    staged(text(given, { font, speed: 10, ...options }), 12, 5);
  const [plain, rolled] = [
    await scrolling('08888'),
    await scrolling(words([0, '08888'], [1000, '88888']), { roll }),
  ];
  expect(columns(rolled.art(1100), 3)).toEqual(columns(plain.art(1100), 3));
  expect(columns(rolled.art(1100), 0, 3)).toEqual(['#.#', '#.#', '#.#', '###', '...']);
});

describe('live words', () => {
  const started = async () => {
    const live = new BehaviorSubject('1');
    const stage = await staged(text(live, { font, roll }), 3, 5);
    stage.art(0);
    return { ...stage, live };
  };

  it('roll as keyframes do, and a change in mid-roll does not jump', async () => {
    const { art, live, node } = await started();
    const once = await staged(text(words([0, '1'], [1000, '2']), { font, roll }), 3, 5);
    const twice = await staged(text(words([0, '1'], [1000, '2'], [1200, '3']), { font, roll }), 3, 5);
    live.next('2');
    art(1000);
    live.next('3');
    expect(art(1200)).toBe(once.art(1200));
    for (const time of [1300, 1500, 1700, 1800]) expect(art(time)).toBe(twice.art(time));
    expect(node.nextChange(1800)).toBe(Infinity);
  });

  it('change at once while time stands still', async () => {
    const { art, live } = await started();
    live.next('2');
    expect(art(0)).toBe((await staged(text('2', { font }), 3, 5)).art());
  });
});

it.each([
  ['a quick count', () => text(tween(0, 1000, 2000), { font, roll })],
  ['a clock', () => clock({ from: '09:59:58', format: 'm:ss', roll: { duration: 1500 } })],
  ['a countdown', () => countdown({ from: 61_000, roll })],
])('%s looks the same after a seek as in play', async (_, effect) => {
  const played = await staged(effect(), 16, 12);
  const times = Array.from({ length: 150 }, (_, frame) => frame * 17);
  const seen = times.map((time) => played.art(time));
  const sought = await staged(effect(), 16, 12);
  for (let frame = 149; frame >= 0; frame -= 7) expect(sought.art(times[frame])).toBe(seen[frame]);
  expect(new Set(seen).size).toBeGreaterThan(10);
});

it('a count comes to rest on its last value', async () => {
  const { art, node } = await staged(text(tween(0, 1000, 2000), { font, roll }), 16, 5);
  expect(art(2600)).toBe((await staged(text('1000', { font }), 16, 5)).art());
  expect(node.nextChange(2600)).toBe(Infinity);
});

describe('a clock', () => {
  it.each([
    [16, 12, {}],
    [17, 7, {}],
    [64, 48, {}],
    [13, 9, {}],
    [11, 7, {}],
    [12, 12, {}],
    [8, 8, {}],
    [7, 4, {}],
    [16, 12, { ampm: true }],
    [32, 8, { format: 'H:mm' }],
  ])('in %ix%i with %j rolls from one hour to the next, and then sleeps', async (width, height, options) => {
    const given = { from: '09:59:59', blink: false, ...options };
    const plain = await staged(clock(given), width, height);
    const { art, node } = await staged(clock({ ...given, roll }), width, height);
    const ninth = await staged(clock({ ...given, from: '09:59:00' }), width, height);
    expect([art(1001), art(1599)]).toEqual([ninth.art(1), plain.art(1599)]);
    expect([art(1001), art(1599)]).not.toContain(art(1300));
    expect([node.nextChange(1300), node.nextChange(1600)]).toEqual([1300, plain.node.nextChange(1600)]);
  });

  it('does not roll at its start, nor for the beat of its colon', async () => {
    const plain = await staged(clock({ from: '10:00' }), 17, 7);
    const { art, node } = await staged(clock({ from: '10:00', roll }), 17, 7);
    for (const time of [100.3, 1100]) expect(art(time)).toBe(plain.art(time));
    expect(node.nextChange(1100)).toBe(2000);
  });

  it('warns that binary cannot roll', async () => {
    expect((await staged(clock({ roll: true }), 18, 1)).warnings).toEqual([
      expect.stringContaining('no digits to roll'),
    ]);
  });
});

it.each([
  ['narrow digits', { from: 600_000 }],
  ['a font', { from: 10_000 }],
  ['its last words', { from: 1000, done: 'GO' }],
])('a countdown rolls into %s, and sleeps until the next second', async (_, options) => {
  const plain = await staged(countdown(options), 16, 12);
  const { art, node } = await staged(countdown({ ...options, roll }), 16, 12);
  expect([art(100), art(1001), art(1599)]).toEqual([plain.art(0), plain.art(0), plain.art(1000)]);
  expect([plain.art(0), plain.art(1000)]).not.toContain(art(1300));
  expect([node.nextChange(1000), node.nextChange(1600)]).toEqual([1000, plain.node.nextChange(1600)]);
});

describe('on a display', () => {
  const litOf = ({ display }: Awaited<ReturnType<typeof playing>>) =>
    display.snapshot().pixels.map(({ duty }) => duty[0]);

  it.each([{ roll: true }, { enter: true }])(
    'with %j, words that change in a pause show at once',
    async (options) => {
      const live = new BehaviorSubject('1');
      const [run, plain] = [await playing(text(live, options)), await playing(text('2'))];
      run.runTo(2000);
      run.player.pause();
      run.runTo(2500);
      live.next('2');
      run.runTo(3000);
      plain.runTo(100);
      expect(litOf(run)).toEqual(litOf(plain));
    },
  );

  it('a roll goes by the on/off bits, and no frames follow it', async () => {
    const live = new BehaviorSubject('18');
    const { runTo, transfers, frames } = await playing(text(live, { roll: true }));
    for (const [step, words] of ['29', '30', '41'].entries()) {
      runTo(1000 * (step + 1));
      transfers.length = 0;
      live.next(words);
    }
    runTo(3400);
    const drawn = frames.length;
    runTo(9000);
    expect(frames).toHaveLength(drawn);
    expect(transfers.length).toBeGreaterThan(4);
    // The 24 on/off registers start at 0, and another page would be chosen at FDh.
    for (const { bytes } of transfers) expect(bytes[0] + bytes.length - 1).toBeLessThanOrEqual(24);
  });

  it.each([
    ['clock', () => clock({ roll, blink: false })],
    ['countdown to a date', () => countdown({ to: '09:50', format: 'm', roll })],
  ])('a %s rolls when the minute turns', async (_, effect) => {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(2026, 0, 1, 9, 41, 58) });
    onTestFinished(() => void vi.useRealTimers());
    const run = await playing(effect());
    const looks = [1900, 2300, 2700, 2900].map((time) => {
      run.runTo(time);
      return litOf(run).join();
    });
    expect(looks.map((look) => looks.indexOf(look))).toEqual([0, 1, 2, 2]);
  });
});
