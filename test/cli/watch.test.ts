import { mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { startLedloom } from '../support/command.js';
import { gif } from '../support/encode-images.js';
import { scratch } from '../support/scratch.js';

const art = (marks: string) => `effect: sprite\nart: "${marks}"`;
const row = (...pixels: number[]) => gif(16, 1, [{ pixels: Object.assign(new Array(16).fill(0), pixels) }]);

function watching(cwd: string, ...args: string[]) {
  const player = startLedloom(['play', ...args, '--watch'], { cwd });
  return { ...player, save: (name: string, content) => writeFileSync(join(cwd, name), content) };
}

it('sees a folder replaced, twice, and does not reload for its own trace in it', async () => {
  const cwd = scratch({
    'photos/1.gif': row(1, 0, 1),
    'b/1.gif': row(1, 1, 0, 1),
    'c/1.gif': row(1, 1, 1, 0, 1),
  });
  const player = watching(cwd, 'photos', '--trace', 'photos/.trace', '--refresh', '20ms');
  await player.says('#.#.');
  await sleep(700);
  expect(player.output.stderr).toBe('');
  for (const [name, leds] of [
    ['b', '##.#.'],
    ['c', '###.#.'],
  ]) {
    renameSync(join(cwd, 'photos'), join(cwd, `before-${name}`));
    renameSync(join(cwd, name), join(cwd, 'photos'));
    await player.says(leds);
  }
});

it("sees a link's target, an image in a folder that is made later, and the display file", async () => {
  const cwd = scratch({ 'real/scene.yaml': art('#+#'), 'wall.yaml': 'tiles: [{ chip: tm2673 }]' });
  symlinkSync('real/scene.yaml', join(cwd, 'scene.yaml'));
  const player = watching(cwd, 'scene.yaml', '--display', 'wall.yaml');
  await player.says('#+#');
  player.save('real/scene.yaml', '{ effect: sprite, src: new/deep/a.gif }');
  await player.says('The last good scene plays on');
  mkdirSync(join(cwd, 'new/deep'), { recursive: true });
  player.save('new/deep/a.gif', row(1, 1, 0, 1));
  await player.says('##.#.');
  player.save('wall.yaml', 'tiles: [{ chip: tm2623, bus: 999999 }]');
  await player.says('i2c');
  player.save('wall.yaml', 'tiles: [{ chip: tm2623 }]');
  await player.says('\n##.#....\n');
  expect((await player.stop()).code).toBe(0);
});

it("reloads a module's helpers of any kind, and has the old module clean up", async () => {
  const cwd = scratch({
    'scene.ts': `
      import { sprite } from 'ledloom/effects';
      import { marks } from './helper.mjs';
      export const dispose = () => console.log('disposed of', marks);
      export default sprite(marks);`,
    'helper.mjs': "import inner from './inner.cjs';\nexport const marks = '#' + inner;",
    'inner.cjs': "module.exports = '+#';",
  });
  const player = watching(cwd, 'scene.ts');
  await player.says('#+#.');
  player.save('inner.cjs', "module.exports = '++#';");
  await player.says('#++#.');
  expect(player.output.stdout.match(/disposed of .*/g)).toEqual(['disposed of #+#']);
  player.save('helper.mjs', "export const marks = '#+++#';");
  await player.says('#+++#.');
  expect(player.output.stderr).not.toContain('Warning');
});

it('loads one at a time, and once for a burst of saves', async () => {
  const scene = (marks: string) => `
    import { sprite } from 'ledloom/effects';
    console.log('begin');
    await new Promise((resolve) => setTimeout(resolve, 800));
    console.log('end');
    export default sprite('${marks}');`;
  const player = watching(scratch({ 'scene.js': scene('#') }), 'scene.js');
  await player.says('begin');
  for (let length = 1; length <= 8; length++) player.save('scene.js', scene('+'.repeat(length)));
  await player.says('++++++++.');
  expect(player.output.stdout.match(/begin|end/g)).toEqual(['begin', 'end', 'begin', 'end']);
});
