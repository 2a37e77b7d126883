import fc from 'fast-check';
import { InputError, listBoards } from 'ledloom';
import { clock, countdown, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { picture, staged } from '../support/stage.js';

const plain = async (words: string, options = {}) => (await staged(text(words, options), 90, 7)).art();
const wide = (effect: Parameters<typeof staged>[0]) => staged(effect, 90, 7);

describe('a clock', () => {
  it('fills 16x12, with a colon that beats', async () => {
    const { art, node } = await staged(clock({ from: '21:47' }), 16, 12);
    expect(art()).toBe(picture`
      ................
      ##..#....#.#.###
      .#.##....#.#...#
      .#..#....#.#...#
      .#..#..#.#.#...#
      ##..#....###...#
      #...#......#...#
      #...#..#...#...#
      #...#......#...#
      #...#......#...#
      ##.###.....#...#
      ................`);
    expect(art(1000).replaceAll('.', '')).toHaveLength(art().replaceAll('.', '').length - 2);
    expect(node.nextChange(200)).toBe(1000);
  });

  it('grows with its region, and gives its first digit three columns if it can', async () => {
    const lit = async (width: number, height: number) =>
      (await staged(clock({ from: '21:47' }), width, height)).art().replace(/[^#]/g, '').length;
    expect(await lit(32, 24)).toBe(4 * (await lit(16, 12)));
    expect((await staged(clock({ from: '21:47' }), 17, 12)).art().split('\n')[1]).toBe('###..#....#.#.###');
  });

  it('stacks the words of a date, if they then stand', async () => {
    const { art, node } = await staged(clock({ from: '2026-12-24 18:00', format: 'D MMM' }), 16, 12);
    expect([art(), node.nextChange(0)]).toEqual([(await staged(text('24\nDec'), 16, 12)).art(), 60_000]);
  });

  it('shows the hours with their colon on 8x8, and slides to the minutes', async () => {
    const { art, node } = await staged(clock({ from: '16:20' }), 8, 8);
    expect(art()).toBe(picture`
      .#.###..
      ##.#....
      .#.#...#
      .#.###..
      .#.#.#..
      .#.#.#.#
      .#.#.#..
      .#.###..`);
    expect(art(2000)).toBe(picture`
      .###.###
      ...#.#.#
      ...#.#.#
      .###.#.#
      .#...#.#
      .#...#.#
      .#...#.#
      .###.###`);
    expect([node.nextChange(0), node.nextChange(1600)]).toEqual([1600, 1650]);
  });

  it('shows the whole time on 13x9: on a line until ten, and then stacked', async () => {
    const { art } = await staged(clock({ from: '9:41' }), 13, 9);
    expect(art()).toBe(picture`
      .............
      ###...#.#..#.
      #.#...#.#.##.
      #.#.#.#.#..#.
      ###...###..#.
      ..#.#...#..#.
      ..#.....#..#.
      ###.....#.###
      .............`);
    expect(art(19 * 60_000 + 1000)).toBe(picture`
      ...#..###....
      ..##..#.#....
      ...#..#.#....
      ...#..###....
      .............
      ..###.###....
      ..#.#.#.#....
      ..#.#.#.#....
      ..###.###....`);
  });

  it('raises the hour where one column parts it from the minutes', async () => {
    expect((await staged(clock({ from: '9:41' }), 11, 7)).art()).toBe(picture`
      ###........
      #.#........
      ###.#.#..#.
      ..#.#.#.##.
      ###.###..#.
      ......#..#.
      ......#.###`);
  });

  it.each([
    [6, 3, '.+#++#\n#+#++#\n......'],
    [5, 5, '+#++.\n++#+.\n++++.\n+#+#.\n.....'],
  ])('folds its binary to fit %ix%i', async (width, height, bits) => {
    expect((await staged(clock({ from: '9:41' }), width, height)).art()).toBe(bits);
  });

  it('warns where not even binary fits', async () => {
    expect((await staged(clock(), 3, 3)).warnings).toEqual([expect.stringContaining('cut off in 3x3')]);
  });

  const sizes = [
    ...new Set(
      listBoards()
        .filter(({ digits }) => !digits)
        .map(({ width, height }) => `${width}x${height}`),
    ),
    '12x12',
    '39x9',
    '18x1',
  ];
  it.each(sizes.filter((size) => size !== '8x8'))(
    'one look at %s tells the hour and the minute',
    async (size) => {
      const [width, height] = size.split('x').map(Number);
      const { art } = await staged(clock({ from: '0:00', blink: false }), width, height);
      const minutes = Array.from(
        { length: (size === '11x7' ? 10 : 24) * 60 },
        (_, minute) => minute * 60_000,
      );
      expect(new Set(minutes.map((time) => art(time))).size).toBe(minutes.length);
      for (const time of minutes.filter((_, at) => at % 61 === 0)) expect(art(time + 2500)).toBe(art(time));
    },
  );

  it('puts AM or PM beside the time, or below it', async () => {
    expect((await wide(clock({ from: '21:05', ampm: true }))).art()).toBe(await plain('9:05 PM'));
    expect((await staged(clock({ from: '00:05', ampm: true }), 16, 12)).art()).toBe(picture`
      .#.###...###.###
      ##...#.#.#.#.#..
      .#.###...#.#.###
      .#.#.....#.#...#
      .#.#...#.#.#...#
      .#.###...###.###
      ................
      ....###.#.#.....
      ....#.#.###.....
      ....###.###.....
      ....#.#.#.#.....
      ....#.#.#.#.....`);
  });

  it.each([
    [{ format: 'ddd D MMM' }, 'Thu 1 Jan'],
    [{ format: 'YYYY-MM-DD' }, '2026-01-01'],
    [{ format: 'dddd', locale: 'uk' }, 'четвер'],
    [{ format: 'D.M.YY [at] H', timeZone: 'Pacific/Honolulu' }, '31.12.25 at 23'],
    [{ format: 'MM/DD h:mm:ss a', from: '2026-12-24 18:00:09' }, '12/24 6:00:09 pm'],
  ])('takes %j', async (options, words) => {
    expect((await wide(clock({ timeZone: 'UTC', ...options }))).art()).toBe(await plain(words));
  });

  it('takes a font, and holds its digits still while the colon beats', async () => {
    const { art } = await wide(clock({ from: '09:41', font: '3x5' }));
    expect(art()).toBe(await plain('09:41', { font: '3x5' }));
    expect(Array.from(art()).filter((cell, at) => cell !== art(1000)[at])).toEqual(['#', '#']);
  });

  it.each([
    [{ format: 'HH:mm Uhr' }, 'has no field "U"'],
    [{ format: '[HH' }, 'not closed'],
    [{ locale: 'no such' }, 'There is no locale'],
    [{ from: '2026-02-30 10:00' }, 'cannot start from'],
  ])('refuses %j', async (options, message) => {
    await expect(wide(clock(options))).rejects.toThrow(message);
  });
});

describe('a countdown', () => {
  it('counts whole seconds, rests at zero and ends', async () => {
    const { art, node } = await wide(countdown(61_000));
    for (const [time, words] of [
      [0, '1:01'],
      [1999, '1:00'],
      [2000, '59'],
      [60_999, '1'],
      [61_000, '0'],
    ] as const) {
      expect(art(time)).toBe(await plain(words));
    }
    expect([node.nextChange(250), node.duration]).toEqual([1000, 62_000]);
  });

  it('takes a format, whose largest unit holds the rest, and words for the end', async () => {
    const { art } = await wide(countdown(2 * 3_600_000, { format: 'mm:ss', done: 'Go' }));
    expect([art(1000), art(7_200_000)]).toEqual([await plain('119:59'), await plain('Go')]);
  });

  it('counts to a date, or to the next time of day', async () => {
    expect((await wide(countdown({ to: '2026-01-03T10:00Z' }))).art()).toBe(await plain('2d 0:19:00'));
    expect((await wide(countdown({ to: '2026-01-03T10:00Z', format: 'D [days]' }))).art()).toBe(
      await plain('3 days'),
    );
    const before = new Date(Date.UTC(2026, 0, 1, 9, 31)).toTimeString().slice(0, 5);
    expect((await wide(countdown({ to: before }))).art()).toBe(await plain('23:50:00'));
  });

  it('stands still on 16 columns, in the digits of the clock', async () => {
    expect((await staged(countdown(21 * 60_000), 16, 12)).art()).toBe(
      (await staged(clock({ from: '21:00' }), 16, 12)).art(),
    );
  });

  it('keeps those digits to the end', async () => {
    expect((await staged(countdown(21 * 60_000), 16, 12)).art(20.5 * 60_000)).toBe(
      (await staged(clock({ from: '00:30' }), 16, 12)).art(),
    );
  });

  it('is as large as can stand', async () => {
    expect((await staged(countdown(9000), 32, 24)).art()).toBe(
      (await staged(text(9, { scale: 3 }), 32, 24)).art(),
    );
  });

  it('needs one goal', async () => {
    await expect(wide(countdown({}))).rejects.toThrow('needs one of from');
    await expect(wide(countdown({ to: '2027-02-30' }))).rejects.toThrow('cannot count to');
  });
});

it('a damaged format or date either shows or is refused', async () => {
  const format = fc.string({ unit: fc.constantFrom(...'DMHhmsAdY:[] x中'), maxLength: 8 });
  const date = fc
    .tuple(fc.nat(16), fc.nat(6), fc.string({ unit: fc.constantFrom(...'0139-:T '), maxLength: 3 }))
    .map(([at, cut, put]) => Array.from('2027-01-01 18:30').toSpliced(at, cut, put).join(''));
  const effect = fc.oneof(
    format.map((format) => clock({ format: `H${format}` })),
    format.map((format) => countdown(5000, { format })),
    date.map((from) => clock({ from })),
    date.map((to) => countdown({ to })),
  );
  await fc.assert(
    fc.asyncProperty(effect, async (effect) => {
      const outcome = await wide(effect).catch((error) => error);
      if (!(outcome instanceof InputError))
        expect([outcome.art(), outcome.warnings]).toEqual([expect.stringContaining('#'), []]);
    }),
    { numRuns: 300 },
  );
});
