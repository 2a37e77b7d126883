import type { Steps } from '../../steps.js';
import { joinArabic } from './arabic.js';
import type { LevelledCluster } from './bidi.js';
import type { Face } from '../face.js';
import type { GlyphFinder } from './glyph-finder.js';
import type { Glyph } from '../glyph.js';
import { hasShapingRules, needsShaping } from './scripts.js';

/** A glyph in its text. */
export interface Cell {
  readonly glyph: Glyph;
  readonly text: string;
  readonly span: number;
  readonly level: number;
  /** That of its cluster. */
  readonly offset: number;
}

const COMBINING_ACCENT = /.[\u0300-\u036f]/;
const LETTER = /^\p{L}/u;
/** Thai has no spaces, and shaping a whole page of it at once is slow. */
const LONGEST_WORD = 128;
const CLUSTERS_A_STEP = 1000;

/** The glyphs of a paragraph in reading order. */
export function* cellsOf(paragraph: readonly LevelledCluster[], finder: GlyphFinder): Steps<Cell[]> {
  const { face } = finder;
  const clusters = joinArabic(paragraph, face, (letter) => finder.unshaped.add(letter));
  const cells: Cell[] = [];
  const add = (glyph: Glyph | undefined, { text, span, level = 0, offset }: LevelledCluster): void => {
    if (glyph) cells.push({ glyph, text, span, level, offset });
  };
  for (let start = 0; start < clusters.length;) {
    const word = face.shape && mayNeedRules(clusters[start]) ? yield* wordAt(clusters, start, face) : [];
    if (word.length > 0 || (start + 1) % CLUSTERS_A_STEP === 0) yield;
    const shaped = word.length > 0 ? face.shape?.(word.map(({ text }) => text).join('')) : undefined;
    // A ligature leaves fewer glyphs than clusters, so each takes its colour from about its place in the word.
    shaped?.forEach((glyph, index) => add(glyph, word[Math.floor((index * word.length) / shaped.length)]));
    const end = start + Math.max(1, word.length);
    for (; start < end; start++) {
      const cluster = clusters[start];
      if (!shaped && !finder.knows(cluster)) yield* finder.learn(cluster);
      if (!shaped) add(finder.glyphOf(cluster), cluster);
      if (needsShaping(cluster.text) && !(shaped && face.hasRules?.())) finder.unshaped.add(cluster.text);
    }
  }
  return cells;
}

function mayNeedRules({ text }: LevelledCluster): boolean {
  return hasShapingRules(text) || COMBINING_ACCENT.test(text);
}

/** The clusters from `start` that need the font's own rules, if any do. */
function* wordAt(clusters: readonly LevelledCluster[], start: number, face: Face): Steps<LevelledCluster[]> {
  const first = clusters[start];
  if (!hasShapingRules(first.text)) return [first];
  const belongs = ({ text, level }: LevelledCluster): boolean =>
    level === first.level &&
    hasShapingRules(text) &&
    LETTER.test(text) &&
    face.glyphOf(Array.from(text)[0]) !== undefined;
  let end = start;
  while (end < Math.min(clusters.length, start + LONGEST_WORD) && belongs(clusters[end])) {
    end++;
    yield;
  }
  return clusters.slice(start, end);
}
