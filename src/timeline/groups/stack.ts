import { dictionary } from '../../options/compounds.js';
import type { Inputs, Values } from '../../options/fields.js';
import { time } from '../../options/numbers.js';
import type { Effect } from '../effect/effect.js';
import { groupArguments, loadNodes } from './group-arguments.js';
import { Group, type Member } from './group.js';
import type { LayerNode } from '../layer/layer-node.js';
import { type Layer, refuseTransition } from '../layer/layer.js';
import { resolveStart } from '../layer/start.js';

export const stackFields = {
  labels: dictionary(time()).optional().about('Named times, to start layers at, to seek to, and for cues.'),
  stagger: time().default(0).about('Each layer starts this much later than the one before.'),
};

/** Labels and stagger for a stack. */
export type StackOptions = Inputs<typeof stackFields>;

/**
 * Plays effects at the same time, the first at the bottom. It ends when all of them have.
 *
 * @example
 * stack(twinkle(), layer(text('Hi'), { start: 500 }));
 */
export function stack(...input: Effect[] | [options: StackOptions, ...effects: Effect[]]): Effect {
  const { options, layers } = groupArguments('stack', stackFields, input);
  return {
    name: 'stack',
    async load(stage) {
      const nodes = await loadNodes(layers, stage);
      return new Group(() => ({ members: place(layers, nodes, options) }), undefined, options.labels);
    },
  };
}

function place(
  layers: readonly Layer[],
  nodes: readonly LayerNode[],
  options: Values<typeof stackFields>,
): Member[] {
  const anchors = new Map([['previous.start', 0], ['previous.end', 0], ...(options.labels ?? [])]);
  return layers.map((layer, index) => {
    const { name, start: written = { offset: 0 } } = layer.options;
    const start = layer.inPlace(() => {
      refuseTransition(layer);
      return resolveStart(written, anchors, layer.name) + index * options.stagger;
    });
    const end = start + nodes[index].duration;
    for (const anchor of name === undefined ? ['previous'] : ['previous', name]) {
      anchors.set(anchor, start).set(`${anchor}.start`, start).set(`${anchor}.end`, end);
    }
    return { node: nodes[index], start, end };
  });
}
