// Users' programs and files rely on every name in promises.json. Names may be added to it, and never taken out.
import { readFileSync } from 'node:fs';
import { option } from 'ledloom';
import { builtInEffects } from 'ledloom/effects';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { COMMAND_TOPICS, PUBLISHED_TOPICS } from '../server/mqtt/topics.js';
import { openApi } from '../server/remote/openapi.js';
import { displaySchema, sceneSchema } from '../src/scene/json-schema.js';
import { ledloom } from './support/command.js';

const promised: Record<string, string> = JSON.parse(readFileSync('test/promises.json', 'utf8'));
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

function publicMembersOf(symbol: ts.Symbol) {
  if (!(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class))) return [];
  return checker
    .getDeclaredTypeOfSymbol(symbol)
    .getProperties()
    .filter((member) => {
      const declaration = member.valueDeclaration!;
      const isHidden =
        ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
      return (
        !isHidden &&
        !declaration.getSourceFile().isDeclarationFile &&
        !member.getJsDocTags().some(({ name }) => name === 'internal')
      );
    });
}

/** The keys and words of a schema. */
function wordsIn(schema): string[] {
  return Object.entries(schema instanceof Object ? schema : {}).flatMap(([key, value]) =>
    key === 'enum'
      ? value.map(String)
      : [...(key === 'properties' ? Object.keys(value) : []), ...wordsIn(value)],
  );
}

async function offered(): Promise<[string, string[]][]> {
  const { definitions, effects, groups } = sceneSchema(builtInEffects);
  const display = displaySchema();
  const flags = ['play', 'render', 'export', 'preview', 'serve', 'effects', 'boards', 'doctor', 'tune'].map(
    async (command) => [
      `ledloom ${command}`,
      (await ledloom([command, '--help'])).stdout.match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm),
    ],
  );
  return [
    ...Object.entries(ENTRIES).map(([name, file]) => [name, exportsOf(file).map(({ name }) => name)]),
    ...exportsOf(ENTRIES.ledloom).map((symbol) => [
      symbol.name,
      publicMembersOf(symbol).map(({ name }) => name),
    ]),
    ['option', Object.keys(option)],
    ...Object.entries(openApi().paths).map(([path, item]) => [
      path,
      [...Object.keys(item).filter((key) => key !== 'parameters'), ...wordsIn(item)],
    ]),
    ['MQTT commands', COMMAND_TOPICS],
    ['MQTT news', PUBLISHED_TOPICS],
    ...(await Promise.all(flags)),
    ['a layer', wordsIn({ properties: { ...definitions, layer: {} } }).filter((word) => word !== 'layer')],
    ...Object.entries({ ...effects, ...groups }).map(([name, schema]) => [
      `a layer of ${name}`,
      wordsIn(schema),
    ]),
    ['a display', wordsIn({ properties: { ...display.properties, tiles: {} } })],
    ...display.properties.tiles.items.allOf.map((branch) => [
      `a tile of ${branch.if.properties.chip?.const ?? branch.if.required}`,
      wordsIn(branch.then),
    ]),
  ];
}

it('no export, member, flag, route, topic or file key has gone, and each new one is listed', async () => {
  const lists = (await offered()).filter(([, names]) => names.length > 0);
  const now = Object.fromEntries(
    lists.map(([owner, names]) => [owner, [...new Set(names)].sort().join(' ')]),
  );
  const gone = Object.entries(promised).flatMap(([owner, names]) =>
    names.split(' ').flatMap((name) => (now[owner]?.split(' ').includes(name) ? [] : `${owner}: ${name}`)),
  );
  expect(gone).toEqual([]);
  // With nothing gone, "npm test -- -u" adds the new names.
  await expect(`${JSON.stringify(now, undefined, 2)}\n`).toMatchFileSnapshot('promises.json');
});

it('every export has a doc comment', () => {
  const exported = Object.values(ENTRIES).flatMap(exportsOf);
  expect(
    exported.filter((symbol) => symbol.getDocumentationComment(checker).length === 0).map(({ name }) => name),
  ).toEqual([]);
});

it('every flag is in the docs', () => {
  const page = readFileSync('docs/command-line.md', 'utf8');
  const flags = Object.values(promised).flatMap((names) => names.match(/--[\w-]+/g) ?? []);
  expect(flags.filter((flag) => flag !== '--help' && !page.includes(flag))).toEqual([]);
});
