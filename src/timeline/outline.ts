import { LayerNode } from './layer-node.js';
import type { Node } from './node.js';

/** A layer as a track of the timeline: when its first pass plays, in the scene's time. */
export interface OutlineEntry {
  readonly node: LayerNode;
  readonly parent: OutlineEntry | undefined;
  readonly start: number;
  readonly end: number;
  /** Its own ms for each of the scene's. */
  readonly speed: number;
}

/** Every layer from `node` down, parents first. */
export function outlineOf(node: Node, parent?: OutlineEntry, start = 0, end = node.duration): OutlineEntry[] {
  const outerSpeed = parent?.speed ?? 1;
  if (!(node instanceof LayerNode)) {
    return node.parts.flatMap((part) =>
      outlineOf(part.node, parent, start + part.start / outerSpeed, start + part.end / outerSpeed),
    );
  }
  if (node.isImplied) return outlineOf(node.content, parent, start, end);
  const speed = outerSpeed * node.options.speed;
  const entry = { node, parent, start, end: Math.min(end, parent?.end ?? Infinity), speed };
  return [entry, ...outlineOf(node.content, entry, start, start + node.content.duration / speed)];
}
