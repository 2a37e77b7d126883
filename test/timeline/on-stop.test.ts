import { type Effect, render, slideshow, stack } from 'ledloom';
import { solid } from 'ledloom/effects';
import { expect, it, vi } from 'vitest';
import { playing } from '../support/virtual-display.js';

function tidy(cleanUp: () => void): Effect {
  return { name: 'tidy', load: (stage) => (stage.onStop(cleanUp), { draw() {} }) };
}

it('an effect cleans up once, when its scene stops', async () => {
  const cleanUp = vi.fn();
  const { player, runTo } = await playing(tidy(cleanUp));
  runTo(100);
  expect(cleanUp).not.toHaveBeenCalled();
  await player.stop();
  expect(cleanUp).toHaveBeenCalledOnce();
});

it('an added layer cleans up when it is removed, and a scene when it is replaced', async () => {
  const cleaned: string[] = [];
  const { player } = await playing(tidy(() => cleaned.push('scene')));
  const added = player.add(tidy(() => cleaned.push('layer')));
  await added.ready;
  added.remove();
  expect(cleaned).toEqual(['layer']);
  await player.swap(solid());
  expect(cleaned).toEqual(['layer', 'scene']);
});

it('a slide cleans up when the next one shows', async () => {
  const cleanUp = vi.fn();
  const { runTo } = await playing(slideshow([tidy(cleanUp), solid(), solid()], { stillDuration: 100 }));
  await new Promise(setImmediate);
  runTo(150);
  expect(cleanUp).toHaveBeenCalledOnce();
});

it('an effect cleans up when another part of its scene fails to load', async () => {
  const cleanUp = vi.fn();
  const broken: Effect = { load: () => Promise.reject(new Error('No luck.')) };
  await expect(render(stack(tidy(cleanUp), broken))).rejects.toThrow('No luck.');
  expect(cleanUp).toHaveBeenCalledOnce();
});

it('a clean-up that throws is reported, and the next scene plays', async () => {
  const { player, errors, runTo, duty } = await playing(
    tidy(() => {
      throw new Error('Stuck.');
    }),
  );
  await player.swap(solid());
  runTo(100);
  expect(errors.map(({ message }) => message)).toEqual(['Layer "tidy" failed: Stuck.']);
  expect(duty()).toBe(255);
});
