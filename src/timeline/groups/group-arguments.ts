import { InputError } from '../../base/errors.js';
import { type Fields, type Values, checkFields, isPlainObject } from '../../options/fields.js';
import { type Stage, checkEffect, isEffect } from '../effect/effect.js';
import type { LayerNode } from '../layer/layer-node.js';
import { type Layer, asLayer } from '../layer/layer.js';
import { LayerStage } from '../effect/stage.js';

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

export async function loadNodes(layers: readonly Layer[], stage: Stage): Promise<LayerNode[]> {
  const parent = LayerStage.of(stage);
  const nodes: LayerNode[] = [];
  for (const layer of layers) nodes.push(await layer.loadNode(parent));
  return nodes;
}
