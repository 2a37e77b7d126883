import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it } from 'vitest';

// Inside the project, so that rxjs is found.
const PUBLISHED = resolve('.docs-test-types');

function configOf(file: string) {
  return ts.parseJsonConfigFileContent(ts.readConfigFile(file, ts.sys.readFile).config, ts.sys, resolve('.'));
}

function problemsIn(file: string) {
  const paths = {
    ledloom: [join(PUBLISHED, 'src/index.d.ts')],
    'ledloom/effects': [join(PUBLISHED, 'effects/index.d.ts')],
  };
  const program = ts.createProgram([file], { ...configOf('tsconfig.json').options, paths });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
    return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ').slice(0, 200)}`;
  });
}

beforeAll(() => {
  const { fileNames, options } = configOf('tsconfig.build.json');
  mkdirSync(PUBLISHED, { recursive: true });
  ts.createProgram(fileNames, { ...options, outDir: PUBLISHED }).emit();
}, 120_000);
afterAll(() => rmSync(PUBLISHED, { recursive: true }));

it('the built-in effects compile against the published types', () => {
  cpSync('effects', join(PUBLISHED, 'own-effects'), { recursive: true });
  expect(problemsIn(join(PUBLISHED, 'own-effects/index.ts'))).toEqual([]);
});
