import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as library from 'ledloom';
import * as effects from 'ledloom/effects';
import ts from 'typescript';
import { expect, it, onTestFinished, vi } from 'vitest';

const examples = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((name) => [
    ...readFileSync(join('src', name), 'utf8').matchAll(
      /@example\n((?: \*(?: .*)?\n)+) \*\/\nexport (?:async )?function (\w+)/g,
    ),
  ])
  .map(([, code, name]) => ({ name, code: code.replace(/^ \* ?/gm, '') }));

it('the core exports have an example', () => {
  const core =
    'openDisplay play render createSign layer stack sequence row slideshow keyframes tween glide defineEffect';
  expect(examples.map(({ name }) => name)).toEqual(expect.arrayContaining(core.split(' ')));
});

it('each example compiles, strictly', () => {
  const folder = resolve('.docs-test-examples');
  mkdirSync(folder, { recursive: true });
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'examples.ts');
  const imports = [
    `import { ${Object.keys(library)} } from 'ledloom';`,
    `import { ${Object.keys(effects)} } from 'ledloom/effects';`,
  ];
  writeFileSync(file, [...imports, ...examples.map(({ code }) => `{\n${code}}`)].join('\n'));
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const program = ts.createProgram(
    [file],
    ts.parseJsonConfigFileContent(config, ts.sys, resolve('.')).options,
  );
  const problems = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
});

// One that ends in an effect is rendered. The others show theirs on a display, or print it.
it.each(examples)('the example of $name lights something', async ({ code }) => {
  const pictures: string[] = [];
  const openDisplay = async (options) => {
    const display = await library.openDisplay(options);
    display.transfers$.subscribe(() => pictures.push(display.snapshot().toString()));
    return display;
  };
  const scope = {
    ...library,
    ...effects,
    openDisplay,
    console: { log: vi.fn((text) => pictures.push(text)) },
  };
  const run = new Function(
    ...Object.keys(scope),
    `return (async () => { ${code.replace(/(.*\n)$/, 'return $1')} })()`,
  );
  const result = await run(...Object.values(scope));
  if (result?.load) pictures.push((await library.render(result, {}, { duration: 700 })).snapshot.toString());
  expect(pictures.join('')).toMatch(/[#+]/);
});
