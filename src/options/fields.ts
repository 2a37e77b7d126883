import { InputError } from '../base/errors.js';
import { lazily } from '../base/lazily.js';
import { findName, quote, suggest } from '../base/words.js';
import { type JsonSchema, type Option, isLiveKey, notLive, optionOf, refuse, refuseShape } from './option.js';
import { type Written, type WrittenEntry, originOf, withOrigin } from './written.js';

/** Options by name. */
export type Fields = Readonly<Record<string, Option>>;

export type InputOf<O extends Option> = Exclude<O['input'], undefined>;
export type ValueOf<O extends Option> = ReturnType<O['kind']['check']>;
type RequiredKeys<F extends Fields> = {
  [Key in keyof F]: F[Key]['required'] extends true ? Key : never;
}[keyof F];

/** What a caller passes for these options. */
export type Inputs<F extends Fields> = { [Key in RequiredKeys<F>]: InputOf<F[Key]> } & {
  [Key in Exclude<keyof F, RequiredKeys<F>>]?: InputOf<F[Key]>;
};

/** These options once checked, with their defaults filled in. */
export type Values<F extends Fields> = { readonly [Key in keyof F]: ValueOf<F[Key]> };

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function unknownKey(key: string, fields: Fields, owner: string, where?: string): InputError {
  const fix = placeOf(key, fields) ?? suggest(key, Object.keys(fields));
  return new InputError(`${owner} has no option ${quote(key)}. ${fix}`, { where });
}

/** Where a key goes that has been written one level too high. */
function placeOf(key: string, fields: Fields): string | undefined {
  const has = (schema: unknown): boolean =>
    isPlainObject(schema) && isPlainObject(schema.properties) && Object.hasOwn(schema.properties, key);
  for (const [name, { kind }] of Object.entries(fields)) {
    if (has(kind.schema)) return `It goes in ${name}: { ${key}: … }.`;
    if (has(kind.schema?.items)) return `It goes in ${name}: [{ ${key}: … }].`;
  }
  return undefined;
}

export function checkFields<F extends Fields>(fields: F, input: unknown, owner: string): Values<F> {
  if (!isPlainObject(input)) refuse(`The options of ${owner}`, 'an object', input);
  for (const [key, value] of Object.entries(input)) {
    if (value !== undefined && !Object.hasOwn(fields, key)) throw unknownKey(key, fields, owner);
  }
  const values = Object.entries(fields).map(([key, option]) => [
    key,
    option.check(input[key], key === owner ? key : `${owner} ${key}`),
  ]);
  return withOrigin(Object.fromEntries(values) as Values<F>, originOf(input));
}

export function entriesOf(
  written: Written,
  owner: string,
  expects = 'keys and values, one "key: value" a line',
): readonly WrittenEntry[] {
  if (written.kind !== 'map') refuseShape(owner, expects, written);
  return written.entries;
}

export function findEntry(entries: readonly WrittenEntry[], key: string): WrittenEntry | undefined {
  return entries.find((entry) => findName(entry.key, [key]));
}

/** Reads written keys in any letter case, into the options that code would have passed. */
export function readFields<F extends Fields>(fields: F, written: Written, owner: string): Inputs<F> {
  const input: Record<string, unknown> = {};
  const names = Object.keys(fields);
  for (const { key, value, where } of entriesOf(written, owner, `keys and values (${names.join(', ')})`)) {
    const name = findName(key.replace(/colour/i, 'color'), names);
    if (name === undefined) throw unknownKey(key, fields, owner, where);
    if (name in input) throw new InputError(`${name} is given twice. Remove one.`, { where });
    if (value.kind === 'text' && value.isNull && !fields[name].required) continue;
    input[name] = fields[name].read(value, name);
  }
  return withOrigin(input, written.where) as Inputs<F>;
}

export function pick<F extends Fields>(fields: F, input: object): Inputs<F> {
  const picked = Object.entries(input).filter(([key]) => Object.hasOwn(fields, key));
  return withOrigin(Object.fromEntries(picked), originOf(input)) as Inputs<F>;
}

/** An option's default as a file would spell it. */
export function spellDefault(option: Option): unknown {
  const { kind, fallback } = option;
  return fallback === undefined ? undefined : (kind.spell?.(fallback) ?? fallback);
}

export function schemaOfFields(fields: Fields): JsonSchema {
  const writable = Object.entries(fields).filter(([, option]) => option.kind.schema);
  const properties = writable.map(([key, option]) => [
    key,
    { description: option.description || undefined, ...option.kind.schema, default: spellDefault(option) },
  ]);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: writable.filter(([, option]) => option.required).map(([key]) => key),
    additionalProperties: false,
  };
}

/** An object with options of its own. */
export function record<F extends Fields>(fields: F): Option<Inputs<F>, Values<F>, true> {
  const refuseLive = (keys: readonly string[], name: string): void => {
    if (keys.some(isLiveKey) && !Object.keys(fields).some(isLiveKey)) throw notLive(name);
  };
  const schema = lazily(() => schemaOfFields(fields));
  return optionOf({
    expects: `{ ${Object.keys(fields).join(', ')} }`,
    get schema() {
      return schema();
    },
    check(input, name) {
      if (isPlainObject(input)) refuseLive(Object.keys(input), name);
      return checkFields(fields, input, name);
    },
    read(written, name) {
      if (written.kind === 'map')
        refuseLive(
          written.entries.map(({ key }) => key),
          name,
        );
      return readFields(fields, written, name);
    },
  });
}
