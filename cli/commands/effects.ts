import { builtInEffects } from '../../effects/index.js';
import { findName } from '../../src/base/words.js';
import { findEffect } from '../../src/scene/read-layer.js';
import type { EffectType } from '../../src/timeline/define-effect.js';
import { layerFields } from '../../src/timeline/layer-options.js';
import type { Flags } from '../flags.js';
import { exampleCommand, hasExample, optionRows } from '../option-rows.js';

type Definition = EffectType['definition'];

const LAYER: Definition = {
  name: 'layer',
  about: 'The options that every effect takes besides its own.',
  options: layerFields,
};

export function effects(name: string | undefined, flags: Flags): void {
  const all = builtInEffects.map(({ definition }) => definition);
  const one =
    name === undefined
      ? undefined
      : findName(name, ['layer'])
        ? LAYER
        : findEffect(name, builtInEffects).definition;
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
