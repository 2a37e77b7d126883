import { expect, it } from 'vitest';
import { parseValues } from '../../cli/input/parse-values.js';
import { ledloom, startLedloom } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { METER } from '../support/serve.js';

it.each([
  ['v="0.5"', '0.5'],
  ["v = '0.5' ", '0.5'],
  ['v="#f80"', '#f80'],
  ['v="[1, 2]"', [1, 2]],
  ['v="[...]"', '[...]'],
  ['v=" a=b "', ' a=b '],
  ['v=""', ''],
  [String.raw`v="21\u00b0 \"warm\""`, '21° "warm"'],
  [String.raw`v="C:\dir"`, String.raw`C:\dir`],
  [`v='"Hi"'`, '"Hi"'],
  ['"v"="1"', '1'],
  ['"v=1"', '1'],
  [`'{"v": 1}'`, 1],
])('%s loses its quotes', (line, value) => {
  expect(parseValues(line)).toEqual({ v: value });
});

it.each(['5"', '"', "'tis", '"a" or "b"', "'a' or 'b'", `"a'`, 'say "hi"', '007', String.raw`a\n`])(
  'the value %s stays as it is',
  (text) => {
    expect(parseValues(`v=${text}`)).toEqual({ v: text });
  },
);

it('a quoted number drives a meter, in play and in render', async () => {
  const cwd = scratch({ 'scene.yaml': METER });
  const run = startLedloom(['play', 'scene.yaml', '--values', '-'], { cwd });
  run.child.stdin.write('load="0.5"\n');
  await run.says('++++++++........');
  expect(await ledloom(['render', 'scene.yaml', '--value', "load='0.5'"], { cwd })).toEqual(
    await ledloom(['render', 'scene.yaml', '--value', 'load=0.5'], { cwd }),
  );
});
