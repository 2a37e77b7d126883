import { openDisplay, play } from 'ledloom';
import { plasma } from 'ledloom/effects';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { collect } from '../support/virtual-display.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const after = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Two lanes that take 4 ms a frame, until the first falls into trouble for five seconds. */
async function troubled(trouble: () => Promise<unknown>) {
  let isTroubled = false;
  const [shown, times]: number[][] = [[], []];
  const first = { show: () => (isTroubled ? trouble() : (shown.push(performance.now()), after(4))) };
  const second = { show: () => (isTroubled && times.push(performance.now()), after(4)) };
  const display = await openDisplay({
    tiles: [
      { output: first, width: 16 },
      { output: second, width: 16, y: 1 },
    ],
  });
  const news = collect(display.outputEvents$);
  const player = play(plasma(), display);
  const errors = collect(player.errors$);
  await player.ready;
  await vi.advanceTimersByTimeAsync(500);
  isTroubled = true;
  await vi.advanceTimersByTimeAsync(5000);
  isTroubled = false;
  await vi.advanceTimersByTimeAsync(2000);
  shown.length = 0;
  await vi.advanceTimersByTimeAsync(1000);
  const closed = display.close();
  await vi.advanceTimersByTimeAsync(5000);
  await closed;
  return {
    fps: times.length / 5,
    longestFreeze: Math.max(...times.slice(1).map((time, index) => time - times[index])),
    news: news.map(({ type }) => type),
    errors: errors.map(({ code }) => code),
    framesOnceMended: shown.length,
  };
}

it.each([
  ['times out after a second', () => after(1000).then(() => JSON.parse('')), ['fault', 'recovery']],
  ['times out after 50 ms', () => after(50).then(() => JSON.parse('')), ['fault', 'recovery']],
  ['succeeds after a second', () => after(1000), []],
])('beside a lane that %s, another keeps its rate', async (_name, trouble, news) => {
  const result = await troubled(trouble);
  expect(result.fps).toBeGreaterThan(58);
  expect(result.longestFreeze).toBeLessThan(150);
  expect(result.news).toEqual(news);
  expect(result.framesOnceMended).toBeGreaterThan(58);
});

it('a write that never returns is one fault, and the display still closes', async () => {
  const { fps, longestFreeze, errors } = await troubled(() => new Promise(() => undefined));
  expect([fps > 58, longestFreeze < 150, errors]).toEqual([true, true, ['stuck']]);
});
