import type { Bidi } from 'bidi-js';
import { lazily } from '../../../base/lazily.js';
import { requireNow } from '../../../base/require.js';
import { type Cluster, OBJECT } from './clusters.js';

/** A cluster with its depth in Unicode's bidirectional algorithm. An odd level runs from right to left. */
export interface LevelledCluster extends Cluster {
  readonly level?: number;
}

export interface Paragraph {
  readonly clusters: readonly LevelledCluster[];
  readonly isRightToLeft: boolean;
}

/** The blocks of the scripts that run from right to left, and the controls that ask for it. */
const RIGHT_TO_LEFT =
  /^[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u202b\u202e\u2067\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const bidi = lazily(() => (requireNow('bidi-js') as () => Bidi)());

function hasRightToLeft(clusters: readonly Cluster[]): boolean {
  return clusters.some(({ text }) => RIGHT_TO_LEFT.test(text));
}

/** Gives each cluster its level, and turns brackets round where they are read from the right. */
export function withLevels(clusters: readonly Cluster[]): Paragraph {
  if (!hasRightToLeft(clusters)) return { clusters, isRightToLeft: false };
  const { levels, paragraphs } = bidi().getEmbeddingLevels(clusters.map(standIn).join(''));
  return {
    clusters: clusters.map((cluster, index) => {
      const level = levels[index];
      const mirrored = level % 2 === 1 ? bidi().getMirroredCharacter(cluster.text) : null;
      return { ...cluster, level, text: mirrored ?? cluster.text };
    }),
    isRightToLeft: paragraphs[0].level % 2 === 1,
  };
}

/** One UTF-16 unit with the cluster's direction, since bidi-js counts in those. */
function standIn({ text }: Cluster): string {
  if ((text.codePointAt(0) ?? 0) <= 0xffff) return text[0];
  return RIGHT_TO_LEFT.test(text) ? 'א' : OBJECT;
}

/** A line from left to right: from the deepest level up, each run at that level or deeper is reversed. */
export function inVisualOrder<T extends { readonly level: number }>(line: readonly T[]): readonly T[] {
  const deepest = line.reduce((most, { level }) => Math.max(most, level), 0);
  if (deepest === 0) return line;
  const ordered = [...line];
  for (let level = deepest; level > 0; level--) {
    for (let start = 0, end = 0; start < ordered.length; start = ++end) {
      while (end < ordered.length && ordered[end].level >= level) end++;
      for (let low = start, high = end - 1; low < high; low++, high--) {
        [ordered[low], ordered[high]] = [ordered[high], ordered[low]];
      }
    }
  }
  return ordered;
}
