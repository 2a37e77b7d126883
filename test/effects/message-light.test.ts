import fc from 'fast-check';
import { type DisplayOptions, type Effect, ICON_NAMES, listBoards, row, stack } from 'ledloom';
import { icon, message, solid, text } from 'ledloom/effects';
import { BehaviorSubject } from 'rxjs';
import { expect, it } from 'vitest';
import { CHIP_NAMES } from '../../src/chips/catalogue.js';
import { rgbOf, staged } from '../support/stage.js';
import { playing } from '../support/virtual-display.js';

const SCROLL_PHAT = { board: 'pimoroni-scroll-phat-hd' } as const;
const RUNS = Number(process.env.RUNS ?? 12);
/** Between two steps of a scroll, with the icon and some of the words in view. */
const TIME = 830;

/** The light of each pixel in a pause, after any change of brightness. */
async function lightOf(effect: Effect, options: DisplayOptions, change?: number) {
  const { display, runTo, player, settle } = await playing(effect, options);
  runTo(TIME - 20);
  player.pause();
  if (change !== undefined) await settle(display.setBrightness(change));
  const { time } = player;
  const { width, height, color } = display;
  runTo(TIME + 200);
  const { pixels } = display.snapshot();
  await settle(display.close());
  return { width, height, color, time, pixels: pixels.map((pixel) => pixel?.light) };
}

const isLit = (light?: readonly number[]) => light?.some((channel) => channel > 0);

/** What a message is made of, with nothing done for its light. */
function plainMessage(name: string, color): Effect {
  return {
    load(stage) {
      const options = { color, speed: Math.max(15, stage.width * 0.6) };
      if (!name) return text('Rain', options).load(stage);
      const isNarrow = stage.width < 24 || stage.height < 7;
      return (
        isNarrow
          ? text([{ icon: name }, ' ', { text: 'Rain' }], options)
          : row(icon(name), text('Rain', options))
      ).load(stage);
    },
  };
}

const output = (more) => ({ tiles: [{ output: { show() {}, ...more }, width: 32, height: 8 }] });
const DISPLAYS: Record<string, object> = Object.fromEntries([
  ...CHIP_NAMES.map((chip) => [chip, { chip }]),
  ...listBoards().map(({ name }) => [name, { board: name }]),
  ['RGB tm2673', { chip: 'tm2673', rgb: { by: 'rows' }, grid: [2, 2] }],
  ['two ht16k33 with a threshold of 1', { chip: 'ht16k33', threshold: 1, grid: [2, 1] }],
  ['ht16k33 with a pattern', { chip: 'ht16k33', dither: true }],
  [
    'unlike chips',
    { tiles: [{ chip: 'tm2673' }, { chip: 'is31fl3731', x: 16 }, { chip: 'ht16k33', x: 32 }] },
  ],
  ['an RGB output', output({})],
  ['a one-colour output', output({ color: false })],
  ['an sRGB output', output({ levels: 'srgb' })],
]);

const byte = fc.oneof(fc.constantFrom(0, 1, 255), fc.integer({ min: 0, max: 255 }));
const share = fc.constantFrom(0, 0.05, 0.5, 1);
const brightness = fc.oneof(
  fc.constantFrom(1e-9, 0.01, 0.1, 1),
  fc.integer({ min: 1, max: 1000 }).map((step) => (step / 1000) ** 2),
);
const cases = fc.record({
  color: fc.tuple(byte, byte, byte).filter(isLit),
  name: fc.oneof(fc.constant(''), fc.constantFrom(...ICON_NAMES)),
  first: brightness,
  change: fc.option(brightness, { nil: undefined }),
  gamma: fc.constantFrom('srgb', 'srgb', 'cie1931', 'tm1931-32', 0.5, 5, [0, 0, 0, 40]),
  minDuty: fc.constantFrom(0, 0, 0, 3),
  whiteBalance: fc.tuple(share, share, share).filter(isLit),
});

