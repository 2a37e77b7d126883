import type * as Linebreak from 'linebreak';
import { lazily } from '../../../base/lazily.js';
import { lastAtOrBefore } from '../../../base/numbers.js';
import { lazyLibrary } from '../../../base/require.js';
import type { Cell } from '../shaping/cells.js';
import type { Cluster } from '../shaping/clusters.js';

const SPACE_OR_DASH = /[\s\p{Pd}]/u;
/** Scripts that put no spaces between words, and East Asian punctuation. */
const UNSPACED =
  /[\p{sc=Han}\p{sc=Bopomofo}\p{sc=Yi}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}\p{sc=Ethiopic}\u3000-\u30ff\uff00-\uffef]/u;

const linebreak = lazyLibrary<typeof Linebreak>('linebreak');

/**
 * Tells whether a line may end between two cells of a paragraph. Words with spaces between them break after a space
 * or a dash. Other scripts follow Unicode's line breaking algorithm, UAX #14.
 */
export function breakFinder(paragraph: readonly Cluster[]): (before: Cell, after: Cell) => boolean {
  const text = paragraph.map((cluster) => cluster.text).join('');
  if (!UNSPACED.test(text)) return (before) => SPACE_OR_DASH.test(before.text);
  const breaks = lazily(() => Array.from(new (linebreak().LineBreaker)(text), ({ position }) => position));
  // A zero-width space has no cell, so a break counts anywhere between the two.
  return (before, after) => lastAtOrBefore(breaks(), after.offset) > lastAtOrBefore(breaks(), before.offset);
}
