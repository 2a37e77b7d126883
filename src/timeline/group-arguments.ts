import { InputError } from '../base/errors.js';
import { type Fields, type Values, checkFields, isPlainObject } from '../options/fields.js';
import { checkEffect, isEffect } from './effect.js';
import { type Layer, asLayer } from './layer.js';

/** Takes apart `(...effects)` and `(options, ...effects)`. */
export function groupArguments<F extends Fields>(
  name: string,
  fields: F,
  input: readonly unknown[],
): { options: Values<F>; layers: Layer[] } {
  const hasOptions = isPlainObject(input[0]) && !isEffect(input[0]);
  const layers = input.slice(Number(hasOptions)).map((effect) => asLayer(checkEffect(effect, name)));
  if (layers.length === 0) throw new InputError(`${name} is empty. Give it at least one effect.`);
  return { options: checkFields(fields, hasOptions ? input[0] : {}, name), layers };
}
