import { layer, sequence, stack, tween } from 'ledloom';
import { image, plasma, shader, solid, text } from 'ledloom/effects';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { monotonicScheduler } from '../../src/base/monotonic-scheduler.js';
import { gif } from '../support/encode-images.js';
import { playing } from '../support/virtual-display.js';

it('does not drift in ten minutes', async () => {
  const { runTo, frames } = await playing(
    shader(() => 0),
    { chip: 'tm1931' },
  );
  runTo(600_001);
  expect(frames).toHaveLength(36_001);
  expect(frames.at(-1)!.time).toBeCloseTo(600_000, 3);
});

it('drops frames on a slow bus, and keeps the pace of the animation', async () => {
  const ramp = layer(solid(tween('#444', '#fff', 2000)), { duration: 2000 });
  const { runTo, frames, stats, player, scheduler } = await playing(ramp, { busSpeed: 20_000 });
  let endedAt = 0;
  player.frames$.subscribe(() => (endedAt = scheduler.now()));
  runTo(5000);
  await player.finished;
  // A frame takes 87 ms on this bus.
  expect(frames).toHaveLength(24);
  expect(endedAt).toBeLessThan(2000 + 88);
  expect(stats.at(-1)).toMatchObject({ busLoad: expect.closeTo(1, 2), fps: expect.closeTo(11.4, 1) });
  expect(stats.at(-1)!.droppedFrames).toBeGreaterThan(70);
});

it('schedules nothing for a still', async () => {
  const { runTo, frames, scheduler } = await playing(stack(solid(40), text('Hi')));
  runTo(60_000);
  expect(frames).toHaveLength(1);
  expect(scheduler.actions).toEqual([]);
});

it('wakes only for the refresh of a still', async () => {
  const { runTo, frames } = await playing(solid(), { refresh: 5000 });
  runTo(16_000);
  expect(frames.map(({ time }) => time)).toEqual([0, 5000, 10_000, 15_000]);
});

it('shows each frame of a GIF at its own time', async () => {
  const blinking = gif(
    1,
    1,
    [30, 70, 110].map((delay, index) => ({ pixels: [index], delay })),
    { plays: 2 },
  );
  const { runTo, frames } = await playing(image(blinking));
  runTo(1000);
  expect(frames.map(({ time }) => Math.round(time))).toEqual([0, 30, 100, 210, 240, 310, 420]);
});

it('keeps to the frame limit', async () => {
  const { runTo, frames } = await playing(plasma(), {}, { fps: 24 });
  runTo(999);
  expect(frames).toHaveLength(24);
});

it.each([24, 60, 144])('a scene lasts as long, and ends on the same picture, at %i fps', async (fps) => {
  const scene = sequence(
    layer(plasma(), { duration: 450 }),
    layer(solid(tween(0, 200, 500)), { duration: 555 }),
  );
  const { runTo, frames, player, duty } = await playing(scene, { chip: 'tm1931' }, { fps });
  runTo(5000);
  await player.finished;
  expect([frames.at(-1)!.time, duty()]).toEqual([1005, 147]);
});

it('stops after its duration, or its number of plays', async () => {
  for (const [options, end] of [
    [{ duration: 250 }, 250],
    [{ loop: 3 }, 300],
  ] as const) {
    const { runTo, player } = await playing(
      layer(plasma(), { duration: 'loop' in options ? 100 : 900 }),
      {},
      options,
    );
    let finished = false;
    void player.finished.then(() => (finished = true));
    for (const time of [end - 1, end + 5]) {
      runTo(time);
      await new Promise(setImmediate);
      expect(finished).toBe(time > end);
    }
  }
});

it('installs no signal handlers', async () => {
  const handlers = () => ['SIGINT', 'SIGTERM', 'exit'].map((name) => process.listenerCount(name));
  const before = handlers();
  (await playing(plasma())).runTo(100);
  expect(handlers()).toEqual(before);
});

describe('the real scheduler', () => {
  afterEach(() => vi.useRealTimers());

  it('does not jump with the date, and waits longer than one timer can', () => {
    vi.useFakeTimers();
    const began = monotonicScheduler.now();
    const work = vi.fn();
    monotonicScheduler.schedule(work, 2 ** 32);
    vi.setSystemTime(Date.now() + 1e12);
    vi.advanceTimersByTime(2 ** 32 - 10);
    expect(monotonicScheduler.now() - began).toBe(2 ** 32 - 10);
    expect(work).not.toHaveBeenCalled();
    vi.advanceTimersByTime(10);
    expect(work).toHaveBeenCalledOnce();
  });
});
