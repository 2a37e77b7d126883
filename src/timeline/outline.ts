import { Group } from './group.js';
import { LayerNode } from './layer-node.js';
import type { Node } from './node.js';

/** A layer as a track of the timeline: when its first pass plays, in the scene's time. */
export interface OutlineEntry {
  readonly node: LayerNode;
  readonly parent: OutlineEntry | undefined;
  readonly start: number;
  readonly end: number;
}

/** Every layer under `node`, parents first. */
export function outlineOf(node: Node, parent?: OutlineEntry, offset = 0, speed = 1): OutlineEntry[] {
  const members = node instanceof LayerNode ? [{ node, start: 0, end: node.duration }] : [];
  return (
    node instanceof Group ? node.members.filter(({ standsAtStart }) => !standsAtStart) : members
  ).flatMap((member) => {
    const start = offset + member.start / speed;
    const end = Math.min(offset + member.end / speed, parent?.end ?? Infinity);
    const entry = { node: member.node, parent, start, end };
    return [entry, ...outlineOf(member.node.content, entry, start, speed * member.node.options.speed)];
  });
}
