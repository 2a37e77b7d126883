import { loadDisplayFile } from 'ledloom';
import { expect, it } from 'vitest';
import { scratchFile } from '../support/scratch.js';

it('forgives as a scene file does', async () => {
  const content = Buffer.from(
    '\ufeffTILES:\r\n  - { Chip: TM2666, ADDRESS: 0X3D, flip_x: yes }\r\n',
    'utf16le',
  );
  expect(await loadDisplayFile(scratchFile('wall.yaml', content))).toMatchObject({
    tiles: [{ address: 0x3d, flipX: true }],
  });
});

it.each([
  ['{ chip: tm2673, bus: 1, x: 16 }', 'which the tm2673 at'],
  ['{ chip: tm2673, bus: 2, x: 8 }', 'overlaps'],
  ['{ chip: tm2673, bus: 2, x: 16, sync: master }', 'two SYNC masters'],
  ['{ chip: tm2623, bus: 1, x: 16 }', 'takes at most 400 kHz'],
  ['{ chip: tm2673, address: 0xA2, x: 16 }', 'write 0x51'],
  ['{ chip: tm2673, rotation: 90 }', 'Did you mean "rotate"?'],
  ['{ chip: tm2673, rotate: 45 }', '0, 90, 180 or 270'],
  ['{ chp: tm2673 }', 'Did you mean "chip"'],
])('refuses %s with its line', async (tile, message) => {
  const file = scratchFile(
    'wall.yaml',
    `busSpeed: 1000000\ntiles:\n  - { chip: tm2673, bus: 1, sync: master }\n  - ${tile}\n`,
  );
  await expect(loadDisplayFile(file)).rejects.toThrow(`${file}:4: `);
  await expect(loadDisplayFile(file)).rejects.toThrow(message);
});

it('tells a scene file from a display file', async () => {
  await expect(loadDisplayFile('test/stored/scene-v1.yaml')).rejects.toThrow('this is a scene file');
});
