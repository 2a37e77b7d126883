import fc from 'fast-check';
import {
  InputError,
  LiveValues,
  defineEffect,
  glide,
  layer,
  loadSceneFile,
  option,
  render,
  stack,
} from 'ledloom';
import { bars, builtInEffects, meter, solid, text } from 'ledloom/effects';
import { Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { parseTemplate } from '../../src/timeline/live/template.js';
import { playing } from '../support/virtual-display.js';
import { scratchFile } from '../support/scratch.js';

const sceneOf = (yaml: string) => loadSceneFile(scratchFile('scene.yaml', yaml), builtInEffects);
const pictureOf = async (scene) => (await render(scene, {}, { duration: 0 })).snapshot.toString();
const litIn = ({ display }) => display.snapshot().toString().split('\n')[0].replaceAll('.', '').length;

describe('a value that a scene declares', () => {
  it('is followed by any animatable option, in the kind of that option', async () => {
    const run = await playing(
      await sceneOf(`
values: { load: 0.25, ink: white, place: [0, 0] }
layers:
  - { effect: meter, value: { live: load }, region: [0, 0, 16, 1] }
  - { effect: sprite, art: '#', position: { live: place }, region: [0, 1, 16, 1] }
  - { effect: solid, color: { live: ink }, region: [0, 2, 1, 1] }`),
    );
    run.runTo(10);
    expect([litIn(run), run.duty(0, 1), run.duty(0, 2)]).toEqual([4, 255, 255]);
    run.player.values.set({ load: '0.5', place: [3, 0], ink: '#000' });
    run.runTo(40);
    expect([litIn(run), run.duty(3, 1), run.duty(0, 2)]).toEqual([8, 255, 0]);
    expect(run.player.values.all).toEqual({ load: 0.5, ink: '#000', place: [3, 0] });
  });

  it('is set together with others or not at all', async () => {
    const { player, errors } = await playing(
      layer(meter({ live: 'load' }), { values: { load: 1, other: 1 } }),
    );
    expect(() => player.values.set({ other: 2, load: 'high' })).toThrow('load must be a number, not "high"');
    expect(() => player.values.set({ other: 2, laod: 1 })).toThrow('Did you mean "load"?');
    expect([player.values.all, errors]).toEqual([{ load: 1, other: 1 }, []]);
  });

  it('keeps what was set over a swap, and otherwise takes the new first value', async () => {
    const sceneWith = (first) => layer(meter({ live: 'a' }), { values: { a: first, b: first } });
    const { player } = await playing(sceneWith(1));
    player.values.set({ a: 5 });
    await player.swap(sceneWith(2));
    expect(player.values.all).toEqual({ a: 5, b: 2 });
    await player.swap(solid());
    expect(player.values.all).toEqual({ a: 5 });
  });

  it('gives way to one that the program has', async () => {
    const scene = layer(text({ template: '{word}' }), { values: { word: 'A' } });
    const { snapshot } = await render(scene, {}, { duration: 0, values: new LiveValues({ word: 'B' }) });
    expect(snapshot.toString()).toBe(await pictureOf(text('B')));
  });

  it('can be a list, for bars', async () => {
    const scene = layer(bars({ live: 'heights' }), { values: { heights: [1, 0] } });
    expect(await pictureOf(scene)).toBe(await pictureOf(bars([1, 0])));
  });
});

it.each([
  [
    'values: { temp: 1 }\nlayers:\n  - { effect: meter, value: { live: tmep } }',
    /yaml:3: .*Did you mean "temp"/,
  ],
  ['effect: text\ntext: { template: "{a" }', /yaml:2: .*lone "\{"/],
  ['values: { a: 1 }\neffect: text\ntext: { live: a, glide: 1s }', /yaml:3: .*cannot glide/],
  ['values: { 1st: 1 }\neffect: solid', /cannot name a value/],
])('%j is refused', async (yaml, message) => {
  await expect(sceneOf(yaml).then(pictureOf)).rejects.toThrow(message);
});

describe('a template', () => {
  it.each([
    ['{temp}°C', 21.55, '21.55°C'],
    ['{temp:0.0} {{in}}', 21.04, '21.0 {in}'],
    ['{temp:0%}', '0.50', '50%'],
    ['{temp:0.0}', 'unavailable', 'unavailable'],
    ['<{temp}>', '{temp} {{', '<{temp} {{>'],
  ])('%j with %j is %j', (template, value, filled) => {
    expect(parseTemplate(template, 'text').fill(() => value)).toBe(filled);
  });

  it('is either read or refused clearly, whatever it holds', () => {
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'{}:a0.# \n') }), (template) => {
        try {
          expect(parseTemplate(template, 'text').fill(() => 1)).toBeTypeOf('string');
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { numRuns: 500 },
    );
  });

  it('has to be asked for: braces in plain text are characters', async () => {
    const plain = await sceneOf('values: { a: 1 }\neffect: text\ntext: "{a}"');
    expect(await pictureOf(plain)).toBe(await pictureOf(text('{a}')));
  });

  it("does not take the place of an effect's own option of that name", () => {
    const own = defineEffect({
      name: 'own',
      about: '',
      main: 'size',
      options: { size: option.number().default(1), template: option.text() },
      load: () => ({ draw() {} }),
    });
    expect(own({ template: 'x' }).name).toBe('own');
  });
});

describe('a glide', () => {
  it('runs in virtual time, turns from where it is, and then lets the clock sleep', async () => {
    const load$ = new Subject<number>();
    const run = await playing(meter(glide(load$, 400, 'linear')));
    const litAt = (time) => (run.runTo(time), litIn(run));
    load$.next(0.25);
    expect(litAt(100)).toBe(4);
    load$.next(0.75);
    expect(litAt(300)).toBe(8);
    load$.next(0);
    expect([litAt(520), litAt(720)]).toEqual([4, 0]);
    const { length } = run.frames;
    run.runTo(5000);
    expect(run.frames).toHaveLength(length);
  });

  it('jumps while the player is paused', async () => {
    const run = await playing(stack(layer(meter(glide('load', 400)), { values: { load: 0 } })));
    run.runTo(10);
    run.player.pause();
    run.player.values.set({ load: 1 });
    run.runTo(50);
    expect(litIn(run)).toBe(16);
  });
});

it('a value can be observed, from its present one on', () => {
  const values = new LiveValues({ temp: 20, other: 0 });
  const seen = [];
  const subscription = values.observe('temp').subscribe((value) => seen.push(value));
  values.set({ temp: '21' });
  values.set({ other: 1 });
  subscription.unsubscribe();
  values.set({ temp: 22 });
  expect(seen).toEqual([20, 21]);
});
