import { InputError, at } from '../base/errors.js';
import { findName, nearestName, quote, suggest } from '../base/words.js';
import { type Fields, entriesOf, findEntry, pick, readFields } from '../options/fields.js';
import { Option, optionOf, refuseShape, textOf } from '../options/option.js';
import { type Written, type WrittenEntry, withOrigin } from '../options/written.js';
import { choose, chooseFields } from '../timeline/switching/choose.js';
import type { EffectType } from '../timeline/effect/define-effect.js';
import type { Effect } from '../timeline/effect/effect.js';
import { layerFields } from '../timeline/layer/layer-options.js';
import { layer } from '../timeline/layer/layer.js';
import { casesOf } from '../timeline/live/cases.js';
import { column, row, rowFields } from '../timeline/groups/row.js';
import { sequence, sequenceFields } from '../timeline/groups/sequence.js';
import { stack, stackFields } from '../timeline/groups/stack.js';

/** What a written layer holds, and the options that go with that. */
interface Content {
  readonly name: string;
  readonly fields: Fields;
  readonly make: (options: Record<string, unknown>) => Effect;
}

const KINDS = ['effect', 'layers', 'sequence'];
const LINES = { row, column };

export function findEffect(name: string, effects: readonly EffectType[]): EffectType {
  const names = effects.map(({ definition }) => definition.name);
  const found = findName(name, names);
  if (found !== undefined) return effects[names.lastIndexOf(found)];
  const owner = effects.find(({ definition }) => presetsOf(definition).includes(name))?.definition.name;
  const fix = owner ? `Write effect: ${owner}, preset: ${name}.` : suggest(name, names);
  throw new InputError(`There is no effect ${quote(name)}. ${fix}`);
}

function presetsOf({ options }: EffectType['definition']): unknown[] {
  return Object.hasOwn(options, 'preset') ? [options.preset.kind.schema?.enum].flat() : [];
}

/** Reads one layer. An effect's options stand beside the layer's own, and win where a name is the same. */
export function readLayer(written: Written, effects: readonly EffectType[]): Effect {
  return at(written.where, () => {
    const entries =
      written.kind === 'text' ? [{ key: 'effect', value: written }] : entriesOf(written, 'A layer');
    const { name, fields, make } = contentOf(entries, effects);
    const options: Record<string, unknown> = readFields(
      withLayersRead({ ...layerFields, ...fields }, effects),
      { ...written, kind: 'map', entries },
      name,
    );
    const layerOptions = Object.fromEntries(
      Object.entries(options).filter(([key]) => !Object.hasOwn(fields, key)),
    );
    return layer(make(options), withOrigin(layerOptions, written.where));
  });
}

/** Only this file knows how to read an option whose value is a layer. */
function withLayersRead(fields: Fields, effects: readonly EffectType[]): Fields {
  const read = (written: Written): Effect => readLayer(written, effects);
  return Object.fromEntries(
    Object.entries(fields).map(([key, option]) => [
      key,
      option.kind.form === 'layer' ? new Option({ ...option.kind, read }, option.required) : option,
    ]),
  );
}

function nested(read: (written: Written, name: string) => unknown): Option {
  return optionOf({ expects: 'layers', check: (input) => input, read });
}

function contentOf(entries: readonly WrittenEntry[], effects: readonly EffectType[]): Content {
  // An effect may have options of these names.
  const kinds = findEntry(entries, 'effect') ? KINDS : [...KINDS, ...Object.keys(LINES), 'choose'];
  const [first, second] = kinds.flatMap((kind) => findEntry(entries, kind) ?? []) as (
    WrittenEntry | undefined
  )[];
  if (!first) throw missingKind(entries, effects);
  if (second) {
    throw new InputError(
      `A layer has one of effect, layers, sequence, row, column and choose, not both ${first.key} and ${second.key}.`,
      { where: second.where },
    );
  }
  const children = nested((value, name) => {
    if (value.kind !== 'list' || value.items.length === 0) {
      if (value.kind === 'list') throw new InputError(`${name} is empty. List at least one layer.`);
      refuseShape(name, 'a list of layers', value, 'Start each with "- effect:".');
    }
    return value.items.map((item) => readLayer(item, effects));
  });
  const kind = findName(first.key, kinds);
  switch (kind) {
    case 'row':
    case 'column':
      return {
        name: `A ${kind}`,
        fields: { [kind]: children, ...rowFields },
        make: (options) => LINES[kind](pick(rowFields, options), ...(options[kind] as Effect[])),
      };
    case 'choose':
      return {
        name: 'A choose',
        fields: { ...chooseFields, cases: casesOf(nested((value) => readLayer(value, effects))) },
        make(options) {
          const { choose: value, cases, transition } = pick(chooseFields, options);
          return choose(value, cases, { transition });
        },
      };
    case 'layers':
      return {
        name: 'A stack',
        fields: { layers: children, ...stackFields },
        make: (options) => stack(pick(stackFields, options), ...(options.layers as Effect[])),
      };
    case 'sequence':
      return {
        name: 'A sequence',
        fields: { sequence: children, ...sequenceFields },
        make: (options) => sequence(pick(sequenceFields, options), ...(options.sequence as Effect[])),
      };
    default: {
      const effect = at(first.where, () =>
        findEffect(textOf(first.value, 'effect', 'the name of one'), effects),
      );
      const { name, options: fields } = effect.definition;
      return {
        name,
        fields: { effect: nested(() => name), ...fields },
        make: (options) => effect(pick(fields, options) as never),
      };
    }
  }
}

function missingKind(entries: readonly WrittenEntry[], effects: readonly EffectType[]): InputError {
  const names = effects.map(({ definition }) => definition.name);
  for (const { key, where } of entries) {
    if (nearestName(key, KINDS) && !findName(key, Object.keys(layerFields)))
      return new InputError(`There is no key ${quote(key)}. ${suggest(key, KINDS)}`, { where });
    if (findName(key, ['cases']))
      return new InputError('cases needs a value to choose by. Add "choose: { live: NAME }" beside it.', {
        where,
      });
    if (findName(key, ['tiles', 'chip']))
      return new InputError('this is a display file. Pass it with --display.', { where });
  }
  const named = entries.flatMap(({ key }) => findName(key, names) ?? []).at(0);
  return new InputError(
    `The layer does not say what it shows. Add "effect: ${named ?? 'NAME'}", or "layers:" or "sequence:" with a list.`,
  );
}
