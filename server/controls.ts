import type * as Yaml from 'yaml';
import { requireNow } from '../src/base/require.js';
import type { Written } from '../src/options/written.js';
import { type Definition, optionRows } from '../src/scene/option-rows.js';
import type { Control } from './protocol.js';

interface Schema {
  readonly type?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
}

/** A control for each option that a file could set. What has no better one gets a line of text. */
export function controlsOf({ options }: Definition): Control[] {
  return optionRows(options).flatMap(({ name, about, usual }) => {
    const { schema, form } = options[name].kind;
    if (!schema || form === 'file' || form === 'layer') return [];
    const kind = form === undefined ? kindOf(schema) : { kind: form === 'color' ? form : ('text' as const) };
    return { name, about, usual: options[name].required ? '' : usual, ...kind };
  });
}

function kindOf({
  anyOf,
  type,
  enum: choices,
  minimum,
  exclusiveMinimum,
  maximum,
}: Schema): Omit<Control, 'name' | 'about' | 'usual'> {
  // The first form is the constant one.
  if (anyOf) return kindOf(anyOf[0]);
  if (choices || type === 'boolean')
    return { kind: 'choice', choices: (choices ?? [true, false]).map(String) };
  if (type !== 'number' && type !== 'integer') return { kind: 'text' };
  return { kind: 'number', min: minimum ?? exclusiveMinimum, max: maximum, isWhole: type === 'integer' };
}

/** A layer as a scene file would have it. */
export function yamlOf(layer: Written): string {
  const plain = (written: Written): unknown => {
    if (written.kind === 'text') return written.text;
    if (written.kind === 'list') return written.items.map(plain);
    return Object.fromEntries(written.entries.map(({ key, value }) => [key, plain(value)]));
  };
  return (requireNow('yaml') as typeof Yaml).stringify(plain(layer), { schema: 'failsafe' });
}
