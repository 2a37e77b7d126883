import { setTimeout as sleep } from 'node:timers/promises';
import { type Effect, nextStep, render, toColor } from 'ledloom';
import { expect, it } from 'vitest';
import { framesOf } from '../support/rendered-frames.js';

it('render shows a picture that had to be loaded at its own time, and no frame without it', async () => {
  const loaded = new Set<number>();
  const lazy: Effect = {
    load: (stage) => ({
      duration: 250,
      draw(frame, time) {
        const step = Math.floor(time / 100);
        if (loaded.has(step)) frame.paint(step, 0, toColor('white'));
        else stage.loadAhead(sleep(1).then(() => loaded.add(step)));
      },
      nextChange: (time) => nextStep(time, 100),
    }),
  };
  const frames = await framesOf(lazy);
  expect(
    frames.map(({ time, duties }) => [Math.round(time), duties.findIndex(([duty]) => duty > 0)]),
  ).toEqual([
    [0, 0],
    [100, 1],
    [200, 2],
    [250, 2],
  ]);
});

it('render comes to an end though an effect starts a load with every drawing', async () => {
  const restless: Effect = { load: (stage) => ({ duration: 100, draw: () => stage.loadAhead(sleep(0)) }) };
  expect((await render(restless)).duration).toBeCloseTo(100);
});
