import { LiveValues, choose, layer, sequence, slideshow, stack } from 'ledloom';
import { plasma, solid } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';

const labelled = (labels, duration?, effect = solid()) => stack({ labels }, layer(effect, { duration }));

/** Each cue as `label@time`, and the clock's time after it where that differs. */
async function cued(scene, options = {}, display = {}) {
  const run = await playing(scene, display, options);
  const heard: string[] = [];
  run.player.cues$.subscribe(({ label, time }) => {
    const now = Math.round(run.scheduler.now());
    heard.push(`${label}@${time}${now === Math.round(time) ? '' : `/${now}`}`);
  });
  return { ...run, until: (time: number) => (run.runTo(time), heard.splice(0).join(' ')) };
}

it('come on time over a still, and cost it no frame', async () => {
  const { until, frames } = await cued(labelled({ late: 1500, first: 0, soon: 500, too: 500 }));
  expect([until(9000), frames.length]).toEqual(['first@0 soon@500 too@500 late@1500', 1]);
});

it('come on time through dropped frames, and while the display sleeps', async () => {
  const { until, display, settle } = await cued(labelled({ a: 10, b: 20, c: 5000 }, undefined, plasma()), {
    fps: 0.5,
  });
  expect(until(100)).toBe('a@10 b@20');
  await settle(display.sleep());
  expect(until(6000)).toBe('c@5000');
});

it('come once in each pass of nested repeats, at the very end too', async () => {
  const inner = layer(labelled({ tick: 0, tock: 200 }, 200), { repeat: 2, speed: 2 });
  const { until } = await cued(layer(sequence(layer(solid(), { duration: 50 }), inner), { repeat: 2 }));
  expect(until(9000)).toBe('tick@50 tock@150 tick@150 tock@250 tick@300 tock@400 tick@400 tock@500');
});

it('come in reverse in a pass that runs backwards', async () => {
  const { until } = await cued(layer(labelled({ start: 0, a: 10, b: 70 }, 100), { pingPong: true }));
  expect(until(215)).toBe('start@0 a@10 b@70 b@130 a@190 start@200 a@210');
});

it('do not come from a pass that a sequence cuts off', async () => {
  const looping = layer(labelled({ a: 0 }, 100), { repeat: 'forever' });
  const { until } = await cued(sequence(looping, layer(solid(), { duration: 500 })));
  expect(until(9000)).toBe('a@0');
});

it('follow pause and speed; a seek passes over them, but not over one that it lands on', async () => {
  const { until, player } = await cued(labelled({ a: 100, b: 200, c: 300, d: 400 }));
  until(50);
  player.pause();
  expect(until(1000)).toBe('');
  player.resume();
  player.setSpeed(0.5);
  expect(until(1150)).toBe('a@100/1100');
  player.seek('c');
  expect(until(1400)).toBe('c@300/1150 d@400/1350');
  player.seek(150);
  expect(until(1500)).toBe('b@200/1500');
});

it('let a listener loop a part by seeking', async () => {
  const { until, player } = await cued(labelled({ from: 100, to: 300 }));
  player.cues$.subscribe(({ label }) => label === 'to' && player.seek('from'));
  expect(until(550)).toBe('from@100 to@300 from@100/300 to@300/500 from@100/500');
});

it('come from a case, a slide, an added layer and a scene that is swapped in', async () => {
  const values = new LiveValues({ x: 'a' });
  const { until, player } = await cued(choose('x', { b: labelled({ chosen: 0, later: 50 }) }), {
    values,
    stayOpen: true,
  });
  until(100);
  values.set({ x: 'b' });
  await player.add(labelled({ added: 20 })).ready;
  expect(until(1000)).toBe('chosen@100 added@120 later@150');
  await player.swap(slideshow([labelled({ one: 0 }, 100), labelled({ two: 0, more: 30 }, 100)]));
  await new Promise(setImmediate);
  expect(until(2000)).toBe('one@0/1000 two@100/1100 more@130/1130');
});

it('start from now for whoever subscribes late, and leave no timer behind', async () => {
  const { runTo, player, scheduler } = await playing(labelled({ a: 100, b: 2000, c: 3000 }));
  runTo(1000);
  const heard = [];
  const subscription = player.cues$.subscribe(({ label }) => heard.push(label));
  runTo(2500);
  subscription.unsubscribe();
  expect([heard, scheduler.actions.length]).toEqual([['b'], 0]);
});
