import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { loadFont } from 'ledloom';
import { expect, it } from 'vitest';
import { bdfOf } from '../fixtures/text/art-in.js';

/** The lines of a text, in a font whose every character is one column wide. */
async function linesOf(words: string, wrap: number) {
  const seen = Array.from(words.replace(/[\u200b\u2060]/g, ''));
  const font = await loadFont(bdfOf(Object.fromEntries(seen.map((each) => [each, '#']))));
  const block = font.layOut(words, { height: 1, wrap });
  const lines = new Map<number, string>();
  seen.forEach((character, index) => {
    const [, top] = block.boxOf(index);
    lines.set(top, (lines.get(top) ?? '') + character);
  });
  return [...lines.values()];
}

it.each([
  ['你好世界。再见', 4, '你好世|界。再见'],
  ['他说「你好」吧', 3, '他说|「你|好」吧'],
  ['今天21.5%了', 5, '今天|21.5%|了'],
  ['用ledloom吧', 7, '用|ledloom|吧'],
  ['あのコーヒー', 3, 'あの|コー|ヒー'],
  ['你好世\u2060界', 3, '你好|世界'],
  ['กขค\u200bงจ', 4, 'กขค|งจ'],
  ['好。', 1, '好|。'],
])('%s in %i columns is %s', async (words, wrap, lines) => {
  expect((await linesOf(words, wrap)).join('|')).toBe(lines);
});

it.each([
  ['ab/cdef', 4, 'ab/c|def'],
  ['a-123', 4, 'a-|123'],
  ['да/нет', 4, 'да/н|ет'],
])('%s breaks only after a space or a dash, or where the line is full', async (words, wrap, lines) => {
  expect((await linesOf(words, wrap)).join('|')).toBe(lines);
});

it('no line of Chinese starts with a closing mark, or ends with an opening one', async () => {
  const word = fc.constantFrom('你', '世界', '好。', '吗？', '了，', '一、', '（上）', '《书》');
  await fc.assert(
    fc.asyncProperty(
      fc.array(word, { minLength: 1 }),
      fc.integer({ min: 3, max: 8 }),
      async (words, wrap) => {
        for (const line of await linesOf(words.join(''), wrap)) {
          expect(line).not.toMatch(/^[。？，、）》]|[（《]$/);
          expect(line.length).toBeLessThanOrEqual(wrap);
        }
      },
    ),
  );
});

it.each(Array.from('。，、！？'))('%s stays beside its large character on 16 columns', async (mark) => {
  const block = (await loadFont()).layOut(`好${mark}`, { height: 12, wrap: 16 });
  expect(block.boxOf(1)[1]).toBe(0);
  expect(block.width).toBeLessThanOrEqual(16);
});

it('loads the rules only when such text does not fit its line', () => {
  const script = `
    import { createRequire } from 'node:module';
    import { loadFont } from './dist/index.js';
    const font = await loadFont();
    for (const [words, wrap] of [['Hello, wide world', 16], ['你好世界', 99], ['你好世界', 16]]) {
      font.layOut(words, { height: 8, wrap });
      console.log(Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('linebreak')));
    }`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect(stdout).toBe('false\nfalse\ntrue\n');
});
