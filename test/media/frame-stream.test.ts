import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { FrameStream } from '../../src/media/video/frame-stream.js';

const INTERVAL = 40;
const HOUR = 90_000;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** An hour at 25 fps from a made-up decoder, whose frames hold their own numbers. Times are in ms. */
async function streaming({
  seekTime = 200,
  frameTime = 5,
  failsAt = (index: number): boolean => index >= HOUR,
} = {}) {
  const seen = { starts: [] as number[], running: 0, decoded: 0, waits: 0, warnings: new Set<string>() };
  const stream = new FrameStream({
    rate: 1000 / INTERVAL,
    frameCount: HOUR,
    speed: 1,
    decodeFrom(first) {
      let next = first;
      seen.starts.push(first);
      seen.running++;
      return {
        complaint: undefined,
        async read() {
          await new Promise((resolve) => setTimeout(resolve, next === first ? seekTime : frameTime));
          if (failsAt(next)) throw new Error('It died.');
          seen.decoded++;
          return Buffer.from(String(next++));
        },
        stop: () => void seen.running--,
      };
    },
    onWait: () => void seen.waits++,
    onWarning: (problem) => void seen.warnings.add(problem),
  });
  await Promise.all([stream.open(), vi.advanceTimersByTimeAsync(seekTime)]);
  const numberAt = (index: number) => Number(stream.frameAt(index).toString());
  /** Plays in real time, and gives how many frames late each picture was. */
  const play = async (from: number, to: number, afterEach = () => {}) => {
    const lags: number[] = [];
    for (let index = from; index < to; index++) {
      lags.push(index - numberAt(index));
      afterEach();
      await vi.advanceTimersByTimeAsync(INTERVAL);
    }
    return lags;
  };
  return { stream, seen, numberAt, play };
}

it('a quick decoder is on time, stays a second ahead, and what has been shown is let go', async () => {
  const { seen, play, numberAt } = await streaming();
  expect(new Set(await play(0, 500))).toEqual(new Set([0]));
  expect(seen).toMatchObject({ starts: [0], waits: 0, decoded: 524 });
  expect(numberAt(100)).toBe(499);
});

it('a decoder at half the pace drops frames, keeps time and says so', async () => {
  const { seen, play } = await streaming({ frameTime: 2 * INTERVAL });
  const lags = await play(0, 1500);
  expect(Math.max(...lags.map(Math.abs)) * INTERVAL).toBeLessThanOrEqual(1000);
  expect(seen.starts.length).toBeLessThan(45);
  expect([...seen.warnings]).toEqual([expect.stringContaining('frames are dropped')]);
});

it('a slow seek is made once, and then caught up with', async () => {
  const { seen, play } = await streaming({ seekTime: 3000 });
  expect((await play(5000, 5200)).at(-1)).toBe(0);
  expect(seen).toMatchObject({ starts: [0, 5000], warnings: new Set() });
});

it('a video that is not drawn gives up its decoder, and still starts and loops on time', async () => {
  const { seen, play } = await streaming();
  await vi.advanceTimersByTimeAsync(3000);
  expect(seen.running).toBe(0);
  expect(new Set([...(await play(0, 300)), ...(await play(0, 300))])).toEqual(new Set([0]));
  expect(seen).toMatchObject({ starts: [0, 25, 25], running: 1 });
});

it('many quick jumps make few seeks, and end on the right frame', async () => {
  const { seen, numberAt } = await streaming();
  for (let jump = 1; jump <= 50; jump++) {
    numberAt(jump * 1000);
    await vi.advanceTimersByTimeAsync(10);
  }
  await vi.advanceTimersByTimeAsync(500);
  expect(numberAt(50_000)).toBe(50_000);
  expect(seen.starts.length).toBeLessThanOrEqual(5);
});

it('a look at the future after each frame makes no seek', async () => {
  const { seen, play, numberAt } = await streaming();
  await play(0, 2);
  expect(new Set(await play(2, 200, () => void numberAt(HOUR - 1)))).toEqual(new Set([0]));
  expect(seen.starts).toEqual([0]);
});

it('a decoder that dies once is replaced unseen, with a warning', async () => {
  let deaths = 0;
  const { stream, seen, play } = await streaming({ failsAt: (index) => index === 100 && deaths++ === 0 });
  expect(new Set(await play(0, 200))).toEqual(new Set([0]));
  expect([...seen.warnings]).toEqual(['It died. Trying again.']);
  expect(stream.fault).toBeUndefined();
});

it('a place that kills every decoder is a fault, and the video goes on after a rest', async () => {
  const { stream, seen, play } = await streaming({ failsAt: (index) => index === 100 });
  await play(0, 200);
  expect(stream.fault?.message).toBe('It died.');
  expect(seen).toMatchObject({ starts: [0, 100], running: 0 });
  expect((await play(200, 400)).at(-1)).toBe(0);
});
