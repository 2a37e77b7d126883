import { layer, render, tween } from 'ledloom';
import { breathe, image, message, plasma, solid, sprite, text } from 'ledloom/effects';
import { Observable } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { dot, signOn } from '../support/sign.js';

describe('a notification', () => {
  it('shows at once, in place of the scene, and the next waits its turn', async () => {
    const { sign, dotsAt, dotAt } = await signOn();
    dotAt(100);
    const [first, second] = [await sign.notify(dot(1)), await sign.notify(dot(2), { duration: 300 })];
    expect([first.status, second.status]).toEqual(['showing', 'queued']);
    expect(dotsAt(101, 1090, 1120, 1390, 1420)).toEqual([1, 1, 2, 2, 0]);
    await expect(second.finished).resolves.toBeUndefined();
  });

  it('lasts as long as its content', async () => {
    const words = message('A long way to scroll', { icon: 'bell' });
    const { duration } = await render(words);
    const { sign, runTo } = await signOn();
    await sign.notify(words);
    runTo(duration - 20);
    expect([duration > 5000, sign.state.queue.length]).toEqual([true, 1]);
    runTo(duration + 20);
    expect(sign.state.queue).toEqual([]);
  });

  it('can be held, replaced and dismissed', async () => {
    const { sign, dotAt } = await signOn();
    await sign.notify(dot(1), { hold: true });
    const { id } = await sign.notify(dot(2));
    await sign.notify(dot(3));
    expect(dotAt(60_000)).toBe(1);
    await sign.notify(dot(4), { replace: true, hold: true });
    expect([dotAt(70_000), sign.dismiss(id), sign.dismiss(id), sign.dismiss(), dotAt(70_100)]).toEqual([
      4,
      true,
      false,
      true,
      3,
    ]);
  });

  it('keeps its place in the queue however slowly it loads', async () => {
    const { sign, dotsAt } = await signOn();
    const slow = {
      load: (stage) => new Promise((done) => setTimeout(done, 20)).then(() => dot(1).load(stage)),
    };
    await Promise.all([sign.notify(slow), sign.notify(dot(2))]);
    expect(dotsAt(100, 1100)).toEqual([1, 2]);
  });

  it('is skipped by a sign that is off, unless it wakes that', async () => {
    const { sign, dotAt, settle } = await signOn();
    await settle(sign.setDisplay({ on: false }));
    expect([(await sign.notify(dot(1))).status, dotAt(100)]).toEqual(['skipped', -1]);
    await sign.notify(dot(2), { hold: true });
    await sign.notify(dot(3), { wake: true });
    expect([dotAt(200), dotAt(1200), sign.state.on]).toEqual([3, -1, false]);
    await settle(sign.setDisplay({ on: true }));
    expect(dotAt(1400)).toBe(2);
  });

  it('that cannot be loaded, or finds the queue full, is refused and disturbs nothing', async () => {
    const { sign, dotAt, errors } = await signOn();
    await expect(sign.notify(image('missing.png'), { replace: true })).rejects.toThrow('no such file');
    expect(dotAt(100)).toBe(0);
    for (let count = 0; count < 32; count++) await sign.notify(dot(1));
    await expect(sign.notify(dot(2))).rejects.toThrow('32 notifications are waiting');
    expect([dotAt(200), errors]).toEqual([1, []]);
  });

  it('takes a breath off the chip, and gives it back', async () => {
    const { sign, runTo, chip, dotAt } = await signOn(breathe());
    runTo(500);
    await sign.notify(dot(5));
    expect([dotAt(600), chip.breathingLeds()]).toEqual([5, []]);
    runTo(8000);
    expect(chip.breathingLeds()).toHaveLength(192);
  });
});

describe('pages', () => {
  it('take turns with the scene, and go on after a notification', async () => {
    const { sign, dotsAt } = await signOn();
    await sign.setPage('a', dot(1));
    await sign.setPage('b', dot(2), { duration: 500 });
    expect(dotsAt(900, 1100, 2100, 2600, 3600)).toEqual([0, 1, 2, 0, 1]);
    await sign.notify(dot(9));
    expect(dotsAt(3700, 4700, 5700)).toEqual([9, 1, 2]);
    expect(sign.state.pages.map(({ showing }) => showing)).toEqual([false, true]);
  });

  it('give the scene its whole play, from the start, in each turn', async () => {
    const walk = layer(sprite('#', { position: tween([0, 0], [10, 0], 2000) }), {
      duration: 2000,
      repeat: 'forever',
    });
    const { sign, dotsAt } = await signOn(walk);
    await sign.setPage('a', dot(15), { duration: 700 });
    expect(dotsAt(1820, 2100, 2720, 3720)).toEqual([9, 15, 0, 5]);
  });

  it('move by their transition', async () => {
    const { sign, dotAt } = await signOn(dot(15), { transition: { type: 'push', duration: 800 } });
    await sign.setPage('a', dot(15));
    expect(dotAt(1401)).toBe(7);
  });

  it('keep their turn and their time when they get new content', async () => {
    const words = (color) => text('Still scrolling on', { color });
    const [updated, left] = [
      await signOn(dot(0), { pagesOnly: true }),
      await signOn(dot(0), { pagesOnly: true }),
    ];
    for (const { sign } of [updated, left]) await sign.setPage('a', words('white'));
    for (const { runTo } of [updated, left]) runTo(2000);
    await updated.sign.setPage('a', words('#fff'));
    for (const { runTo } of [updated, left]) runTo(3040);
    expect(updated.display.snapshot().toString()).toBe(left.display.snapshot().toString());
  });

  it('expire unless they are set again, and let go of what they follow', async () => {
    const { sign, dotAt } = await signOn(dot(0), { pagesOnly: true });
    const release = vi.fn();
    await sign.setPage('a', layer(dot(1), { opacity: new Observable(() => release) }), { lifetime: 1000 });
    dotAt(900);
    await sign.setPage('a', dot(2), { lifetime: 1000 });
    expect([release.mock.calls.length, dotAt(1800), dotAt(1950), sign.state.pages]).toEqual([1, 2, 0, []]);
  });

  it('cost no frames while a still one hides a moving scene', async () => {
    const { sign, runTo, frames } = await signOn(plasma(), { pagesOnly: true });
    await sign.setPage('a', dot(1));
    runTo(60_000);
    expect(frames.length).toBeLessThan(3);
  });

  it('number 32 at most', async () => {
    const { sign } = await signOn();
    for (let page = 0; page < 32; page++) await sign.setPage(`p${page}`, dot(1));
    await expect(sign.setPage('more', dot(1))).rejects.toThrow('32 pages');
    await sign.setPage('p3', dot(2));
    expect([sign.removePage('p3'), sign.removePage('p3')]).toEqual([true, false]);
  });
});

it('brightness follows a schedule round the clock, and one that is set holds until the next point', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(2026, 5, 1, 3, 0) });
  onTestFinished(() => void vi.useRealTimers());
  const { sign, runTo, display } = await signOn(solid(), { schedule: { '22:00': 0.1, '7:30': 0.8 } });
  const at = (hour: number) => (runTo((hour - 3) * 3_600_000), display.brightness);
  expect([at(4), at(7.49), at(7.51)]).toEqual([0.1, 0.1, 0.8]);
  await sign.setDisplay({ brightness: 0.5 });
  expect([at(21.9), at(22.1), at(24 + 8)]).toEqual([0.5, 0.1, 0.8]);
});

it('a sign whose player has ended says so', async () => {
  const { sign, player } = await signOn();
  await player.stop();
  await expect(sign.notify(dot(1))).rejects.toThrow('stayOpen');
});
