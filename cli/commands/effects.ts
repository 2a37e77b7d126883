import { builtInEffects } from '../../effects/index.js';
import {
  type Definition,
  LAYER,
  exampleCommand,
  findDefinition,
  hasExample,
  optionRows,
} from '../../src/scene/option-rows.js';
import type { Flags } from '../flags.js';

export function effectsCommand(name: string | undefined, flags: Flags): void {
  const all = builtInEffects.map(({ definition }) => definition);
  const one = name === undefined ? undefined : findDefinition(name, builtInEffects);
  if (flags.json) console.log(JSON.stringify(one ? asData(one) : all.map(asData), undefined, 2));
  else console.log(one ? describeOne(one) : describeAll(all));
}

function asData({ name, about, options }: Definition): object {
  return { name, about, options: optionRows(options) };
}

function describeAll(definitions: readonly Definition[]): string {
  const lines = definitions.flatMap(({ name, about, options }) => [
    `${name.padEnd(11)}${about}`,
    `${''.padEnd(11)}(${Object.keys(options).join(', ')})`,
  ]);
  return [
    ...lines,
    '',
    '"ledloom effects NAME" explains the options; "ledloom effects layer" those that all share.',
  ].join('\n');
}

function describeOne(definition: Definition): string {
  const { name, about, options } = definition;
  const rows = optionRows(options).flatMap((row) => {
    const usual = row.usual === 'required' || row.usual === '' ? row.usual : `default ${row.usual}`;
    return [
      `  ${row.name.padEnd(12)}${row.about}`,
      `  ${''.padEnd(12)}${[row.takes, usual].filter(Boolean).join('; ')}`,
    ];
  });

  const example =
    definition === LAYER || !hasExample(definition) ? [] : ['', `Try: ${exampleCommand(definition)}`];
  return [`${name}: ${about}`, '', ...rows, ...example].join('\n');
}
