// Snapshots of the light of every effect and stored scene. If a change is meant, update them with `npm test -- -u`.
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadSceneFile, toColor } from 'ledloom';
import { builtInEffects, canvas, shader } from 'ledloom/effects';
import { afterAll, beforeAll, describe, expect, inject, it, vi } from 'vitest';
import { VirtualRun } from '../../src/render/virtual-run.js';
import { readDocument } from '../../src/scene/read-document.js';
import { readLayer } from '../../src/scene/read-layer.js';

const regions = { load: [2, 0, 4, 1] };
const DISPLAYS = {
  'one colour': { chip: 'tm2673', refresh: 0, regions },
  RGB: { chip: 'tm2673', rgb: { by: 'rows' }, grid: [1, 3], refresh: 0, regions },
};

const written = (await readDocument('test/looks/scenes.yaml')).entries;
const IN_CODE = {
  shader: [shader, { shade: (x, y, time) => ((x + y + time / 100) % 9) / 8 }],
  'shader, set': [shader, { shade: (x, y, time) => ((x * y + time / 100) % 9) / 8, colors: ['red', 'blue'] }],
  canvas: [canvas, { draw: (frame, _, time) => frame.circle(time / 200, 5, 2, toColor('orange')) }],
  'canvas, set': [
    canvas,
    {
      init: () => [0, 0],
      update: (_, { random }) => [16 * random(), 12 * random()],
      draw: (frame, [x, y]) => frame.paint(x, y, toColor('white')),
      interval: 130,
      input: { subscribe: () => ({ unsubscribe() {} }) },
      seed: 9,
    },
  ],
};

const scenes = [
  ...written.map(({ key, value }) => ({ name: key, load: () => readLayer(value, builtInEffects), ms: 3000 })),
  ...Object.entries(IN_CODE).map(([name, [effect, options]]) => ({
    name,
    load: () => effect(options),
    ms: 3000,
  })),
  ...readdirSync('test/stored')
    .filter((name) => /^scene.*\.yaml$/.test(name))
    .map((name) => ({
      name,
      load: () => loadSceneFile(join('test/stored', name), builtInEffects),
      ms: 16_000,
    })),
];

/** Each change of the LEDs as `ms:digest`. Looking between frames too catches a breath that a chip runs. */
async function lightOf(scene, display, duration) {
  const run = new VirtualRun(scene, display, { fps: 20, duration }, { instant: true });
  const { scheduler } = run.wall;
  const changes: string[] = [];
  const look = () => {
    const light = Float32Array.from(run.wall.snapshot().pixels.flatMap((pixel) => pixel.light));
    const digest = createHash('sha1').update(light).digest('hex').slice(0, 5);
    if (!changes.at(-1)?.endsWith(digest)) changes.push(`${Math.round(scheduler.now())}:${digest}`);
  };
  run.playback.frames$.subscribe(look);
  await run.playback.ready;
  for (let time = 125; time < duration; time += 250) {
    const glance = scheduler.schedule(look, time);
    run.playback.onStop(() => glance.unsubscribe());
  }
  await run.play();
  return changes;
}

beforeAll(() => void vi.useFakeTimers({ toFake: ['Date'], now: new Date(2026, 0, 1, 9, 41, 58) }));
afterAll(() => void vi.useRealTimers());

describe.each(Object.entries(DISPLAYS))('in %s', (_kind, display) => {
  it.for(scenes)('$name', async ({ name, load, ms }, { skip, expect }) => {
    skip(name.includes('video') && !inject('hasFfmpeg'));
    expect((await lightOf(await load(), display, ms)).join(' ')).toMatchSnapshot();
  });
});

it('every effect has a snapshot with its defaults, and with each of its options set', () => {
  const uses = [
    ...written.map(({ value }) =>
      value.kind === 'text'
        ? { effect: value.text }
        : Object.fromEntries(value.entries.map(({ key, value }) => [key, value.text])),
    ),
    ...Object.values(IN_CODE).map(([{ definition }, options]) => ({ ...options, effect: definition.name })),
  ];
  // A stream has no light of its own.
  const definitions = builtInEffects
    .map(({ definition }) => definition)
    .filter(({ name }) => name !== 'stream');
  const missing = definitions.flatMap(({ name, options }) => [
    ...(scenes.some((scene) => scene.name === name) ? [] : [name]),
    ...Object.keys(options).flatMap((key) =>
      uses.some((use) => use.effect === name && key in use) ? [] : `${name} ${key}`,
    ),
  ]);
  expect(missing).toEqual([]);
});
