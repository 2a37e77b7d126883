import { InputError } from '../src/base/errors.js';
import { Group } from '../src/timeline/group.js';
import { LayerNode } from '../src/timeline/layer-node.js';
import type { Node } from '../src/timeline/node.js';
import { type OutlineEntry, outlineOf } from '../src/timeline/outline.js';
import type { TrackInfo } from './protocol.js';

/** How much of a scene without an end the timeline shows, at least. */
const ENDLESS_SPAN = 20_000;

/** A scene's layers as tracks, with mute and solo. */
export class Tracks {
  readonly span: number;
  private readonly entries: OutlineEntry[];
  private readonly muted: Set<number>;
  private readonly solo: Set<number>;

  /** Takes over the settings of `earlier` if the scene still has the same layers, as after most edits. */
  constructor(scene: Node, earlier?: Tracks) {
    const outline = outlineOf(unwrapped(scene));
    // A track for the whole scene would say nothing.
    const isWrapper =
      outline[0].node.content instanceof Group && outline.every(({ parent }, index) => index === 0 || parent);
    this.entries = outline.slice(Number(isWrapper));
    const lastEvent = Math.max(...outline.flatMap(({ start, end }) => [start, end]).filter(Number.isFinite));
    this.span =
      scene.duration < Infinity ? scene.duration : (scene.cycle ?? Math.max(ENDLESS_SPAN, lastEvent * 1.2));
    const kept = earlier?.names === this.names ? earlier : undefined;
    this.muted = new Set(kept?.muted);
    this.solo = new Set(kept?.solo);
    this.apply();
  }

  get rows(): TrackInfo[] {
    return this.entries.map((entry, index) => ({
      name: entry.node.name,
      depth: lineOf(entry).length - lineOf(this.entries[0]).length,
      start: entry.start,
      end: Math.min(entry.end, this.span),
      muted: this.muted.has(index),
      solo: this.solo.has(index),
    }));
  }

  toggle(control: 'mute' | 'solo', track: number): void {
    if (!(track in this.entries)) throw new InputError(`There is no track ${track}. Reload the page.`);
    const set = control === 'mute' ? this.muted : this.solo;
    if (!set.delete(track)) set.add(track);
    this.apply();
  }

  private get names(): string {
    return JSON.stringify(this.entries.map(({ node }) => node.name));
  }

  private apply(): void {
    const soloists = [...this.solo].map((index) => this.entries[index]);
    this.entries.forEach((entry, index) => {
      const isRelated = soloists.some(
        (soloist) => lineOf(soloist).includes(entry) || lineOf(entry).includes(soloist),
      );
      entry.node.muted = this.muted.has(index) || (soloists.length > 0 && !isRelated);
    });
  }
}

/** A layer that only passes another on needs no track of its own. */
function unwrapped(node: Node): Node {
  const inner = node instanceof LayerNode && node.content instanceof LayerNode ? node.content : undefined;
  return inner?.name === (node as LayerNode).name && inner.duration === node.duration
    ? unwrapped(inner)
    : node;
}

/** A layer and all that it is inside of. */
function lineOf(entry: OutlineEntry): OutlineEntry[] {
  return entry.parent ? [entry, ...lineOf(entry.parent)] : [entry];
}
