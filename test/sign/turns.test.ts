import { image, message } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { dot, signOn } from '../support/sign.js';

describe('a turn', () => {
  it('goes on with the time that it had left, so frequent notifications starve no page', async () => {
    const { sign, dotAt } = await signOn(dot(0), { stillDuration: 5000 });
    await sign.setPage('a', dot(1));
    const shown = [0, 0, 0];
    for (let time = 50; time < 80_000; time += 100) {
      shown[dotAt(time)]++;
      if (time % 4000 === 50) await sign.notify(dot(2), { duration: 500 });
    }
    for (const tenths of shown.slice(0, 2)) expect(tenths).toBeCloseTo(350, -1.5);
  });

  it('plays a short loop whole, for at least the time of a still', async () => {
    const { sign, runTo } = await signOn();
    await sign.notify(image('test/fixtures/sign/blink.gif'));
    const queuedAt = (time: number) => (runTo(time), sign.state.queue.length);
    expect([1180, 1220].map(queuedAt)).toEqual([1, 0]);
  });

  it('stays with a page that is pinned, under notifications too', async () => {
    const { sign, dotsAt } = await signOn();
    for (const x of [1, 2]) await sign.setPage(`p${x}`, dot(x));
    await sign.setDisplay({ page: 'p2', pinned: true });
    expect(dotsAt(50, 9000)).toEqual([2, 2]);
    await sign.notify(dot(3));
    expect(dotsAt(9100, 10_100, 20_000)).toEqual([3, 2, 2]);
    await sign.setDisplay({ pinned: false });
    expect(dotsAt(20_100, 21_100)).toEqual([0, 1]);
    await expect(sign.setDisplay({ page: 'p3' })).rejects.toThrow(/no page "p3"/);
  });
});

describe('a notification', () => {
  it('that is urgent interrupts a held one, and goes back', async () => {
    const { sign, dotsAt } = await signOn();
    await sign.notify(dot(1), { hold: true });
    await sign.notify(dot(2));
    dotsAt(100);
    expect((await sign.notify(dot(3), { urgent: true })).status).toBe('showing');
    expect(dotsAt(200, 1200, 9000)).toEqual([3, 1, 1]);
  });

  it('with a name is updated without restarting its scroll, and dismissed by it', async () => {
    const words = (tail: string) => message(`A long way to scroll ${tail}`);
    const pictures = [];
    for (const isUpdated of [false, true]) {
      const { sign, runTo, display } = await signOn();
      const { id } = await sign.notify(words('1'), { name: 'way' });
      runTo(1500);
      if (isUpdated) expect((await sign.notify(words('2'), { name: 'way' })).id).toBe(id);
      runTo(2000);
      pictures.push(display.snapshot().toString());
      expect([sign.state.queue.length, sign.dismiss('way'), sign.dismiss('way')]).toEqual([1, true, false]);
    }
    expect(pictures[1]).toBe(pictures[0]);
    expect(pictures[0]).toContain('#');
  });
});

it('a date that jumps ends no page, and moves its `expires`', async () => {
  const { sign, runTo, player } = await signOn();
  await sign.setPage('a', dot(1), { lifetime: 600_000 });
  const [{ expires }] = sign.state.pages;
  const { wall } = player;
  const { timeOfDay } = wall;
  Object.assign(wall, { timeOfDay: () => timeOfDay() + 1e12 });
  runTo(590_000);
  expect(sign.state.pages).toMatchObject([{ expires: expires + 1e12 }]);
  runTo(601_000);
  expect(sign.state.pages).toEqual([]);
});
