import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ledloom } from './support/command.js';

const ENTRIES = { ledloom: 'src/index.ts', 'ledloom/effects': 'effects/index.ts' };

const program = ts.createProgram(Object.values(ENTRIES), {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
});
const checker = program.getTypeChecker();

function exportsOf(file: string) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
  return exported.map((symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  );
}

it('every export has a doc comment', () => {
  const exported = Object.values(ENTRIES).flatMap(exportsOf);
  expect(
    exported.filter((symbol) => symbol.getDocumentationComment(checker).length === 0).map(({ name }) => name),
  ).toEqual([]);
});

it.each(['play', 'render', 'export', 'preview', 'serve', 'effects', 'boards', 'doctor', 'tune'])(
  'every flag of %s is in the docs',
  async (command) => {
    const page = readFileSync('docs/command-line.md', 'utf8');
    const flags = (await ledloom([command, '--help'])).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
    expect(flags.filter((flag) => !page.includes(flag))).toEqual(page.includes('--help') ? [] : ['--help']);
  },
);
