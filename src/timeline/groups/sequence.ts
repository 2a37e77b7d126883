import { InputError } from '../../base/errors.js';
import { TIME_EPSILON } from '../../base/time.js';
import { wholeOf } from '../../graphics/geometry.js';
import type { Inputs } from '../../options/fields.js';
import { spellTime, time } from '../../options/numbers.js';
import { boolean } from '../../options/scalars.js';
import type { Effect } from '../effect/effect.js';
import { groupArguments, loadNodes } from './group-arguments.js';
import { type Arrange, Group, type Member } from './group.js';
import type { LayerNode } from '../layer/layer-node.js';
import { turnLengthOf } from '../nodes/lengths.js';
import { type CheckedTransition, transition } from './transition.js';

export const sequenceFields = {
  transition: transition
    .optional()
    .about('How each layer takes over from the one before, unless it says itself.'),
  stillDuration: time({ positive: true })
    .optional()
    .about('How long a layer stays that has no end and no loop.'),
  wrapAround: boolean()
    .default(false)
    .about('End with a transition into the first layer, so that a repeat has no cut.'),
};

/** Defaults for the layers of a sequence. */
export type SequenceOptions = Inputs<typeof sequenceFields>;

/**
 * Plays effects one after another. One that loops for ever plays once, unless it is the last. A transition
 * overlaps its two layers.
 *
 * @example
 * sequence({ transition: 'wipe', stillDuration: 2000 }, icon('sun'), text('21°'));
 */
export function sequence(...input: Effect[] | [options: SequenceOptions, ...effects: Effect[]]): Effect {
  const { options, layers } = groupArguments('sequence', sequenceFields, input);
  return {
    name: 'sequence',
    async load(stage) {
      const nodes = await loadNodes(layers, stage);
      const arrange: Arrange = (earlier) => {
        const members: Member[] = [];
        nodes.forEach((node, index) => {
          const runsOn =
            index === nodes.length - 1 && options.stillDuration === undefined && !options.wrapAround;
          const natural = runsOn
            ? node.duration
            : turnLengthOf(node, options.stillDuration) || node.keyframesLength || undefined;
          const length = earlier
            ? keepingThePast(natural, earlier.members.slice(index), earlier.time)
            : natural;
          members.push(layers[index].inPlace(() => follow(members.at(-1), node, length, options.transition)));
        });
        if (options.wrapAround)
          members.push(...layers[0].inPlace(() => roundTo(nodes[0], members, options.transition)));
        const { node, start, end } = members[members.length - 1];
        return {
          members,
          cycle: end === Infinity && node.cycle !== undefined ? start + node.cycle : undefined,
        };
      };
      return new Group(arrange, wholeOf(stage));
    },
  };
}

/** A layer's new length, limited so that the part of the sequence before `time` stays as it was played. */
function keepingThePast(
  length: number | undefined,
  [own, next]: readonly (Member | undefined)[],
  time: number,
): number | undefined {
  if (!own) return length;
  const handsOver = Math.min(own.end, next?.start ?? Infinity);
  if (length === undefined || time > handsOver) return own.end - own.start;
  return own.end === Infinity ? length : Math.max(length, time - own.start + own.end - handsOver);
}

/** Closes a loop: the first layer's first picture, shown during the transition from the last layer. */
function roundTo(
  first: LayerNode,
  members: readonly Member[],
  usual: CheckedTransition | undefined,
): Member[] {
  const length = (first.options.transition ?? usual)?.duration;
  const member = length ? follow(members.at(-1), first, length, usual) : undefined;
  return member?.transition ? [{ ...member, standsAtStart: true }] : [];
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
  if (wanted.duration > room + TIME_EPSILON) {
    throw new InputError(
      `The transition into "${name}" takes ${spellTime(wanted.duration)}, but its layers leave room for ` +
        `${spellTime(room)}. Shorten it, or lengthen them.`,
    );
  }
  const start = before.end - wanted.duration;
  return { node, start, end: start + length, transition: wanted };
}
