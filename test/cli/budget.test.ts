import { createRequire } from 'node:module';
import { join } from 'node:path';
import { toColor } from 'ledloom';
import { plasma } from 'ledloom/effects';
import { expect, it, onTestFinished } from 'vitest';
import { Overrun, SharedBudget, limitsForThisMachine } from '../../server/budget.js';
import { budgeted } from '../../server/budgeted.js';
import { Playback } from '../../src/player/playback.js';
import { scratch } from '../support/scratch.js';
import { collect, virtualDisplay } from '../support/virtual-display.js';

it('work that is cut off leaves no library half loaded, and spares one that is being imported', () => {
  const require = createRequire(import.meta.url);
  const library = join(
    scratch({ 'slow.cjs': 'while (globalThis.isSlow); exports.isWhole = true;' }),
    'slow.cjs',
  );
  require.cache.importing = { loaded: false };
  onTestFinished(() => void delete require.cache.importing);
  const budget = new SharedBudget(() => 0, { ...limitsForThisMachine(), longestHold: 200 });

  globalThis.isSlow = true;
  expect(() => budget.limitTime('A frame', () => require(library))).toThrow(Overrun);
  delete globalThis.isSlow;
  expect([require(library).isWhole, require.cache.importing]).toEqual([true, { loaded: false }]);
});

it('a still whose frame is cut off once is drawn again, and does not stay torn', async () => {
  let hangs = false;
  const draw = (frame) => {
    const hangsNow = hangs;
    hangs = false;
    while (hangsNow);
    frame.fill(toColor('white'));
  };
  const still = { name: 'still', load: () => ({ draw, nextChange: () => Infinity }) };
  const budget = new SharedBudget(() => 0);
  const overruns = [];
  const { display, runTo, duty } = await virtualDisplay();
  const player = new Playback(display, {}, { mayDraw: () => (budget.slices.tryFrame(), true) });
  await player.start(budgeted(still, budget, (error) => overruns.push(error))).ready;
  hangs = true;
  runTo(0);
  expect(duty()).toBe(0);
  runTo(100);
  expect([duty(), overruns]).toEqual([255, []]);
});

it('a frame that is held back, even one that was asked for, is drawn for the time at which it is let go', async () => {
  const { display, runTo, scheduler } = await virtualDisplay();
  const mayDraw = () => scheduler.now() < 10 || scheduler.now() >= 40;
  const player = new Playback(display, {}, { mayDraw }).start(plasma());
  const frames = collect(player.frames$);
  await player.ready;
  runTo(20);
  player.redraw('prompt');
  runTo(45);
  expect(frames.map(({ time }) => Math.round(time))).toEqual([0, 40]);
});

it('what has been given back is freed before its room is used again', async () => {
  const budget = new SharedBudget(() => 0, { ...limitsForThisMachine(), bytes: 100 });
  const picture = new WeakRef(new Float32Array(1));
  budget.reserve('A picture', { bytes: 60 })();
  // A weak reference holds its target until the end of the turn.
  await new Promise(setImmediate);
  budget.reserve('Another', { bytes: 60 });
  expect(picture.deref()).toBeUndefined();
});

it('a video may take the decoder of the one that it replaces, and no other', () => {
  const budget = new SharedBudget(() => 0, { ...limitsForThisMachine(), decoders: 1 });
  const video = (owner) => () => budget.reserve('A video', { decoders: 1 }, undefined, owner);
  video({ place: 'page a' })();
  expect(video({ place: 'page b' })).toThrow('limit of 1 video');
  const successor = { place: 'page a' };
  expect(video(successor)).not.toThrow();
  expect(video(successor)).toThrow('limit of 1 video');
});
