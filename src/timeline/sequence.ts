import { InputError } from '../base/errors.js';
import { wholeOf } from '../graphics/geometry.js';
import type { Inputs } from '../options/fields.js';
import { spellTime, time } from '../options/numbers.js';
import type { Effect } from './effect.js';
import { groupArguments } from './group-arguments.js';
import { Group, type Member } from './group.js';
import type { LayerNode } from './layer-node.js';
import type { LayerStage } from './stage.js';
import { type CheckedTransition, transition } from './transition.js';

export const sequenceFields = {
  transition: transition
    .optional()
    .about('How each layer takes over from the one before, unless it says itself.'),
  stillDuration: time({ positive: true })
    .optional()
    .about('How long a layer stays that has no end and no loop.'),
};

/** Defaults for the layers of a sequence. */
export type SequenceOptions = Inputs<typeof sequenceFields>;

/**
 * Plays effects one after another. One that loops for ever plays once, unless it is the last. A transition
 * overlaps its two layers.
 */
export function sequence(...input: Effect[] | [options: SequenceOptions, ...effects: Effect[]]): Effect {
  const { options, layers } = groupArguments('sequence', sequenceFields, input);
  return {
    name: 'sequence',
    async load(stage) {
      const members: Member[] = [];
      for (const layer of layers) {
        const node = await layer.loadNode(stage as LayerStage);
        const once = node.duration < Infinity ? node.duration : (node.cycle ?? options.stillDuration);
        const isLast = members.length === layers.length - 1;
        const length = isLast && options.stillDuration === undefined ? node.duration : once;
        members.push(layer.inPlace(() => follow(members.at(-1), node, length, options.transition)));
      }
      const { node, start, end } = members[members.length - 1];
      const cycle = end === Infinity && node.cycle !== undefined ? start + node.cycle : undefined;
      return new Group(members, cycle, wholeOf(stage));
    },
  };
}

function follow(
  before: Member | undefined,
  node: LayerNode,
  length: number | undefined,
  usual?: CheckedTransition,
): Member {
  const { name, options } = node;
  if (length === undefined) {
    throw new InputError(
      `Layer "${name}" never ends, so the rest of its sequence would never play. Give it a duration, or if it is text that fits, "loop: false".`,
    );
  }
  const { anchor = 'previous.end', offset: pause = 0 } = options.start ?? {};
  if (anchor !== 'previous.end' || pause < 0 || (pause > 0 && options.transition)) {
    throw new InputError(
      `In a sequence, the start of "${name}" is a pause before it: a plain time, and not with a transition. ` +
        'To place layers freely, use a stack.',
    );
  }
  const wanted = before && pause === 0 ? (options.transition ?? usual) : undefined;
  if (!before || !wanted?.duration) {
    const start = (before?.end ?? 0) + pause;
    return { node, start, end: start + length };
  }
  const room = Math.min(length, before.end - before.start - (before.transition?.duration ?? 0));
  if (wanted.duration > room + 1e-6) {
    throw new InputError(
      `The transition into "${name}" takes ${spellTime(wanted.duration)}, but its layers leave room for ` +
        `${spellTime(room)}. Shorten it, or lengthen them.`,
    );
  }
  const start = before.end - wanted.duration;
  return { node, start, end: start + length, transition: wanted };
}
