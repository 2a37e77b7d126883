import { join } from 'node:path';
import { LiveValues, type TuneOptions, loadSceneFile, tune } from 'ledloom';
import { builtInEffects } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';

async function tuned(scene: object, options: TuneOptions = {}) {
  const file = join(scratch({ 'scene.json': JSON.stringify(scene) }), 'scene.json');
  return tune(await loadSceneFile(file, builtInEffects), { busSpeed: 50_000 }, { duration: 600, ...options });
}

const DOT = { effect: 'solid', region: [0, 0, 1, 1] };
const PLASMA = { effect: 'plasma' };
const MODES = { values: { v: 'idle' }, choose: { live: 'v' }, cases: { idle: DOT, party: PLASMA } };

it.each([
  ['a case of a choose', MODES, 'party'],
  ['the else of a choose', { ...MODES, cases: { idle: DOT, else: PLASMA } }, 'else'],
  ['a switch', { values: { v: false }, layers: [{ ...PLASMA, when: 'v' }] }, 'true'],
  ['a threshold', { values: { v: 0 }, layers: [{ ...PLASMA, when: { live: 'v', above: 30 } }] }, 31],
  [
    'a threshold too large for firmware',
    { values: { v: 0 }, layers: [{ ...PLASMA, when: { live: 'v', above: 5e9 } }] },
    5e9 + 1,
  ],
  [
    'the end of a map',
    { values: { v: 0 }, layers: [{ ...PLASMA, opacity: { live: 'v', map: { 0: 0, 80: 1 } } }] },
    80,
  ],
  ["the end of an option's range", { values: { v: 0 }, layers: [{ ...PLASMA, opacity: { live: 'v' } }] }, 1],
])('finds the load behind %s', async (_what, scene, v) => {
  expect(await tuned(scene)).toMatchObject({ isEnough: false, states: { worst: { v } } });
});

it("leaves the caller's values as they were, and does not vary those that are set", async () => {
  const values = new LiveValues();
  expect((await tuned(MODES, { values })).states.worst).toEqual({ v: 'party' });
  expect(values.all).toEqual({});
  expect(await tuned(MODES, { values: new LiveValues({ v: 'idle' }) })).toMatchObject({
    isEnough: true,
    states: { tried: 1, total: 1 },
  });
});

it('counts the transition into a state', async () => {
  const cases = { idle: DOT, lit: { effect: 'solid' } };
  const cut = await tuned({ ...MODES, cases });
  const fade = await tuned({ ...MODES, cases, transition: { type: 'crossfade', duration: '500ms' } });
  expect(cut.droppedFrames).toBe(0);
  expect(fade.droppedFrames).toBeGreaterThan(5);
});

it('names a clock that is enough for the longest frame, even if another state has more traffic', async () => {
  const cases = { idle: { ...PLASMA, region: [0, 0, 4, 4] }, lit: { effect: 'solid' } };
  expect(await tuned({ ...MODES, cases })).toMatchObject({
    lowestClock: 400_000,
    states: { worst: { v: 'lit' } },
  });
});

it('climbs to the worst of too many states, also where a value matters only in a case of another', async () => {
  const names = Array.from({ length: 12 }, (_, row) => `row${row}`);
  const rows = names.map((name, row) => ({ ...PLASMA, region: [0, row, 16, 1], when: name }));
  const { states } = await tuned({
    ...MODES,
    values: { ...Object.fromEntries(names.map((name) => [name, false])), v: 'idle' },
    cases: { idle: DOT, party: { layers: [{ ...DOT, region: [0, 0, 4, 1] }, ...rows] } },
  });
  expect(states.worst).toEqual({ ...Object.fromEntries(names.map((name) => [name, 'true'])), v: 'party' });
  expect(states.total).toBe(2 ** 13);
  expect(states.tried).toBeLessThanOrEqual(48);
});
