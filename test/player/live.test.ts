import { Framebuffer, layer, LayerError, openDisplay, play, sequence, stack, tween } from 'ledloom';
import { image, shader, solid, text } from 'ledloom/effects';
import { BehaviorSubject, Subject, VirtualTimeScheduler, interval, map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { collect, playing, virtualDisplay } from '../support/virtual-display.js';

/** With a linear curve, its duty is a tenth of the time. */
const stopwatch = solid(tween(0, 255, 2550));
const linear = { gamma: 1, chip: 'tm1931' } as const;

it('an Observable changes a property, with one frame for a burst of values', async () => {
  const opacity$ = new Subject<number>();
  const { runTo, duty, frames } = await playing(layer(solid(), { opacity: opacity$ }));
  runTo(100);
  expect(duty()).toBe(255);
  for (const value of [0.1, 0.9, 0.5]) opacity$.next(value);
  runTo(1000);
  expect([duty(), frames.length]).toEqual([55, 2]);
});

it('an Observable changes text', async () => {
  const words$ = new BehaviorSubject<string | number>('A');
  const [live, fixed] = [await playing(text(words$)), await playing(text('21'))];
  live.runTo(100);
  words$.next(21);
  for (const { runTo } of [live, fixed]) runTo(200);
  expect(live.display.snapshot().toString()).toBe(fixed.display.snapshot().toString());
  expect(fixed.display.snapshot().toString()).toContain('#');
});

it('pauses without wake-ups, resumes, seeks and changes speed', async () => {
  const { runTo, duty, player, scheduler } = await playing(stopwatch, linear, { fps: 100 });
  runTo(500);
  player.pause();
  runTo(5000);
  expect([duty(), player.time, player.paused, scheduler.actions.length]).toEqual([50, 500, true, 0]);
  player.seek(1000);
  runTo(6000);
  expect(duty()).toBe(100);
  player.resume();
  player.setSpeed(2);
  runTo(6500);
  expect([duty(), player.time]).toEqual([200, 2000]);
});

it('seeks to a label or a named layer, and refuses an unknown one', async () => {
  const scene = stack({ labels: { chorus: 700 } }, stopwatch, layer(solid(), { name: 'flash', start: 2000 }));
  const { player } = await playing(scene);
  player.seek('chorus');
  expect(player.time).toBe(700);
  player.seek('flash');
  expect(player.time).toBe(2000);
  expect(() => player.seek('chorous')).toThrow('Did you mean "chorus"?');
});

describe('a swap', () => {
  it('goes through its transition, and then lets go of the old scene', async () => {
    const color$ = new BehaviorSubject('black');
    const { runTo, duty, player } = await playing(solid(color$), {}, { fps: 100 });
    runTo(100);
    await player.swap(solid(), { type: 'crossfade', duration: 1000 });
    runTo(600);
    expect([duty(), color$.observed]).toEqual([55, true]);
    runTo(1200);
    expect([duty(), color$.observed]).toEqual([255, false]);
  });

  it('that cannot load leaves the old scene playing', async () => {
    const { runTo, duty, player } = await playing(stopwatch, linear, { fps: 100 });
    await expect(player.swap(image('absent.gif'))).rejects.toThrow('absent.gif: no such file');
    runTo(300);
    expect(duty()).toBe(30);
  });

  it('that was asked for last wins, however the loads finish', async () => {
    const { runTo, duty, player } = await playing(solid(0), linear);
    const slow = { load: async (stage) => (await new Promise(setImmediate), solid(10).load(stage)) };
    await Promise.all([player.swap(slow), player.swap(solid(20))]);
    runTo(100);
    expect(duty()).toBe(20);
  });
});

it('an added layer runs on its own time, until it ends or is removed', async () => {
  const { runTo, duty, player } = await playing(solid(7), linear, { fps: 100 });
  runTo(5000);
  await player.add(layer(stopwatch, { duration: 500 })).ready;
  runTo(5300);
  expect(duty()).toBe(30);
  runTo(5600);
  expect(duty()).toBe(7);

  const added = player.add(solid());
  await added.ready;
  runTo(5700);
  expect(duty()).toBe(255);
  added.remove();
  runTo(5800);
  expect(duty()).toBe(7);
});

it('stopping unsubscribes from everything, and completes its own Observables', async () => {
  const [inScene$, added$] = [new Subject<string>(), new Subject<string>()];
  const { runTo, player, scheduler } = await playing(
    sequence(layer(stopwatch, { duration: 900 }), text(inScene$)),
  );
  await player.add(text(added$)).ready;
  let completed = 0;
  for (const source of [player.frames$, player.stats$, player.errors$])
    source.subscribe({ complete: () => completed++ });
  runTo(100);
  expect([inScene$.observed, added$.observed]).toEqual([true, true]);
  await player.stop();
  expect([inScene$.observed, added$.observed, scheduler.actions.length, completed]).toEqual([
    false,
    false,
    0,
    3,
  ]);
});

describe("a user's fault is reported once with its layer's name, and the rest plays on", () => {
  const broken = () => {
    throw new Error('oops');
  };

  it.each([
    ['an effect that throws', () => shader(broken), () => undefined, 'oops'],
    ['an easing that throws', () => solid(tween(0, 9, 900, { easing: broken })), () => undefined, 'oops'],
    ['an Observable that fails', (live$) => solid(live$), (live$) => live$.error(new Error('oops')), 'oops'],
    ['a value of the wrong kind', (live$) => solid(live$), (live$) => live$.next('blurple'), 'not a colour'],
  ])('%s', async (_name, make, upset, message) => {
    const live$ = new Subject();
    const scene = stack(stopwatch, layer(make(live$), { name: 'culprit', region: [1, 0, 1, 1] }));
    const { runTo, duty, errors } = await playing(scene, linear, { fps: 100 });
    upset(live$);
    runTo(400);
    expect(duty()).toBe(40);
    expect(errors).toEqual([expect.any(LayerError)]);
    expect(errors[0]).toMatchObject({ layer: 'culprit', message: expect.stringContaining(message) });
  });
});

it('a scene that cannot load rejects, and the LEDs are not touched', async () => {
  const { display } = await virtualDisplay();
  const transfers = collect(display.transfers$);
  await expect(play(image('absent.png'), display).finished).rejects.toThrow('absent.png');
  expect(transfers).toEqual([]);
});

it('a second player takes the display over', async () => {
  const { runTo, duty, player, display } = await playing(solid(10), linear);
  await play(solid(20), display).ready;
  await player.finished;
  runTo(100);
  expect(duty()).toBe(20);
  await expect(display.show(new Framebuffer(18, 1))).rejects.toThrow('A scene is playing');
});

it('common slips get their fix', async () => {
  const display = await openDisplay();
  expect(() => play(solid, display)).toThrow('Call it first');
  expect(() => play(solid(), openDisplay())).toThrow('Await openDisplay first');
  expect(() => stack([solid()])).toThrow('Spread it');
  expect(() => layer(solid(), { fadein: 5 })).toThrow('Did you mean "fadeIn"?');
  await display.close();
  expect(() => play(solid(), display)).toThrow('This display is closed');
});

it('a steady Observable gives a steady frame rate in the stats', async () => {
  const scheduler = new VirtualTimeScheduler();
  const level$ = interval(25, scheduler).pipe(map((tick) => tick % 256));
  const { runTo, stats } = await playing(solid(level$), { refresh: 5000 }, {}, scheduler);
  runTo(2000);
  stats.length = 0;
  runTo(12_000);
  expect(stats.length).toBeLessThan(50);
  expect(stats.filter(({ fps }) => !(Math.abs(fps - 40) < 2))).toEqual([]);
});