it.each(Object.keys(DISPLAYS))('on %s, all of a message is lit, and what was lit keeps its light', (kind) =>
  fc.assert(
    fc.asyncProperty(cases, async ({ color, name, first, change, whiteBalance, ...settings }) => {
      const given = DISPLAYS[kind] as { tiles?: object[] };
      const balance = /ht16k33|unlike/.test(
        JSON.stringify(given) + listBoards().find((board) => board.name === kind)?.chip,
      )
        ? {}
        : { whiteBalance };
      const wiring = given.tiles ? { tiles: given.tiles.map((tile) => ({ ...tile, ...balance })) } : balance;
      const options = { ...given, ...wiring, ...settings, brightness: first } as DisplayOptions;
      const shown = await lightOf(message({ text: 'Rain', icon: name, color }), options, change);
      const plain = await lightOf(plainMessage(name, color), options, change);
      const { frame } = await staged(plainMessage(name, 'white'), shown.width, shown.height, shown.color);
      const wanted = rgbOf(frame(shown.time)).map((rgb, at) => shown.pixels[at] && isLit(rgb));
      expect(shown.pixels.map(isLit)).toEqual(wanted);
      expect(shown.pixels.map((light, at) => (isLit(plain.pixels[at]) ? light : 0))).toEqual(
        plain.pixels.map((light) => (isLit(light) ? light : 0)),
      );
    }),
    { numRuns: RUNS },
  ),
);

async function artOn(effect: Effect, options: DisplayOptions, time = 0) {
  const { display, runTo } = await playing(effect, options);
  runTo(time);
  return String(display.snapshot()).replaceAll('+', '#');
}

it('blue words show on a Scroll pHAT HD at 10%, where the text effect is dark', async () => {
  const dim = { ...SCROLL_PHAT, brightness: 0.1 };
  expect(await artOn(message('Rain', { color: 'blue' }), dim, TIME)).toBe(
    await artOn(message('Rain'), SCROLL_PHAT, TIME),
  );
  expect(await artOn(text('Rain', { color: 'blue' }), dim, TIME)).not.toContain('#');
});

it('a standing message follows the brightness down, to 0, and back to its own light', async () => {
  const { display, duty, settle, runTo, scheduler } = await playing(message({ color: 'blue' }), SCROLL_PHAT);
  const duties: number[] = [];
  for (const level of [1, 0.1, 0.001, 0, 1]) {
    await settle(display.setBrightness(level));
    runTo(scheduler.now() + 100);
    duties.push(duty());
  }
  expect(duties).toEqual([18, 1, 1, 0, 18]);
});

it('a raised colour keeps its hue', async () => {
  const { pixels } = await lightOf(message({ color: 'navy' }), { ...output({}), brightness: 0.05 });
  expect(pixels[0]).toEqual([0, 0, 1 / 255]);
});

it.each([30, 60, 120])(
  'with dithering at %i fps, the faintest message is lit in some frames',
  async (fps) => {
    const options = { ...output({ color: false }), dither: true, brightness: 0.001 };
    const { runTo, duty, player } = await playing(message({ color: 'navy' }), options, { fps });
    const duties = new Set<number>();
    player.frames$.subscribe(() => duties.add(duty()));
    runTo(200);
    expect(Math.max(...duties)).toBe(1);
  },
);

it('dark words on a lit ground stay dark', async () => {
  const over = (words: Effect) => artOn(stack(solid(), words), { chip: 'ht16k33' });
  expect(await over(message('Hi', { color: 'navy' }))).toBe(await over(text('Hi', { color: 'black' })));
});

it('full white is lit in any effect, and greys that were dark stay so', async () => {
  const faint = { ...SCROLL_PHAT, brightness: 0.005 };
  expect(await artOn(solid(), faint)).not.toContain('.');
  expect(await artOn(solid(250), faint)).not.toContain('#');
});

it('black words and icons are warned of, live ones too, but not a black display', async () => {
  const warning = [expect.stringContaining('has no light')];
  expect((await staged(message('Hi', { color: 'black' }), 16, 8)).warnings).toEqual(warning);
  expect((await staged(message({ icon: 'bell', color: 'transparent' }), 16, 8)).warnings).toEqual(warning);
  expect((await staged(message({ color: 'black' }), 16, 8)).warnings).toEqual([]);
  const color = new BehaviorSubject('red');
  const { warnings } = await staged(message('Hi', { color }), 16, 8);
  expect(warnings).toEqual([]);
  color.next('black');
  expect(warnings).toEqual(warning);
});
