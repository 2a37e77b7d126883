import { readFileSync } from 'node:fs';
import { loadDisplayFile, loadSceneFile, openDisplay, render } from 'ledloom';
import { builtInEffects } from 'ledloom/effects';
import { expect, inject, it } from 'vitest';
import { parse } from 'yaml';
import { traceLine } from '../../src/bus/trace.js';
import { scratchFile } from '../support/scratch.js';
import { picture, staged } from '../support/stage.js';

it('a scene of version 1 shows what it did', async () => {
  const { art } = await staged(await loadSceneFile('test/stored/scene-v1.yaml', builtInEffects), 16, 12);
  expect(art(400)).toBe(picture`
    .....#.#........
    .....###.#......
    .....#.#.#......
    ................
    ..##............
    ..#.............
    ................
    ................
    ................
    ................
    ................
    ++++++++++++++++`);
  expect(art(3600)).toBe(picture`
    .#...#.#........
    ##.#.###.#......
    .#.#.#.#.#......
    ................
    ..##............
    ..#.............
    ................
    ..........####..
    ..........#..#..
    ..........####..
    ................
    ################`);
});

it('a display of version 1 opens whole', async () => {
  const options = await loadDisplayFile('test/stored/display-v1.yaml');
  expect(JSON.parse(JSON.stringify(options))).toEqual({
    brightness: 0.8,
    gamma: 'cie1931',
    minDuty: 1,
    powerLimit: 900,
    refresh: 2000,
    buses: [{ bus: 1, speed: 400_000, gap: 60, maxWrite: 61 }],
    tiles: [
      { chip: 'tm2673', bus: 1, address: 0x50, x: 0, y: 0, sync: 'master', current: 20 },
      { chip: 'tm2673', bus: 1, address: 0x51, x: 16, y: 0, rotate: 180, sync: 'follower' },
      { chip: 'tm2666', y: 12, rows: 6, rgb: { by: 'rows', order: 'grb' }, whiteBalance: [1, 0.8, 0.7] },
      { chip: 'tm1931', x: 16, y: 12, map: [[0, 0], { led: 5, x: 1, y: 1, color: 'red' }] },
    ],
  });
  expect(await openDisplay({ ...options, emulate: true })).toMatchObject({
    width: 32,
    height: 14,
    color: true,
  });
});

it('so does one with text, pictures, layout and live values', async () => {
  const scene = await loadSceneFile('test/stored/scene-v1-content.yaml', builtInEffects);
  // As in a render, its stream opens no port.
  const { art, node } = await staged(scene, 16, 8, false, { isVirtual: true });
  const pictures = Array.from({ length: node.duration / 1000 }, (_, second) => art(1000 * second + 450));
  expect(`${pictures.join('\n\n')}\n`).toBe(readFileSync('test/stored/scene-v1-content.txt', 'utf8'));
});

it('a display with boards, grids, regions and hosts opens whole', async () => {
  const file = 'test/stored/display-v1-walls.yaml';
  const options = await loadDisplayFile(file);
  expect({ version: 1, ...JSON.parse(JSON.stringify(options)) }).toEqual(parse(readFileSync(file, 'utf8')));
  const { chips } = await openDisplay({ ...options, emulate: true });
  expect(chips.map(({ name, address }) => `${name}@${address.toString(16)}`).join(' ')).toBe(
    'is31fl3733@50 is31fl3733@51 tm2677@50 tm2677@55 tm2677@50 tm2677@55 is31fl3731@74 is31fl3741@30 ht16k33@70 tm1931@54 is31fl3741@31',
  );
});

it.skipIf(!inject('hasFfmpeg'))('a scene with a video in a named region shows what it did', async () => {
  const scene = await loadSceneFile('test/stored/scene-v1-video.yaml', builtInEffects);
  const { snapshot, duration } = await render(scene, { regions: { load: [2, 0, 4, 1] } }, { duration: 900 });
  expect([duration, snapshot.toString().slice(0, 8)]).toEqual([900, '..##....']);
});

it('a trace line keeps its keys', () => {
  const transfer = { bus: 1, address: 80, direction: 'write', bytes: Uint8Array.of(0x2a, 0, 0xff) } as const;
  expect(traceLine(1000 / 60, transfer)).toBe('{"t":16.667,"bus":1,"address":80,"write":"2a00ff"}\n');
});

it('a ring of version 1 is still one', async () => {
  expect(await loadDisplayFile('test/stored/display-v1-ring.yaml')).toMatchObject({ ring: true });
});

it('a display file of version 1 that says "hat" has the board that it had', async () => {
  const file = scratchFile('hat.yaml', 'version: 1\ntiles:\n  - board: HAT\n');
  const display = await openDisplay(await loadDisplayFile(file));
  expect(display.chips[0].board).toBe('pimoroni-scroll-phat-hd');
});
