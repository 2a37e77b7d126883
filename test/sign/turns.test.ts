import { createSign } from 'ledloom';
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

describe('setDisplay', () => {
  it('takes effect in the order of the calls, even behind a page that is loading', async () => {
    const { sign, dotAt } = await signOn();
    await Promise.all([
      sign.setPage('a', dot(1)),
      sign.setDisplay({ page: 'a', on: false, brightness: 0.2 }),
      sign.setDisplay({ on: true, brightness: 1 }),
    ]);
    expect([sign.state.on, sign.state.brightness, dotAt(100)]).toEqual([true, 1, 1]);
  });

  it('shows the page that it goes to while the player is paused', async () => {
    const { sign, player, dotAt } = await signOn(dot(0), { transition: 'push' });
    await sign.setPage('a', dot(1));
    player.pause();
    await sign.setDisplay({ page: 'a' });
    expect(dotAt(100)).toBe(1);
  });

  it('refuses to pin the scene, which would hide every page with no sign of why', async () => {
    const { sign } = await signOn();
    await expect(sign.setDisplay({ pinned: true, on: false })).rejects.toThrow('none to pin');
    expect(sign.state.on).toBe(true);
  });
});

it("a second sign on a player shows in front of the first's, which comes back", async () => {
  const { sign, player, dotsAt } = await signOn();
  await sign.notify(dot(1), { hold: true });
  await createSign(player).notify(dot(2), { duration: 500 });
  expect(dotsAt(100, 600)).toEqual([2, 1]);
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

  it('that has been held gets its time when it is updated, whatever waits or interrupts', async () => {
    const { sign, dotsAt } = await signOn();
    await sign.notify(dot(1), { name: 'washer', hold: true });
    await sign.notify(dot(2));
    dotsAt(6000);
    await sign.notify(dot(3), { name: 'washer', duration: 3000 });
    expect(dotsAt(6100, 7000)).toEqual([3, 3]);
    await sign.notify(dot(4), { urgent: true });
    expect(dotsAt(7100, 8100, 9900, 10_100)).toEqual([4, 3, 3, 2]);
  });

  it('that is updated while an urgent one shows gets its time after that', async () => {
    const { sign, dotsAt } = await signOn();
    await sign.notify(dot(1), { name: 'washer', hold: true });
    dotsAt(6000);
    await sign.notify(dot(2), { urgent: true });
    await sign.notify(dot(3), { name: 'washer' });
    expect(dotsAt(6100, 7100, 7900, 8100)).toEqual([2, 3, 3, 0]);
  });

  it('that is updated again and again keeps others waiting only once, unless it turns urgent', async () => {
    const shown = [];
    for (const urgent of [false, true]) {
      const { sign, dotAt, dotsAt } = await signOn();
      await sign.notify(dot(1), { name: 'busy' });
      await sign.notify(dot(2));
      for (const time of [500, 900, 1400]) {
        dotAt(time);
        await sign.notify(dot(1), { name: 'busy', urgent: urgent && time === 1400 });
      }
      shown.push(dotsAt(1450, 1600, 2450));
    }
    expect(shown).toEqual([
      [1, 2, 2],
      [1, 1, 2],
    ]);
  });

  it('that is urgent is replaced by no ordinary one', async () => {
    const { sign, dotAt } = await signOn();
    await sign.notify(dot(1), { hold: true });
    await sign.notify(dot(2), { urgent: true, hold: true });
    expect((await sign.notify(dot(3), { replace: true, hold: true })).status).toBe('queued');
    expect([dotAt(100), sign.dismiss(), dotAt(200), sign.state.queue.length]).toEqual([2, true, 3, 1]);
  });

  it('that has woken the sign keeps it lit through an "off", and lends its light to an urgent one', async () => {
    const { sign, dotAt, dotsAt } = await signOn();
    await sign.setDisplay({ on: false });
    await sign.notify(dot(1), { wake: true, hold: true });
    await sign.setDisplay({ on: false });
    expect(dotAt(100)).toBe(1);
    await sign.notify(dot(2), { urgent: true });
    expect([dotsAt(200, 1200), sign.dismiss(), dotAt(1300), sign.state.on]).toEqual([
      [2, 1],
      true,
      -1,
      false,
    ]);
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
